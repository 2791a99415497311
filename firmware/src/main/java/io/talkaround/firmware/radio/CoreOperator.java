package io.talkaround.firmware.radio;

import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.thread.EventLoop;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Takes one front's commands to the core, one at a time, so that no script can flood it. */
final class CoreOperator implements Operator {
    private final EventLoop loop;
    private final Events events;
    private final Consumer<MmiCommand> onCommand;
    private final Consumer<String> onRefusal;
    private final Semaphore done = new Semaphore(0);

    CoreOperator(EventLoop loop, Events events, Consumer<MmiCommand> onCommand, Consumer<String> onRefusal) {
        this.loop = loop;
        this.events = events;
        this.onCommand = onCommand;
        this.onRefusal = onRefusal;
    }

    @Override
    public void obey(MmiCommand command) {
        onCore(() -> onCommand.accept(command));
    }

    @Override
    public void refuse(String why) {
        onCore(() -> onRefusal.accept(why));
    }

    private void onCore(Runnable job) {
        Runnable signalling = () -> {
            try {
                job.run();
            } finally {
                done.release();
            }
        };
        loop.postSurely(signalling);
        done.acquireUninterruptibly();
        events.awaitRoom();
    }
}
