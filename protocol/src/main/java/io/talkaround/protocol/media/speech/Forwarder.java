package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;

/**
 * Takes the frames of one call and sends them in another, undecoded, in their order and with their gaps. They are held
 * while that call has no floor. Nothing here allocates.
 */
public final class Forwarder {
    /** A whole talk burst, at the default limit of 30 s. */
    private static final int CAPACITY = 1536;

    /** So much of what was held goes at once, since a jitter buffer takes it. The rest runs late. */
    private static final long RUSH_NS = 400_000_000;

    /** And catches up by this much with each frame, which listeners make good by playing a little faster. */
    private static final long CATCH_UP_NS = AmrFrames.FRAME_NS / 16;

    /** A stream whose timestamps jump further has started over. */
    private static final int FURTHEST_JUMP = 100;

    /** So has one that goes back after a longer pause than this. */
    private static final long OVERTAKEN_WITHIN_NS = 200_000_000;

    private static final int LONGEST_PAUSE = FURTHEST_JUMP / 2;
    private static final long MISSING = Long.MIN_VALUE;

    private final SpeechPath speech;
    private final Timers timers;
    private final Copies copies;
    private final Feedback feedback;
    private final Redundancy redundancy;
    private final Packetiser packets;
    private final Depacketiser source = new Depacketiser();
    private final Intake intake = new Intake();
    private final byte[][] frames = new byte[CAPACITY][AmrFrames.MAX_FRAME_OCTETS];
    private final long[] arrivedNs = new long[CAPACITY];

    // Frames are numbered by their timestamps. Those from next to before end are held, and the last is never missing.
    private long next;
    private long end;
    private boolean anchored;
    private long anchor;
    private int anchorTimestamp;
    private long lastArrivalNs;

    // A talker who goes on after a break is numbered anew, and may repeat frames from before it.
    private boolean takenAny, resumed;
    private int newestTimestamp, resumedAfter;

    private boolean sending;

    private long lagNs;
    private long repeatDueNs;
    private double plannedShare;

    public Forwarder(SpeechPath speech, Via to, Copies copies) {
        this.speech = speech;
        this.copies = copies;
        timers = speech.timers;
        feedback = speech.transmitter(to).feedback;
        redundancy = new Redundancy(speech.wanted, feedback.loss);
        packets = new Packetiser(redundancy);
    }

    // ---- Taking

    public void take(RtpPacket packet, AmrFrames payload) {
        if (packet.ssrc() != source.reception.source() || goesBack(packet, payload)) {
            source.reset(packet.ssrc());
            takenAny = resumed = false;
            anchored = false;
        }
        if (!anchored || Math.abs(numberOf(packet.timestamp()) - end) > FURTHEST_JUMP) {
            anchored = true;
            anchorTimestamp = packet.timestamp();
            resumed |= takenAny;
            resumedAfter = newestTimestamp;
            takenAny = false;
            anchor = afterPause();
        }
        source.take(packet, payload, timers.nowNs(), intake);
    }

    /** A server may give all talkers one SSRC, or begin each burst at the same timestamp. */
    private boolean goesBack(RtpPacket packet, AmrFrames payload) {
        int frames = (newestTimestamp - packet.timestamp()) / AmrFrames.FRAME_SAMPLES - (payload.count() - 1);
        return frames > (timers.nowNs() - lastArrivalNs > OVERTAKEN_WITHIN_NS ? 0 : FURTHEST_JUMP);
    }

    /** A frame of the radio's own user. */
    public void take(byte[] frame) {
        put(anchored ? afterPause() : end, frame);
        anchored = false;
    }

    /** The time between two talkers stays between them. */
    private long afterPause() {
        long passed = (timers.nowNs() - lastArrivalNs) / AmrFrames.FRAME_NS - 1;
        return end + (sending || heldFrames() > 0 ? Math.max(0, Math.min(passed, LONGEST_PAUSE)) : 0);
    }

    private long numberOf(int timestamp) {
        return anchor
                + Math.floorDiv(timestamp - anchorTimestamp + AmrFrames.FRAME_SAMPLES / 2L, AmrFrames.FRAME_SAMPLES);
    }

    private final class Intake implements SpeechOutput {
        @Override
        public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
            int back = resumedAfter - rtpTimestamp;
            if (length <= 1 || (resumed && back >= 0 && back < FURTHEST_JUMP * AmrFrames.FRAME_SAMPLES)) return;
            if (!takenAny || rtpTimestamp - newestTimestamp > 0) newestTimestamp = rtpTimestamp;
            takenAny = true;
            put(numberOf(rtpTimestamp), frame);
        }

        @Override
        public void endOfBurst(int ssrc) {}
    }

    private void put(long number, byte[] frame) {
        boolean isNew = number >= end || (number >= next && arrivedNs[slot(number)] == MISSING);
        if (!speech.tally.admits(isNew, Tally.Of.UNRELAYED_FRAMES)) return;
        while (number - next >= CAPACITY) dropOldest();
        if (number >= end) lastArrivalNs = timers.nowNs();
        while (end <= number) arrivedNs[slot(end++)] = MISSING;
        System.arraycopy(frame, 0, frames[slot(number)], 0, AmrFrames.octetsOf(AmrFrames.typeOf(frame)));
        // One that fills a gap is as urgent as if it had come in its turn.
        arrivedNs[slot(number)] = lastArrivalNs - (end - 1 - number) * AmrFrames.FRAME_NS;
    }

    private void dropOldest() {
        if (arrivedNs[slot(next++)] != MISSING) speech.tally.count(Tally.Of.UNRELAYED_FRAMES);
    }

    /** Throws away what is held. */
    public void clear() {
        while (next < end) dropOldest();
        anchored = false;
    }

    /** With the gaps between them. */
    public int heldFrames() {
        return (int) (end - next);
    }

    /** Whether nothing has come for as long as the store lasts. */
    public boolean isStale() {
        return timers.nowNs() - lastArrivalNs > CAPACITY * AmrFrames.FRAME_NS;
    }

    // ---- Sending

    /** Sends what is due in a call that has the floor. Returns when more is, or {@link Timers#NEVER}. */
    public long send(Talkpath call) {
        while (next < end) {
            long first = next;
            while (arrivedNs[slot(first)] == MISSING) first++;

            // The listeners would no longer know older speech for a copy.
            if (timers.nowNs() - arrivedNs[slot(first)] > CAPACITY * AmrFrames.FRAME_NS) {
                while (next <= first) dropOldest();
                continue;
            }
            // The floor is not held through a long silence between two bursts that have waited.
            lagNs = Math.max(
                    0, Math.min(lagNs, repeatDueNs + LONGEST_PAUSE * AmrFrames.FRAME_NS - arrivedNs[slot(first)]));
            long dueNs = arrivedNs[slot(first)] + (sending ? lagNs : 0);
            // A talker who repeats frames may yet fill the gap.
            if (first > next && first - next <= source.repeats())
                dueNs = Math.max(dueNs, arrivedNs[slot(first)] + source.repeats() * AmrFrames.FRAME_NS);
            if (dueNs > timers.nowNs()) return dueNs;
            if (!sending) start(call, arrivedNs[slot(first)]);
            else if (first > next) packets.skip(call, (int) (first - next));
            next = first + 1;
            lagNs = Math.max(0, lagNs - CATCH_UP_NS);
            pass(call, frames[slot(first)]);
        }
        return Timers.NEVER;
    }

    private void start(Talkpath call, long oldestNs) {
        sending = true;
        lagNs = Math.max(0, timers.nowNs() - oldestNs - RUSH_NS);
        plannedShare = -1;
        feedback.talkedProtected = call.isProtected();
        packets.start(call, timers.nowNs(), true);
    }

    private void pass(Talkpath call, byte[] frame) {
        AmrFormat format = call.sentFormat();
        if (format == null) {
            speech.tally.count(Tally.Of.UNRELAYED_FRAMES);
            return;
        }
        feedback.loss.onFrame();
        if (feedback.loss.share() != plannedShare) {
            plannedShare = feedback.loss.share();
            int mode = AmrFrames.typeOf(frame);
            redundancy.plan(format, mode > AmrFormat.FASTEST_MODE ? speech.wanted.mode() : mode, call.headerOctets());
        }
        packets.pass(call, frame, format);
        if (call.via() == Via.NETWORK) copies.onCarried(call, frame);
        speech.tally.count(Tally.Of.RELAYED_FRAMES);
        repeatDueNs = timers.nowNs() + AmrFrames.FRAME_NS;
    }

    /** After the last frame: sends the repeats that are owed. Returns when the next is due, or {@link Timers#NEVER}. */
    public long finish(Talkpath call) {
        if (!sending) return Timers.NEVER;
        // Where the end of the burst was lost, it is found out too late for repeats.
        if (timers.nowNs() - repeatDueNs > Scanner.QUIET_AFTER_NS) packets.skip(call, 0);
        if (packets.owesRepeats() && repeatDueNs <= timers.nowNs()) {
            packets.addNothing(call);
            repeatDueNs = timers.nowNs() + AmrFrames.FRAME_NS;
        }
        if (packets.owesRepeats()) return repeatDueNs;
        packets.flush(call);
        return Timers.NEVER;
    }

    /** The floor is gone. What is sent next begins a talk burst. */
    public void pause() {
        sending = false;
    }

    private static int slot(long number) {
        return (int) (number % CAPACITY);
    }
}
