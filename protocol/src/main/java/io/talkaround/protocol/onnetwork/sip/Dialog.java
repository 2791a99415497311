package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Whom a run of requests is between, and the way that they take (RFC 3261 12). It also serves where no dialog comes of it. */
final class Dialog {
    final String localTag;
    private final String callId;
    private final String localUri;
    private final String remoteUri;
    private String remoteTag = "";
    private String target;
    private List<String> route;
    private boolean established;
    private long localSequence;
    private long remoteSequence = -1;

    Dialog(String callId, String localUri, String localTag, String remoteUri, String target, List<String> route) {
        this.callId = callId;
        this.localUri = localUri;
        this.localTag = localTag;
        this.remoteUri = remoteUri;
        this.target = target;
        this.route = route;
    }

    /** 12.1.1. */
    static Dialog answering(SipMessage request, String localTag) {
        String caller = request.addresses("From").get(0).uri();
        Dialog dialog = new Dialog(
                request.value("Call-ID"), request.addresses("To").get(0).uri(), localTag, caller, caller, List.of());
        dialog.follow(request);
        dialog.remoteSequence = request.sequence();
        return dialog;
    }

    /** The other dialog that a second answer to a forked INVITE makes. */
    Dialog fork() {
        Dialog other = new Dialog(callId, localUri, localTag, remoteUri, target, route);
        other.localSequence = localSequence;
        return other;
    }

    /** The first message from the peer fixes its tag and the route. Any may move the target (12.1.2, 12.2.1.2). */
    void follow(SipMessage message) {
        message.addresses("Contact").stream().findFirst().ifPresent(contact -> target = contact.uri());
        if (established) return;
        established = true;
        remoteTag = message.tag(message.isRequest() ? "From" : "To");
        route = new ArrayList<>(message.addresses("Record-Route").stream()
                .map(Fields.Address::uri)
                .toList());
        if (!message.isRequest()) Collections.reverse(route);
    }

    boolean isEstablished() {
        return established;
    }

    boolean has(SipMessage request) {
        return request.value("Call-ID").equals(callId)
                && (!established || request.tag("From").equals(remoteTag));
    }

    /** Takes the request's number, unless it is out of order (12.2.2). */
    boolean admits(SipMessage request) {
        if (request.sequence() < remoteSequence) return false;
        remoteSequence = request.sequence();
        return true;
    }

    SipMessage request(String method, String via) {
        return request(method, ++localSequence, via);
    }

    /** 12.2.1.1. */
    SipMessage request(String method, long sequence, String via) {
        List<String> hops = new ArrayList<>(route);
        boolean strict = !hops.isEmpty() && !hops.get(0).matches("(?i).*;lr([;=].*)?");
        if (strict) hops.add(target);
        return SipMessage.request(method, strict ? hops.remove(0) : target)
                .with("Via", via)
                .with(hops.stream()
                        .map(uri -> new Header("Route", "<" + uri + ">"))
                        .toList())
                .with("Max-Forwards", "70")
                .with("From", "<" + localUri + ">;tag=" + localTag)
                .with("To", "<" + remoteUri + ">" + (remoteTag.isEmpty() ? "" : ";tag=" + remoteTag))
                .with("Call-ID", callId)
                .with("CSeq", sequence + " " + method);
    }
}
