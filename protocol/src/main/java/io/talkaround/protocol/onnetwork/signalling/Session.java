package io.talkaround.protocol.onnetwork.signalling;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** One INVITE dialog. Once the server is lost, {@link #respond} and {@link #end} may still be called, and do nothing. */
public interface Session {
    /** Nothing is reported after {@link #end}, {@link #onEnded} or a final response other than 2xx. */
    interface Listener {
        /** A 180 to the own INVITE. */
        void onRinging();

        /** The final response to the own INVITE. It has been acknowledged. */
        void onReply(Reply reply);

        /** A re-INVITE, or an UPDATE with a body. Returns the final response. */
        Reply onModified(Content request);

        /** The ACK that is to answer an offer that was made in a 200. */
        void onLateAnswer(Content ack);

        void onInfo(Content info);

        /** The session timer wants a {@link Session#modify} (RFC 4028 10). */
        void onRefreshDue();

        /** By BYE, CANCEL, the session timer, a missing ACK, or a 408 or 481 to a re-INVITE. {@code why} is a few words. */
        void onEnded(String why);
    }

    /** A session that was refused has no further life. */
    Listener NOBODY = new Listener() {
        @Override
        public void onRinging() {}

        @Override
        public void onReply(Reply reply) {}

        @Override
        public Reply onModified(Content request) {
            return Reply.NOT_ACCEPTABLE;
        }

        @Override
        public void onLateAnswer(Content ack) {}

        @Override
        public void onInfo(Content info) {}

        @Override
        public void onRefreshDue() {}

        @Override
        public void onEnded(String why) {}
    };

    /** To an incoming INVITE: any provisional responses, then one final. It may be called from within {@code onInvite}. */
    void respond(Reply reply);

    /** A re-INVITE, one at a time. It waits while the server's is in progress, and is repeated after a 491. */
    void modify(Content content, Consumer<Reply> onReply);

    /** The same, made anew for each try, since the server's offer may have changed the session meanwhile. */
    default void modify(Supplier<Content> content, Consumer<Reply> onReply) {
        modify(content.get(), onReply);
    }

    /** BYE, or CANCEL while the own INVITE is unanswered. */
    void end();
}
