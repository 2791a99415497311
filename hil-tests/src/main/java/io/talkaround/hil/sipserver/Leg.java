package io.talkaround.hil.sipserver;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import javax.sip.ClientTransaction;
import javax.sip.Dialog;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;

/** The server's end of a dialog with one client, or of a single request. */
public final class Leg {
    final String tag = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Flow flow;
    private final SipEndpoint endpoint;
    private @Nullable Dialog dialog;
    private @Nullable ClientTransaction invitation;

    Leg(SipEndpoint endpoint, Flow flow) {
        this.endpoint = endpoint;
        this.flow = flow;
    }

    /** Empty unless the client has uploaded a CSK. */
    public Optional<CryptoContext> floorProtection() {
        return endpoint.keys().of(flow).map(ClientKeys.Client::floorControl);
    }

    void join(@Nullable Dialog made) {
        if (made == null) return;
        dialog = made;
        made.setApplicationData(this);
    }

    /** Within the dialog. The status is that of the final response: 408 if none came, 503 if it could not be sent. */
    public void request(String method, Content content, Reply reply) {
        try {
            if (dialog == null) throw new SipException("there is no dialog");
            send((SIPRequest) dialog.createRequest(method), content, reply);
        } catch (SipException gone) {
            fail(reply);
        }
    }

    /** BYE, or CANCEL if the server's invitation is still unanswered. */
    public void hangUp() {
        if (invitation == null) {
            request("BYE", Content.NONE, Reply.IGNORED);
            return;
        }
        try {
            send((SIPRequest) invitation.createCancel(), Content.NONE, Reply.IGNORED);
        } catch (SipException answeredMeanwhile) {
            endpoint.undelivered();
        }
    }

    /** What came of a request. A 2xx to an INVITE has been acknowledged by then. */
    public interface Reply {
        Reply IGNORED = (status, content) -> {};

        void replied(int status, Content content);

        /** A provisional response other than 100. */
        default void ringing() {}
    }

    record Pending(Leg leg, Reply reply) {}

    void send(SIPRequest request, Content content, Reply reply) {
        try {
            endpoint.fill(request, withContact(request.getMethod(), content), flow);
            request.setApplicationData(flow);
            ClientTransaction transaction = endpoint.provider().getNewClientTransaction(request);
            transaction.setApplicationData(new Pending(this, reply));
            endpoint.sent(request, flow);
            if (dialog != null && request.getToTag() != null) {
                dialog.sendRequest(transaction);
            } else {
                if (request.getMethod().equals("INVITE")) {
                    invitation = transaction;
                    join(transaction.getDialog());
                }
                transaction.sendRequest();
            }
        } catch (SipException gone) {
            fail(reply);
        }
    }

    void acknowledge(SIPResponse success) {
        invitation = null;
        if (dialog == null) return;
        try {
            SIPRequest ack = (SIPRequest) dialog.createAck(success.getCSeq().getSeqNumber());
            ack.setApplicationData(flow);
            endpoint.sent(ack, flow);
            dialog.sendAck(ack);
        } catch (SipException | InvalidArgumentException gone) {
            endpoint.undelivered();
        }
    }

    Content withContact(String method, Content content) {
        if (!method.matches("INVITE|UPDATE|SUBSCRIBE|NOTIFY")
                || content.token("Contact").isPresent()) return content;
        return content.with(
                "Contact",
                "<sip:session-" + tag + "@" + endpoint.hostPort() + ";transport=" + flow.transport()
                        + ">;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";isfocus");
    }

    private void fail(Reply reply) {
        endpoint.undelivered();
        endpoint.execute(() -> reply.replied(503, Content.NONE));
    }
}
