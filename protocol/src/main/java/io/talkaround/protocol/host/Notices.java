package io.talkaround.protocol.host;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Via;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user, with one notice that is used again and again. */
public final class Notices {
    private final Consumer<Notice> user;
    private final Notice notice = new Notice();
    private Runnable told = () -> {};

    public Notices(Consumer<Notice> user) {
        this.user = user;
    }

    public void whenTold(Runnable action) {
        told = action;
    }

    /** To be filled in, and then handed to {@link #tell}. */
    public Notice begin(Event event, Via via, CallKind kind, CallType type, String with) {
        return notice.set(event, kind, type, with).by(via);
    }

    public void tell(Notice filled) {
        user.accept(filled);
        told.run();
    }

    /** Trouble that belongs to no one call. */
    public void fault(@Nullable String message) {
        tell(notice.set(Event.FAULT, CallKind.GROUP, CallType.BASIC, "").details(null, 0, message));
    }
}
