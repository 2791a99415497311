package io.talkaround.protocol.onnetwork.sip;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call in either direction, from INVITE to BYE (RFC 3261 13 to 15). */
final class InviteSession implements Session, Flow.Usage {
    private static final int MAX_RETRIES = 8;

    /** 14.2. */
    private static final int LONGEST_RETRY_AFTER_S = 10;

    private enum State {
        CALLING,
        INVITED,
        ESTABLISHED,
        ENDED
    }

    private record Change(Supplier<Content> content, Consumer<Reply> onReply) {}

    private final Flow flow;
    private final Dialog dialog;
    private final boolean outgoing;
    private final SessionTimer sessionTimer;
    private final Timer glare;
    private final Deque<Change> changes = new ArrayDeque<>();
    private State state;
    private Session.@Nullable Listener listener;

    /** The own INVITE that has no final response yet. */
    private @Nullable Exchange own;

    /** The server's INVITE, until it is refused or acknowledged. */
    private @Nullable ServerTransaction theirs;

    /** The answer in a provisional response, which some servers do not repeat in the 2xx. */
    private @Nullable Octets earlyAnswer;

    private boolean theirsHasOffer;
    private boolean awaitsAnswerInAck;
    private boolean byeAfterAck;
    private int retries;

    private InviteSession(Flow flow, Dialog dialog, State state) {
        this.flow = flow;
        this.dialog = dialog;
        this.state = state;
        outgoing = state == State.CALLING;
        sessionTimer =
                new SessionTimer(flow, () -> tell(Session.Listener::onRefreshDue), () -> abandon("session expired"));
        glare = flow.timer("SIP 491", this::sendChange);
        flow.usages.put(dialog.localTag, this);
    }

    static Session outgoing(Flow flow, String requestUri, Content content, Session.Listener listener) {
        InviteSession session = new InviteSession(flow, flow.dialogTo(requestUri, requestUri), State.CALLING);
        session.listener = listener;
        session.call(content.with("P-Preferred-Identity", "<" + flow.account.identity() + ">"));
        return session;
    }

    static void incoming(Flow flow, ServerTransaction invite, Content content, Signalling.Listener user) {
        SessionTimer.refusalOf(invite.request).ifPresent(invite::respond);
        if (invite.isAnswered()) return;
        InviteSession session = new InviteSession(flow, Dialog.answering(invite.request, invite.tag), State.INVITED);
        session.theirs = invite;
        session.theirsHasOffer = hasSdp(content);
        invite.onCancel = () -> session.onWithdrawn("cancelled");
        try {
            session.listener = user.onInvite(content, session);
        } finally {
            if (session.listener == null) session.end();
        }
        if (!invite.hasResponded()) invite.respond(new Reply(100, "Trying"));
    }

    @Override
    public Dialog dialog() {
        return dialog;
    }

    // ---- The own INVITEs

    private Exchange invite(Content content, Consumer<SipMessage> onResponse) {
        return Exchange.start(flow, dialog, "INVITE", sessionTimer.ask(withContact(content)), onResponse);
    }

    private void call(Content content) {
        own = invite(content, response -> {
            if (response.status() == 180) tell(Session.Listener::onRinging);
            if (response.status() >= 200) onAnswer(content, response);
            else response.reply().content().body(Part.SDP).ifPresent(sdp -> earlyAnswer = sdp);
        });
    }

    private void onAnswer(Content content, SipMessage response) {
        own = null;
        if (state == State.ENDED) {
            if (response.isSuccess()) Exchange.bye(flow, dialog); // it has crossed the CANCEL
        } else if (sessionTimer.lengthen(response) && retries++ < MAX_RETRIES) {
            call(content);
        } else {
            if (response.isSuccess()) {
                state = State.ESTABLISHED;
                sessionTimer.onAccepted(response);
            } else forget();
            requireNonNull(listener).onReply(withEarlyAnswer(response.reply()));
            sendChange();
        }
    }

    private Reply withEarlyAnswer(Reply reply) {
        if (earlyAnswer == null || !reply.isSuccess() || hasSdp(reply.content())) return reply;
        return new Reply(reply.status(), reply.reason(), reply.content().with(new Part(Part.SDP, earlyAnswer)));
    }

    private static boolean hasSdp(Content message) {
        return message.body(Part.SDP).isPresent();
    }

    @Override
    public void modify(Content content, Consumer<Reply> onReply) {
        modify(() -> content, onReply);
    }

    @Override
    public void modify(Supplier<Content> content, Consumer<Reply> onReply) {
        if (state == State.ENDED) return;
        changes.add(new Change(content, onReply));
        sendChange();
    }

    /** 14.1: not while an INVITE is under way in either direction. */
    private void sendChange() {
        if (state != State.ESTABLISHED || changes.isEmpty() || own != null || theirs != null || glare.isRunning())
            return;
        own = invite(changes.element().content().get(), this::onChangeAnswered);
    }

    private void onChangeAnswered(SipMessage response) {
        if (response.status() < 200 || state == State.ENDED) return;
        own = null;
        long retryAfterS = Fields.seconds(response.value("Retry-After")).orElse(Long.MAX_VALUE);
        if (response.status() == 481) {
            onEnded("unknown to the server");
        } else if (response.status() == 408) {
            abandon("no answer");
        } else if (response.status() == 491 && retries++ < MAX_RETRIES) {
            glare.startFor(TimeUnit.MILLISECONDS.toNanos(
                    outgoing ? flow.random.nextInt(2100, 4000) : flow.random.nextInt(2000)));
        } else if (response.status() == 500 && retryAfterS <= LONGEST_RETRY_AFTER_S && retries++ < MAX_RETRIES) {
            glare.startFor(TimeUnit.SECONDS.toNanos(retryAfterS));
        } else if (!sessionTimer.lengthen(response) || retries++ >= MAX_RETRIES) {
            retries = 0;
            if (response.isSuccess()) sessionTimer.onAccepted(response);
            changes.remove().onReply().accept(response.reply());
        }
        sendChange();
    }

    // ---- The server's requests

    @Override
    public void respond(Reply reply) {
        if (state != State.INVITED) return;
        ServerTransaction invite = requireNonNull(theirs);
        if (reply.isSuccess()) state = State.ESTABLISHED;
        else if (reply.status() >= 300) forget();
        answer(invite, reply);
    }

    private void answer(ServerTransaction transaction, Reply reply) {
        Content content = reply.status() < 300 ? withContact(reply.content()) : reply.content();
        if (reply.isSuccess() && state != State.ENDED) {
            dialog.follow(transaction.request);
            content = sessionTimer.accept(transaction.request, content);
            if (transaction.request.method().equals("INVITE")) {
                theirs = transaction;
                awaitsAnswerInAck = !theirsHasOffer && hasSdp(content);
                transaction.onAck = this::onAck;
                transaction.onNoAck = this::onNoAck;
            }
        }
        transaction.respond(new Reply(reply.status(), reply.reason(), content));
    }

    private void onAck(Content ack) {
        theirs = null;
        if (byeAfterAck) Exchange.bye(flow, dialog);
        byeAfterAck = false;
        if (awaitsAnswerInAck) tell(user -> user.onLateAnswer(ack));
        sendChange();
    }

    private void onNoAck() {
        theirs = null;
        if (byeAfterAck) Exchange.bye(flow, dialog);
        abandon("no acknowledgement");
    }

    @Override
    public void onRequest(ServerTransaction transaction, Content content) {
        switch (transaction.request.method()) {
            case "BYE" -> {
                if (state == State.CALLING) transaction.respond(ServerTransaction.NO_SUCH_CALL);
                else {
                    transaction.respond(Reply.OK);
                    onWithdrawn("released");
                }
            }
            case "INFO" -> {
                transaction.respond(Reply.OK);
                tell(user -> user.onInfo(content));
            }
            case "INVITE", "UPDATE" -> onChange(transaction, content);
            default -> transaction.respond(ServerTransaction.NOT_ALLOWED);
        }
    }

    /** 14.2, RFC 3311 5.2. */
    private void onChange(ServerTransaction transaction, Content content) {
        boolean invite = transaction.request.method().equals("INVITE");

        SessionTimer.refusalOf(transaction.request).ifPresent(transaction::respond);
        if (transaction.isAnswered()) return;
        boolean crosses = own != null
                ? invite || hasSdp(content)
                : theirs != null && awaitsAnswerInAck && !invite && hasSdp(content);
        if (state == State.CALLING || crosses) {
            transaction.respond(new Reply(491, "Request Pending"));
        } else if (state == State.INVITED) {
            transaction.respond(new Reply(
                    500,
                    "Not Yet Answered",
                    Content.NONE.with("Retry-After", Integer.toString(flow.random.nextInt(11)))));
        } else {
            // A new INVITE shows that the last 2xx arrived, even if its ACK has not.
            if (invite && theirs != null) {
                theirs.onAck = ack -> {};
                theirs.acknowledge(Content.NONE);
            }
            if (invite) {
                theirs = transaction;
                theirsHasOffer = hasSdp(content);
            }
            Reply reply = invite || !content.parts().isEmpty()
                    ? requireNonNull(listener).onModified(content)
                    : Reply.OK;
            if (invite) theirs = null;
            answer(transaction, reply);
            sendChange();
        }
    }

    private void onWithdrawn(String why) {
        if (theirs != null) {
            theirs.respond(new Reply(487, "Request Terminated"));
            if (state != State.INVITED) {
                theirs.onAck = ack -> {};
                theirs.acknowledge(Content.NONE);
            }
        }
        onEnded(why);
    }

    // ---- The end

    @Override
    public void end() {
        State before = state;
        if (before == State.INVITED) respond(new Reply(480, "Temporarily Unavailable"));
        forget();
        if (before == State.CALLING && own != null) own.cancel();
        if (before != State.ESTABLISHED) return;
        // 15: a BYE must not overtake the 2xx that makes the dialog.
        byeAfterAck = theirs != null && theirs.request.tag("To").isEmpty();
        if (!byeAfterAck) Exchange.bye(flow, dialog);
    }

    private void abandon(String why) {
        if (state == State.ENDED) return;
        end();
        requireNonNull(listener).onEnded(why);
    }

    private void onEnded(String why) {
        if (state == State.ENDED) return;
        forget();
        requireNonNull(listener).onEnded(why);
    }

    @Override
    public void forget() {
        state = State.ENDED;
        sessionTimer.stop();
        glare.stop();
        flow.usages.remove(dialog.localTag);
    }

    private void tell(Consumer<Session.Listener> news) {
        if (state != State.ENDED && listener != null) news.accept(listener);
    }

    private Content withContact(Content content) {
        return content.with("Contact", flow.contact()).with("Allow", Flow.ALLOW);
    }
}
