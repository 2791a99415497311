package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.playout.Counters.Counter;
import io.talkaround.audio.playout.JitterBuffer.Fit;
import org.jspecify.annotations.Nullable;

/**
 * Gives each stream one of a few voices. Frames that do not fit their SSRC's stream gather in a spare voice, on
 * probation. If the stream carries on they were late; if they keep coming it has started over, and none is lost.
 */
final class Talkers implements AutoCloseable {
    static final int VOICES = 4;
    static final long NEVER = Long.MAX_VALUE;

    private static final int PROBATION_FRAMES = 3;
    private static final long PROBATION_EXPIRY_NS = 300_000_000;

    /** Late packets come in a bunch, and a stream that has started over keeps coming. */
    private static final long PROBATION_BEHIND_NS = 30_000_000;

    /** With no word of a burst's end, this much silence parts it from the next. */
    private static final long BURST_GAP_NS = 1_000_000_000;

    private enum Role {
        FREE,
        ON_PROBATION,
        CURRENT,
        /** Plays what it has, ahead of the stream that took its place. */
        SUPERSEDED
    }

    private static final class Seat {
        final Voice voice;
        final JitterBuffer buffer;
        Role role = Role.FREE;
        long sinceNs;
        long order;
        int frames;

        Seat(Voice voice) {
            this.voice = voice;
            this.buffer = voice.buffer;
        }

        boolean isSounding() {
            return (role == Role.CURRENT || role == Role.SUPERSEDED) && buffer.isActive();
        }
    }

    private final Seat[] seats = new Seat[VOICES];
    private final RepeatWait repeats = new RepeatWait();
    private final Counters counters;
    private long streams;
    private long linkJitterNs;

    Talkers(Counters counters, Replay replay) throws AudioException {
        this.counters = counters;
        for (int i = 0; i < VOICES; i++) seats[i] = new Seat(new Voice(counters, replay, repeats));
    }

    /** Takes a well-formed frame, and tells whether it is going to be heard. */
    boolean offer(int ssrc, int timestamp, byte[] frame, long arrivalNs) {
        repeats.onFrame(arrivalNs);
        Seat current = find(ssrc, Role.CURRENT);
        if (current == null) {
            Seat seat = seat(ssrc, Role.CURRENT, timestamp, frame, arrivalNs);
            if (seat != null) seat.voice.beginBurst();
            return seat != null;
        }
        boolean ended = current.buffer.hasEnded();
        boolean longSilent = arrivalNs - current.buffer.lastArrivalNs() > BURST_GAP_NS;
        Fit fit = current.buffer.offer(timestamp, frame, arrivalNs);
        switch (fit) {
            case ACCEPTED -> {
                if (ended ? !current.buffer.hasEnded() : longSilent && !current.buffer.followsOn())
                    current.voice.beginBurst();
                linkJitterNs = current.buffer.jitterNs();
                dismiss(find(ssrc, Role.ON_PROBATION));
            }
            case DUPLICATE -> counters.count(Counter.DUPLICATE);
            case LATE -> counters.count(Counter.LATE);
            case BEHIND, FAR_OFF -> {
                Seat stray = gather(ssrc, timestamp, frame, arrivalNs);
                if (stray == null || stray.frames < PROBATION_FRAMES) return false;
                if (fit == Fit.BEHIND && arrivalNs - stray.sinceNs < PROBATION_BEHIND_NS) return false;
                if (ended || longSilent) stray.voice.beginBurst();
                current.role = Role.SUPERSEDED;
                current.buffer.end(arrivalNs);
                stray.role = Role.CURRENT;
                counters.count(Counter.RESYNCHRONISED);
                return true;
            }
        }
        return fit == Fit.ACCEPTED;
    }

    /** Takes a frame that stands in for a lost one, and has come at most {@code framesLate} after that would have. */
    void offerRepeat(int ssrc, int timestamp, byte[] frame, int framesLate, long arrivalNs) {
        Seat current = find(ssrc, Role.CURRENT);
        Fit fit = current == null ? Fit.LATE : current.buffer.offerRepeat(timestamp, frame);
        if (fit != Fit.DUPLICATE) repeats.onRepeat(framesLate, arrivalNs);
        counters.count(fit == Fit.ACCEPTED ? Counter.REPAIRED : fit == Fit.LATE ? Counter.LATE : Counter.DUPLICATE);
    }

    private @Nullable Seat gather(int ssrc, int timestamp, byte[] frame, long arrivalNs) {
        Seat stray = find(ssrc, Role.ON_PROBATION);
        if (stray != null) {
            Fit fit = stray.buffer.offer(timestamp, frame, arrivalNs);
            if (fit == Fit.ACCEPTED) stray.frames++;
            if (fit == Fit.DUPLICATE) counters.count(Counter.DUPLICATE);
            if (fit == Fit.ACCEPTED || fit == Fit.DUPLICATE) return stray;
            dismiss(stray);
        }
        return seat(ssrc, Role.ON_PROBATION, timestamp, frame, arrivalNs);
    }

    /** Starts a stream in a free seat, or else in that of the longest silent other talker. */
    private @Nullable Seat seat(int ssrc, Role role, int timestamp, byte[] frame, long arrivalNs) {
        Seat chosen = null;
        for (Seat seat : seats) {
            if (seat.role == Role.FREE || (seat.role == Role.SUPERSEDED && !seat.isSounding())) {
                chosen = seat;
                break;
            }
            if (seat.role != Role.CURRENT || seat.isSounding() || seat.voice.ssrc() == ssrc) continue;
            if (chosen == null || seat.buffer.lastArrivalNs() - chosen.buffer.lastArrivalNs() < 0) chosen = seat;
        }
        if (chosen == null) {
            counters.count(Counter.DROPPED);
            return null;
        }
        chosen.voice.assign(ssrc, linkJitterNs);
        chosen.buffer.offer(timestamp, frame, arrivalNs);
        chosen.role = role;
        chosen.sinceNs = arrivalNs;
        chosen.order = streams++;
        chosen.frames = 1;
        return chosen;
    }

    private void dismiss(@Nullable Seat stray) {
        if (stray == null) return;
        counters.add(Counter.LATE, stray.frames);
        stray.role = Role.FREE;
    }

    private @Nullable Seat find(int ssrc, Role role) {
        for (Seat seat : seats) {
            if (seat.role == role && seat.voice.ssrc() == ssrc) return seat;
        }
        return null;
    }

    void endOfBurst(int ssrc, long nowNs) {
        Seat current = find(ssrc, Role.CURRENT);
        if (current != null) current.buffer.end(nowNs);
    }

    void dropBacklogs() {
        for (Seat seat : seats) seat.buffer.makeWay();
    }

    void endAll(long nowNs) {
        for (Seat seat : seats) seat.buffer.end(nowNs);
    }

    /** Adds the voices to {@code mix} and returns the length: none, a frame, or with {@code mayCut} a part of one. */
    int render(long nowNs, boolean mayCut, short[] scratch, int[] mix) {
        boolean alone = sounding() == 1;
        int longest = 0;
        for (Seat seat : seats) {
            if (seat.role == Role.ON_PROBATION && untilExpiryNs(seat, nowNs) <= 0) dismiss(seat);
            if (!seat.isSounding() || awaitsPredecessor(seat)) continue;
            if (isOvertaken(seat)) seat.buffer.makeWay();
            int samples = seat.voice.render(nowNs, mayCut && alone, scratch);
            for (int i = 0; i < samples; i++) mix[i] += scratch[i];
            longest = Math.max(longest, samples);
        }
        return longest;
    }

    private boolean isOvertaken(Seat seat) {
        for (Seat other : seats) {
            if (other.isSounding() && other.buffer.lastArrivalNs() - seat.buffer.lastArrivalNs() > 0) return true;
        }
        return false;
    }

    private boolean awaitsPredecessor(Seat seat) {
        for (Seat other : seats) {
            if (other.order < seat.order && other.voice.ssrc() == seat.voice.ssrc() && other.isSounding()) return true;
        }
        return false;
    }

    /** How many voices are playing or about to. */
    int sounding() {
        int count = 0;
        for (Seat seat : seats) {
            if (seat.isSounding()) count++;
        }
        return count;
    }

    /** When nothing was rendered: how long until there is something to do though no frame arrives, or NEVER. */
    long idleNs(long nowNs) {
        long idleNs = NEVER;
        for (Seat seat : seats) {
            if (seat.role == Role.ON_PROBATION) {
                idleNs = Math.min(idleNs, untilExpiryNs(seat, nowNs));
            } else if (seat.isSounding() && !awaitsPredecessor(seat)) {
                idleNs = Math.min(idleNs, seat.buffer.untilStartNs(nowNs));
            }
        }
        return idleNs;
    }

    private static long untilExpiryNs(Seat stray, long nowNs) {
        return stray.buffer.lastArrivalNs() + PROBATION_EXPIRY_NS - nowNs;
    }

    @Override
    public void close() {
        for (Seat seat : seats) seat.voice.close();
    }
}
