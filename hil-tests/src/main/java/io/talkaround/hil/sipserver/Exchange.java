package io.talkaround.hil.sipserver;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.talkaround.protocol.onnetwork.signalling.Content;
import javax.sip.InvalidArgumentException;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;

/** A client's request, and the means to answer it. An ACK takes no answer. */
public final class Exchange {
    private final SipEndpoint endpoint;
    private final SipMessage request;
    private final @Nullable ServerTransaction transaction;
    private final Leg leg;

    Exchange(SipEndpoint endpoint, SipMessage request, @Nullable ServerTransaction transaction, Leg leg) {
        this.endpoint = endpoint;
        this.request = request;
        this.transaction = transaction;
        this.leg = leg;
    }

    public SipMessage request() {
        return request;
    }

    /** The same object for every request of one dialog. */
    public Leg leg() {
        return leg;
    }

    public void answer(int status) {
        answer(status, Content.NONE);
    }

    /** An answer that makes or refreshes a dialog gets the server's Contact, unless it has one. */
    public void answer(int status, Content content) {
        if (transaction == null) return;
        try {
            SIPResponse response = ((SIPRequest) transaction.getRequest()).createResponse(status);
            if (status > 100 && response.getToTag() == null) response.setToTag(leg.tag);
            endpoint.fill(
                    response,
                    status > 100 && status < 300 ? leg.withContact(request.method(), content) : content,
                    request.flow());
            endpoint.sent(response, request.flow());
            transaction.sendResponse(response);
        } catch (SipException | InvalidArgumentException gone) {
            endpoint.undelivered();
        }
    }

    /** With a warning of TS 24.379 4.4.2, such as "120 user is not affiliated to this group". */
    public void refuse(int status, String warning) {
        answer(status, Content.NONE.with("Warning", "399 server \"" + warning + "\""));
    }
}
