package io.talkaround.firmware.radio;

import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.thread.EventLoop;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one client's commands to the core, one at a time, so that no script can flood it. */
final class CoreOperator implements Operator {
    private final EventLoop loop;
    private final Events events;
    private final BiConsumer<MmiCommand, Object> onCommand;
    private final Consumer<Object> onGone;
    private final Consumer<String> onRefusal;
    private final Semaphore done = new Semaphore(0);

    // One job serves for all, so that a press has nothing to link or allocate on its way.
    private final Runnable job = this::runOnCore;
    private @Nullable MmiCommand command;
    private String refusal = "";
    private volatile boolean gone;

    CoreOperator(
            EventLoop loop,
            Events events,
            BiConsumer<MmiCommand, Object> onCommand,
            Consumer<Object> onGone,
            Consumer<String> onRefusal) {
        this.loop = loop;
        this.events = events;
        this.onCommand = onCommand;
        this.onGone = onGone;
        this.onRefusal = onRefusal;
    }

    @Override
    public void obey(MmiCommand given) {
        handOver(given, "");
    }

    @Override
    public void refuse(String why) {
        handOver(null, why);
    }

    @Override
    public void leave() {
        gone = true;
        loop.postSurely(() -> onGone.accept(this));
    }

    private synchronized void handOver(@Nullable MmiCommand given, String why) {
        command = given;
        refusal = why;
        loop.postSurely(job);
        done.acquireUninterruptibly();
        events.awaitRoom();
    }

    private void runOnCore() {
        try {
            if (command == null) onRefusal.accept(refusal);
            else onCommand.accept(command, this);
            if (gone) onGone.accept(this); // Its commands may still have been waiting.
        } finally {
            done.release();
        }
    }
}
