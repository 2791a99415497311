package io.talkaround.firmware.radio;

import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.thread.EventLoop;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one front's commands to the core, one at a time, so that no script can flood it. */
final class CoreOperator implements Operator {
    private final EventLoop loop;
    private final Events events;
    private final Consumer<MmiCommand> onCommand;
    private final Consumer<String> onRefusal;
    private final Semaphore done = new Semaphore(0);

    // One job serves for all, so that a press has nothing to link or allocate on its way.
    private final Runnable job = this::runOnCore;
    private @Nullable MmiCommand command;
    private String refusal = "";

    CoreOperator(EventLoop loop, Events events, Consumer<MmiCommand> onCommand, Consumer<String> onRefusal) {
        this.loop = loop;
        this.events = events;
        this.onCommand = onCommand;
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
            else onCommand.accept(command);
        } finally {
            done.release();
        }
    }
}
