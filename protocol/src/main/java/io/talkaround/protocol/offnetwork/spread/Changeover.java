package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Moves a running radio to new keys in steps. Radios that are one step apart still hear each other, and a step is taken
 * only after a spell in which no neighbour was found to be behind. Time counts only while the channel is free.
 */
public final class Changeover {
    public enum Step {
        /** It talks under the old keys, and hears the old and the new. */
        READY,
        /** It talks under the new keys, and hears both. */
        SWITCHED,
        /** The old keys are revoked. */
        DONE
    }

    private static final Duration TICK = Duration.ofMillis(500);
    /** In ticks. A radio follows a neighbour that has switched well before that one is done. */
    private static final int TO_LEAD = 10, TO_FOLLOW = 2, TO_FINISH = 8;
    /** Or a radio that never catches up, or says so, could keep the old keys good. */
    private static final Duration WAITS_FOR = Duration.ofSeconds(45);

    private final Channel channel;
    private final Timer tick;
    private Consumer<Step> onStep = step -> {};
    private Step step = Step.DONE;
    private long ticksLeft;
    private int calm;
    private boolean led;

    Changeover(Channel channel) {
        this.channel = channel;
        tick = channel.timers.timer("change keys", TICK, this::onTick);
    }

    Step step() {
        return step;
    }

    /** The neighbours get time for a parcel of so many blocks. */
    void begin(int blocks, Consumer<Step> listener) {
        onStep = listener;
        ticksLeft = WAITS_FOR
                .plus(Serving.PACE.multipliedBy((long) Serving.ROUNDS * blocks))
                .dividedBy(TICK);
        enter(Step.READY);
    }

    void onNewParcel() {
        led = false;
    }

    void onNeighbourBehind() {
        if (ticksLeft > 0) calm = 0;
    }

    void onNeighbourSwitched() {
        led = true;
    }

    private void onTick() {
        // To follow costs nothing on the air, and one who did not would soon be unheard.
        if (channel.isFree() || (led && step == Step.READY)) {
            ticksLeft--;
            calm++;
        }
        if (step == Step.READY && calm >= (led ? TO_FOLLOW : TO_LEAD)) enter(Step.SWITCHED);
        else if (step == Step.SWITCHED && calm >= TO_FINISH) enter(Step.DONE);
        else tick.start();
    }

    private void enter(Step next) {
        step = next;
        calm = 0;
        if (next != Step.DONE) tick.start();
        onStep.accept(next);
    }
}
