package io.talkaround.firmware.radio;

import io.talkaround.hal.Lamp;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.mode.ModeSelector;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Whether the user would miss the radio if it restarted now. For the core thread. */
final class Engagement implements Consumer<Notice> {
    private final Set<List<?>> calls = new HashSet<>();
    private final Lamps lamps;
    private final long quietForNs;
    private long lastNewsNs;
    private boolean dialling;

    /** Off-network a group call lasts for as long as anybody announces it. One that is silent for {@code quietFor} is over. */
    Engagement(Lamps lamps, Duration quietFor) {
        this.lamps = lamps;
        quietForNs = quietFor.toNanos();
    }

    @Override
    public void accept(Notice notice) {
        if (notice.event() == Event.FAULT) return;
        lastNewsNs = System.nanoTime();
        dialling = false;
        switch (notice.event()) {
            case CALL_INCOMING, CALL_RINGING, CALL_STARTED -> calls.add(List.of(notice.kind(), notice.with()));
            case CALL_ENDED -> calls.remove(List.of(notice.kind(), notice.with()));
            default -> {}
        }
    }

    /** The user has asked for a call, of which there will be news. */
    void onDialling() {
        lastNewsNs = System.nanoTime();
        dialling = true;
    }

    boolean isIdle(ModeSelector modes) {
        boolean talk =
                modes.ue().transmitter().path() != null || modes.ue().scanner().isBusy();
        boolean emergency =
                lamps.isLit(Lamp.EMERGENCY) || !modes.client().ownUrgentCalls().isEmpty();
        return !talk
                && !emergency
                && ((calls.isEmpty() && !dialling)
                        || (System.nanoTime() - lastNewsNs >= quietForNs
                                && calls.stream().noneMatch(call -> call.contains(CallKind.PRIVATE))));
    }
}
