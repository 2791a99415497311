package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks each request from the server, and finds whom it is for (RFC 3261 8.2, 12.2.2). */
final class Requests {
    private Requests() {}

    /** With no listener, the radio is not registered and takes nothing new. */
    static void take(Flow flow, SipMessage request, Consumer<byte[]> back, Signalling.@Nullable Listener listener) {
        boolean ack = request.method().equals("ACK");
        ServerTransaction known = flow.servers.get(ServerTransaction.keyOf(request, ack ? "INVITE" : request.method()));
        if (ack) {
            if (known == null) flow.counts.count(Counts.Of.UNEXPECTED);
            else known.acknowledge(request.content().orElse(Content.NONE));
        } else if (known != null) {
            if (known.request.via("branch").equals(request.via("branch"))) known.sendAgain(back);
            else flow.send(request.response(new Reply(482, "Loop Detected"), flow.unique()), back);
        } else if (!makeRoom(flow)) {
            flow.counts.count(Counts.Of.OVER_LIMIT);
            flow.send(request.response(new Reply(503, "Service Unavailable"), flow.unique()), back);
        } else if (request.method().equals("CANCEL")) {
            cancel(flow, request, back);
        } else {
            ServerTransaction transaction = new ServerTransaction(flow, request, back, flow.unique());
            try {
                check(flow, transaction, request, listener);
            } finally {
                if (!transaction.hasResponded()) transaction.respond(new Reply(500, "Server Internal Error"));
            }
        }
    }

    private static boolean makeRoom(Flow flow) {
        if (flow.servers.size() >= Flow.MAX_TRANSACTIONS)
            flow.servers.values().stream()
                    .filter(ServerTransaction::isOver)
                    .findFirst()
                    .ifPresent(ServerTransaction::forget);
        return flow.servers.size() < Flow.MAX_TRANSACTIONS;
    }

    /** 9.2. */
    private static void cancel(Flow flow, SipMessage cancel, Consumer<byte[]> back) {
        ServerTransaction invite = flow.servers.get(ServerTransaction.keyOf(cancel, "INVITE"));
        new ServerTransaction(flow, cancel, back, invite == null ? flow.unique() : invite.tag)
                .respond(invite == null ? ServerTransaction.NO_SUCH_CALL : Reply.OK);
        if (invite != null && !invite.isAnswered()) invite.onCancel.run();
    }

    private static void check(
            Flow flow, ServerTransaction transaction, SipMessage request, Signalling.@Nullable Listener listener) {
        Content content = request.content().orElse(null);
        List<String> unknown = request.tokens("Require").stream()
                .filter(option -> !option.equals("timer"))
                .toList();
        if (content == null
                || (request.method().equals("INVITE")
                        && request.tag("To").isEmpty()
                        && request.addresses("Contact").isEmpty())) {
            flow.counts.count(Counts.Of.MALFORMED);
            transaction.respond(Reply.BAD_REQUEST);
        } else if (!unknown.isEmpty()) {
            transaction.respond(
                    new Reply(420, "Bad Extension", Content.NONE.with("Unsupported", String.join(", ", unknown))));
        } else if (!request.tag("To").isEmpty()) {
            inDialog(flow, transaction, content);
        } else {
            outside(flow, transaction, content, listener);
        }
    }

    private static void inDialog(Flow flow, ServerTransaction transaction, Content content) {
        SipMessage request = transaction.request;
        Flow.Usage usage = flow.usages.get(request.tag("To"));
        if (usage == null || !usage.dialog().has(request)) transaction.respond(ServerTransaction.NO_SUCH_CALL);
        else if (!usage.dialog().admits(request)) transaction.respond(new Reply(500, "Out of Order"));
        else if (request.method().equals("OPTIONS")) transaction.respond(capabilities(flow));
        else usage.onRequest(transaction, content);
    }

    private static void outside(
            Flow flow, ServerTransaction transaction, Content content, Signalling.@Nullable Listener listener) {
        Reply away = new Reply(480, "Temporarily Unavailable");
        switch (transaction.request.method()) {
            case "OPTIONS" -> transaction.respond(capabilities(flow));
            case "MESSAGE" -> {
                if (listener == null) transaction.respond(away);
                else listener.onMessage(content, transaction::respond);
            }
            case "INVITE" -> {
                if (listener == null) transaction.respond(away);
                else if (!flow.hasRoomForDialog()) transaction.respond(new Reply(486, "Busy Here"));
                else InviteSession.incoming(flow, transaction, content, listener);
            }
            case "BYE", "UPDATE", "INFO", "NOTIFY" -> transaction.respond(ServerTransaction.NO_SUCH_CALL);
            default -> transaction.respond(ServerTransaction.NOT_ALLOWED);
        }
    }

    /** 11.2. */
    private static Reply capabilities(Flow flow) {
        return new Reply(
                200,
                "OK",
                Content.NONE
                        .with("Contact", flow.contact())
                        .with("Allow", Flow.ALLOW)
                        .with("Accept", Part.SDP + ", multipart/mixed")
                        .with("Supported", "timer"));
    }
}
