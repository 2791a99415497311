package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.ServerMessage;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The other users who have the floor, each with a T103 that runs for as long as the seat is taken. */
final class Seats {
    private static final int SEATS = 8;
    private static final long NO_SSRC = ServerMessage.NO_SSRC;

    /** Speech may overtake its Floor Taken, which names the talker. After this many packets that message is lost. */
    private static final int PACKETS_BEFORE_NAMELESS = 10;

    private final class Seat {
        final Timer t103;

        @Nullable
        McpttId talker;

        long ssrc;
        int packets;
        boolean told;
        boolean overrides;
        boolean listed;

        /** Its speech so far may have been the last packets of the talker before. */
        boolean guessed;

        Seat(Timers timers) {
            t103 = timers.timer(TimerName.T103, () -> onT103Expired(this));
        }

        boolean isTaken() {
            return t103.isRunning();
        }
    }

    private final FloorCall user;
    private final McpttId self;
    private final BooleanSupplier isListening;
    private final Seat[] seats = new Seat[SEATS];
    private boolean heardSinceTaken;
    private long formerSsrc = NO_SSRC;

    Seats(FloorCall user, McpttId self, Timers timers, BooleanSupplier isListening) {
        this.user = user;
        this.self = self;
        this.isListening = isListening;
        Arrays.setAll(seats, seat -> new Seat(timers));
    }

    void onTaken(ServerMessage taken) {
        int sharing = taken.isMultiTalker() ? Event.MULTI_TALKER : taken.isDualFloor() ? Event.DUAL_FLOOR : 0;
        int listed = taken.listedTalkers();
        for (Seat seat : seats) seat.listed = sharing != 0 && listed == 0;
        heardSinceTaken = false;
        boolean namesOne = taken.talker() != null || listed == 0;
        Seat granted = namesOne ? seat(taken.talker(), taken.ssrc()) : null;
        if (granted != null) {
            granted.told = true;
            granted.overrides = taken.isDualFloor();
        }
        for (int i = 0; i < listed; i++) seat(taken.listedTalker(i), taken.listedSsrc(i));
        for (Seat seat : seats) {
            if (seat.isTaken() && !seat.listed) release(seat);
        }
        if (namesOne) user.tell(Event.FLOOR_TAKEN, taken.talker(), sharing, null);
        for (Seat seat : seats) {
            if (seat.isTaken() && !seat.told && seat.talker != null) announce(seat, sharing);
        }
    }

    /** For a Floor Taken that was not believed at first. */
    void onTaken(@Nullable McpttId talker, long ssrc) {
        Seat seat = seat(talker, ssrc);
        if (seat != null) announce(seat, 0);
    }

    /** Null for the own user, and beyond the last seat. */
    private @Nullable Seat seat(@Nullable McpttId talker, long ssrc) {
        if (self.equals(talker)) return null;
        Seat seat = find(talker, ssrc);
        if (seat == null && ssrc == NO_SSRC) {
            seat = nameless();
            if (seat != null) seat.guessed = true;
        }
        if (seat == null) seat = take(ssrc);
        if (seat == null) return null;
        if (ssrc != NO_SSRC && seat.packets == 0) seat.ssrc = ssrc;
        if (talker != null) seat.talker = talker;
        seat.listed = true;
        seat.t103.start();
        return seat;
    }

    /** False if there is no seat for another voice. */
    boolean onSpeech(long ssrc) {
        Seat seat = find(null, ssrc);
        // Floor Taken need not give the SSRC, and a server that relays may change it.
        for (int i = 0; seat == null && i < SEATS; i++) {
            if (seats[i].isTaken() && (seats[i].packets == 0 || seats[i].guessed)) seat = seats[i];
        }
        if (seat == null) seat = take(ssrc);
        if (seat == null) return false;
        if (seat.guessed && seat.ssrc != ssrc) user.stopRendering(seat.ssrc);
        seat.guessed = ssrc == formerSsrc && seat.told && seat.packets < PACKETS_BEFORE_NAMELESS;
        seat.ssrc = ssrc;
        seat.t103.start();
        heardSinceTaken = true;
        if (++seat.packets == PACKETS_BEFORE_NAMELESS && !seat.told) announce(seat, 0);
        return true;
    }

    void onReleased(ServerMessage released) {
        Seat seat = find(released.talker(), released.ssrc());
        McpttId talker = released.talker() == null && seat != null ? seat.talker : released.talker();
        if (seat != null) free(seat);
        user.tell(Event.TALKER_RELEASED, talker, Event.MULTI_TALKER, null);
    }

    /** With bit G only the overriding talker has stopped. */
    void onIdle(ServerMessage idle) {
        for (Seat seat : seats) {
            if (seat.isTaken() && (seat.overrides || !idle.isDualFloor())) release(seat);
        }
        if (isEmpty()) user.tell(Event.FLOOR_IDLE, null, 0, null);
    }

    void releaseAll() {
        for (Seat seat : seats) {
            if (seat.isTaken()) release(seat);
        }
    }

    void forgetAll() {
        for (Seat seat : seats) {
            if (seat.isTaken()) free(seat);
        }
    }

    /** 6.2.4.3.6. */
    private void onT103Expired(Seat seat) {
        release(seat);
        if (!seat.told || !isEmpty() || !isListening.getAsBoolean()) return;
        user.tell(Event.FLOOR_IDLE, null, 0, null);
        if (seat.packets == 0 && !heardSinceTaken) user.onNoMedia();
    }

    private void announce(Seat seat, int sharing) {
        seat.told = true;
        user.tell(Event.FLOOR_TAKEN, seat.talker, sharing, null);
    }

    private void release(Seat seat) {
        free(seat);
        if (seat.told) user.tell(Event.TALKER_RELEASED, seat.talker, 0, null);
    }

    private void free(Seat seat) {
        seat.t103.stop();
        if (seat.packets == 0) return;
        formerSsrc = seat.ssrc;
        user.stopRendering(seat.ssrc);
    }

    private @Nullable Seat find(@Nullable McpttId talker, long ssrc) {
        for (Seat seat : seats) {
            if (!seat.isTaken()) continue;
            boolean bothNamed = talker != null && seat.talker != null;
            if (bothNamed ? Objects.equals(talker, seat.talker) : ssrc != NO_SSRC && ssrc == seat.ssrc) return seat;
        }
        return null;
    }

    private @Nullable Seat nameless() {
        for (Seat seat : seats) {
            if (seat.isTaken() && seat.talker == null && !seat.told) return seat;
        }
        return null;
    }

    private @Nullable Seat take(long ssrc) {
        for (Seat seat : seats) {
            if (seat.isTaken()) continue;
            seat.talker = null;
            seat.ssrc = ssrc;
            seat.packets = 0;
            seat.told = false;
            seat.guessed = false;
            seat.overrides = false;
            return seat;
        }
        return null;
    }

    @Nullable
    McpttId nameOf(long ssrc) {
        Seat seat = find(null, ssrc);
        return seat == null ? null : seat.talker;
    }

    boolean isEmpty() {
        for (Seat seat : seats) {
            if (seat.isTaken()) return false;
        }
        return true;
    }

    MachineStatus showIn(MachineStatus status) {
        List<Seat> taken = Arrays.stream(seats).filter(Seat::isTaken).toList();
        for (Seat seat : taken) status.showing(seat.t103);
        String names = taken.stream()
                .map(seat -> Objects.toString(seat.talker, "unknown"))
                .collect(Collectors.joining(" "));
        return status.storing("talkers", names.isEmpty() ? null : names);
    }
}
