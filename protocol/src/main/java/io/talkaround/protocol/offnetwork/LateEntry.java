package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.offnetwork.groupcall.GroupCall;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaPlane;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/**
 * Not in the standard. Speech on a group's ports means a call whose announcement this radio has missed, and the next
 * may be 13 s away. A probe brings one within 83 ms, and TS 24.379 10.2.2.4.3.3 then applies as usual.
 */
final class LateEntry implements MediaPlane.Outsider {
    private static final Duration PROBES_EVERY = Duration.ofMillis(300);
    /** Once a probe has had no answer in TFG1, and for as long as that can save the first word. */
    private static final long HURRIED_EVERY_NS = 80_000_000;

    private final Group group;
    private final GroupCall call;
    private final Air air;
    private final MediaPlane plane;
    private final Timer pause, unanswered;
    private boolean seeksBroadcast;

    LateEntry(Group group, GroupCall call, Air air, MediaPlane plane, Timers timers) {
        this.group = group;
        this.call = call;
        this.air = air;
        this.plane = plane;
        pause = timers.timer("late entry", PROBES_EVERY, () -> {});
        unanswered = timers.timer(TimerName.TFG1, this::onUnanswered);
    }

    @Override
    public boolean onSpeech(boolean ofBroadcast) {
        seeksBroadcast = ofBroadcast;
        if (!ofBroadcast) call.onSpeechOutsideACall();
        if (!isWanted()) return false;
        if (!pause.isRunning()) {
            probe();
            unanswered.start();
        }
        return true;
    }

    private boolean isWanted() {
        return seeksBroadcast || call.knowsOfNoCall();
    }

    private void onUnanswered() {
        if (!isWanted() || !plane.keepsSpeechForACall(group.media())) return;
        probe();
        unanswered.startFor(HURRIED_EVERY_NS);
    }

    private void probe() {
        air.send(new Probe(group.id()), group.media().address(), CallType.BASIC);
        pause.start();
    }
}
