package io.talkaround.protocol.security.keys;

import java.util.function.Consumer;

/** How a piece of key arithmetic has ended. It is told once, and never from within the call that began it. */
public interface Outcome<T> {
    void done(T result);

    /** The reason is a sentence for the user, and holds no secret. */
    void refused(String why);

    static <T> Outcome<T> of(Consumer<T> done, Consumer<String> refused) {
        return new Outcome<>() {
            @Override
            public void done(T result) {
                done.accept(result);
            }

            @Override
            public void refused(String why) {
                refused.accept(why);
            }
        };
    }
}
