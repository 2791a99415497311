package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.List;
import java.util.function.Consumer;

/** Keeps one flow's Contact bound at the registrar (RFC 3261 10.2). */
final class Registration {
    /** TS 24.229 5.1.1.2.1. */
    private static final long WANTED_S = 600_000;

    private static final long DEFAULT_S = 3600;

    /** Over UDP nothing shows that a registrar has restarted, if it answers OPTIONS for anybody. */
    private static final long LONGEST_OVER_UDP_S = 600;

    private final Flow flow;
    private final Dialog dialog;
    private final String instance;
    private final Runnable onBound;
    private final Consumer<Reply> onRefused;
    private final Timer refresh;
    private long wantedS = WANTED_S;
    private boolean underWay;
    private boolean lengthened;
    private boolean withdrawn;
    private String seenAt = "";
    private boolean behindNat;

    /** The dialog outlives the flow (10.2.4), and with the instance it lets the registrar replace an earlier Contact. */
    Registration(Flow flow, Dialog dialog, String instance, Runnable onBound, Consumer<Reply> onRefused) {
        this.flow = flow;
        this.dialog = dialog;
        this.instance = instance;
        this.onBound = onBound;
        this.onRefused = onRefused;
        refresh = flow.timer("registration refresh", this::register);
    }

    void register() {
        if (underWay || withdrawn) return;
        underWay = true;
        send(wantedS, this::onResponse);
    }

    void withdraw() {
        withdrawn = true;
        stop();
        send(0, response -> {});
    }

    boolean isBehindNat() {
        return behindNat;
    }

    /** A NAT that has moved the mapping has left the registrar with a dead one (RFC 5626 4.4.2). */
    void compareMapping(SipMessage response) {
        if (!seenAt.isEmpty() && !response.via("rport").isEmpty() && !seenAt.equals(mappingIn(response))) register();
    }

    private static String mappingIn(SipMessage response) {
        return response.via("received") + " " + response.via("rport");
    }

    private void send(long seconds, Consumer<SipMessage> onResponse) {
        Content content = Content.NONE
                .with("Contact", flow.contact() + ";+sip.instance=\"<" + instance + ">\"")
                .with("Expires", Long.toString(seconds))
                .with("Supported", "path, timer")
                .with("Allow", Flow.ALLOW);
        Exchange.start(flow, dialog, "REGISTER", content, onResponse);
    }

    private void onResponse(SipMessage response) {
        underWay = false;
        if (withdrawn) return;
        long least = Fields.seconds(response.value("Min-Expires")).orElse(0);
        if (response.status() == 423 && least > 0 && !lengthened) {
            lengthened = true;
            wantedS = least;
            register();
        } else if (response.isSuccess() && granted(response) == 0) {
            onRefused.accept(new Reply(response.status(), "but for no time"));
        } else if (response.isSuccess()) {
            lengthened = false;
            seenAt = mappingIn(response);
            behindNat = IpLiteral.parse(response.via("received").replaceAll("[\\[\\]]", ""))
                    .filter(seen -> !seen.equals(flow.local.getAddress()))
                    .isPresent();
            flow.setServiceRoute(response.addresses("Service-Route").stream()
                    .map(Fields.Address::uri)
                    .toList());
            refresh.startFor(
                    Flow.halfOf(Math.min(granted(response), flow.isReliable() ? Long.MAX_VALUE : LONGEST_OVER_UDP_S)));
            onBound.run();
        } else {
            onRefused.accept(response.reply());
        }
    }

    /** The response lists all of the user's Contacts. If a proxy has rewritten this one, the shortest time is safe. */
    private long granted(SipMessage response) {
        List<Fields.Address> all = response.addresses("Contact");
        List<Fields.Address> own = all.stream()
                .filter(contact -> contact.uri().equalsIgnoreCase(flow.contactUri()))
                .toList();
        return (own.isEmpty() ? all : own)
                .stream()
                        .flatMapToLong(contact -> Fields.seconds(contact.parameter("expires")).stream())
                        .filter(seconds -> seconds > 0 || !own.isEmpty())
                        .min()
                        .orElseGet(
                                () -> Fields.seconds(response.value("Expires")).orElse(DEFAULT_S));
    }

    void stop() {
        refresh.stop();
    }
}
