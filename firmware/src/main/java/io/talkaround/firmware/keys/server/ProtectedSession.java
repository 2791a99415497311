package io.talkaround.firmware.keys.server;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A call's dialog, with its XML protected. */
record ProtectedSession(Session dialog, XmlGuard xml) implements Session {
    @Override
    public void respond(Reply reply) {
        dialog.respond(xml.protect(reply));
    }

    @Override
    public void modify(Content content, Consumer<Reply> onReply) {
        dialog.modify(xml.protect(content), xml.sifting(onReply));
    }

    @Override
    public void modify(Supplier<Content> content, Consumer<Reply> onReply) {
        dialog.modify(() -> xml.protect(content.get()), xml.sifting(onReply));
    }

    @Override
    public void end() {
        dialog.end();
    }

    /** Opens what comes in the dialog. Nothing that it refuses ends the call. */
    record Opener(Session.Listener call, XmlGuard xml) implements Session.Listener {
        @Override
        public void onRinging() {
            call.onRinging();
        }

        @Override
        public void onReply(Reply reply) {
            xml.sifting(call::onReply).accept(reply);
        }

        @Override
        public Reply onModified(Content request) {
            return xml.answer(request, call::onModified);
        }

        @Override
        public void onLateAnswer(Content ack) {
            call.onLateAnswer(xml.sift(ack));
        }

        @Override
        public void onInfo(Content info) {
            xml.pass(info, call::onInfo);
        }

        @Override
        public void onRefreshDue() {
            call.onRefreshDue();
        }

        @Override
        public void onEnded(String why) {
            call.onEnded(why);
        }
    }
}
