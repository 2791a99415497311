package io.talkaround.hil.sim;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Follows every frame from the microphone to each speaker by the mark in its octets, and checks {@link Invariant#NO_LOOP} and {@link
 * Invariant#HEARD_ONCE}. A frame that comes again with the same SSRC and timestamp is a repeat, which a jitter buffer drops.
 */
final class Frames {
    /** Far longer than any radio holds speech. */
    private static final long FOLLOWED_FOR_NS = Agenda.MINUTE;

    private static final int FIRST_FRAMES = 20;

    private record Stamp(int ssrc, int timestamp) {}

    private record Sender(Station station, Via via) {}

    private static final class Frame {
        final Station talker;
        final long saidNs;
        final boolean first, pause;
        final Map<Sender, Stamp> sent = new LinkedHashMap<>();
        final Map<Station, Stamp> played = new HashMap<>();

        /** The radios that were in range when the talker sent it directly. */
        final BitSet inEarshot = new BitSet();

        /** As the talker sent it to the server, if that has passed it on. */
        boolean forwarded;

        /** The talker asks for both floors, and a gateway that has yet to learn that asks for one of them too. */
        boolean racesTheGateway;

        boolean couldCross, doubled;

        Frame(Station talker, long saidNs, boolean first, boolean pause) {
            this.talker = talker;
            this.saidNs = saidNs;
            this.first = first;
            this.pause = pause;
        }

        /** What a user in an emergency says both ways comes from both sides, and has only to be heard once. */
        boolean cameBy(Via via, Station gateway) {
            return (via == Via.DIRECT ? inEarshot.get(gateway.number) : forwarded)
                    && !sent.containsKey(new Sender(talker, via.other()));
        }

        String wayOf(Stamp stamp) {
            return sent.entrySet().stream()
                    .filter(entry -> entry.getValue().equals(stamp))
                    .map(Map.Entry::getKey)
                    .map(by -> "from radio " + by.station().number + (by.station() == talker ? " itself" : "")
                            + (by.via() == Via.DIRECT ? " directly" : " through the server"))
                    .findFirst()
                    .orElse("from nowhere");
        }

        @Override
        public String toString() {
            return "what radio " + talker.number + " said at " + Agenda.seconds(saidNs) + " s";
        }
    }

    private final Run run;
    private final List<Station> stations;
    private final Gateways gateways;
    private final CrossTalk talk;
    private final Map<Long, Frame> frames = new LinkedHashMap<>();
    private final RtpPacket packet = new RtpPacket();
    private final AmrFrames payload = new AmrFrames();
    private final BitSet talksBothWays = new BitSet();
    private long lastMark;
    private boolean measuring = true;

    Frames(Run run, List<Station> stations, Gateways gateways, CrossTalk talk) {
        this.run = run;
        this.stations = stations;
        this.gateways = gateways;
        this.talk = talk;
    }

    /** Returns the mark for that frame of a recording. */
    long onSaid(Station talker, int place, boolean pause) {
        if (place == 0) talksBothWays.set(talker.number, talker.talksBothWays());
        Frame frame = new Frame(talker, run.nowNs(), place < FIRST_FRAMES, pause);
        frame.racesTheGateway = frame.first && talksBothWays.get(talker.number);
        frames.put(++lastMark, frame);
        return lastMark;
    }

    void onSent(Station station, Via via, ByteBuffer speech, CallType type) {
        forEachIn(speech, (mark, stamp) -> {
            Frame frame = frames.get(mark);
            Stamp before = frame == null ? null : frame.sent.putIfAbsent(new Sender(station, via), stamp);
            if (stamp.equals(before)) return;
            talk.onSent(station, via);
            if (frame == null)
                run.report(Invariant.NO_LOOP, station, "it sends a frame that was said over a minute ago");
            else if (before != null) run.report(Invariant.NO_LOOP, station, "it sends " + frame + " a second time");
            else if (station == frame.talker) onSentByTalker(frame, via, type);
            else if (frame.cameBy(via, station) && !isExcused(frame))
                run.report(
                        Invariant.NO_LOOP,
                        station,
                        "it sends " + frame + " back to the " + (via == Via.DIRECT ? "direct link" : "server"));
        });
    }

    private void onSentByTalker(Frame frame, Via via, CallType type) {
        if (via != Via.DIRECT || !frame.talker.talksToGroup()) return;
        for (Station other : stations)
            frame.inEarshot.set(other.number, run.air().inRange(frame.talker, other));
        talk.onTalking(frame.talker, via, type);
        noteChance(frame);
    }

    /** The server passes a packet on. */
    void onForwarded(byte[] speech) {
        forEachIn(ByteBuffer.wrap(speech), (mark, stamp) -> {
            Frame frame = frames.get(mark);
            if (frame == null
                    || frame.forwarded
                    || !stamp.equals(frame.sent.get(new Sender(frame.talker, Via.NETWORK)))) return;
            frame.forwarded = true;
            talk.onTalking(frame.talker, Via.NETWORK, CallType.BASIC);
            noteChance(frame);
        });
    }

    private void noteChance(Frame frame) {
        frame.couldCross = measuring
                && !frame.pause
                && gateways.links(frame.talker)
                && stations.stream()
                        .anyMatch(other -> isAcross(frame.talker, other)
                                && gateways.links(other)
                                && other.listening.isInGroupCall());
    }

    private static boolean isAcross(Station one, Station other) {
        return one.side == Side.INSIDE
                ? other.side == Side.OUTSIDE
                : one.side == Side.OUTSIDE && other.side == Side.INSIDE;
    }

    private void forEachIn(ByteBuffer speech, BiConsumer<Long, Stamp> action) {
        if (!packet.wrap(speech) || !payload.unpack(packet, Speech.DEFAULTS.octetAligned())) return;
        for (int i = 0; i < payload.count(); i++) {
            long mark = VirtualRadio.markOf(payload.frame(i));
            if (mark != 0)
                action.accept(mark, new Stamp((int) packet.ssrc(), packet.timestamp() + i * AmrFrames.FRAME_SAMPLES));
        }
    }

    void onPlayed(Station listener, int ssrc, int timestamp, byte[] octets) {
        Frame frame = frames.get(VirtualRadio.markOf(octets));
        if (frame == null) return;
        Stamp stamp = new Stamp(ssrc, timestamp), before = frame.played.putIfAbsent(listener, stamp);
        if (frame.saidNs < listener.runningSinceNs) return; // a radio that has restarted or frozen cannot know
        if ((listener != frame.talker && (before == null || before.equals(stamp))) || isExcused(frame)) return;
        if (listener == frame.talker)
            run.report(Invariant.HEARD_ONCE, listener, "it plays its own user " + frame + ", " + frame.wayOf(stamp));
        else
            run.report(
                    Invariant.HEARD_ONCE,
                    listener,
                    "it plays " + frame + " " + frame.wayOf(requireNonNull(before)) + ", and again "
                            + frame.wayOf(stamp));
    }

    /** When two islands meet, each has its gateway until they settle, and both carry what is being said. Such frames are counted, and so are those of a race with the talker. */
    private boolean isExcused(Frame frame) {
        boolean raced =
                frame.racesTheGateway && frame.sent.keySet().stream().anyMatch(by -> by.station() != frame.talker);
        if (!raced && !gateways.hadRivalsSince(frame.saidNs)) return false;
        frame.doubled = true;
        return true;
    }

    /** How many frames of speech, said since then, the listener has not played. */
    long missedBy(Station listener, long sinceNs) {
        return frames.values().stream()
                .filter(frame -> frame.saidNs >= sinceNs
                        && !frame.pause
                        && !frame.racesTheGateway
                        && !frame.played.containsKey(listener))
                .count();
    }

    void stopMeasuring() {
        measuring = false;
    }

    /** Counts the frames that are no longer followed. */
    void retire() {
        for (Iterator<Frame> oldest = frames.values().iterator(); oldest.hasNext(); oldest.remove()) {
            Frame frame = oldest.next();
            if (run.nowNs() - frame.saidNs < FOLLOWED_FOR_NS) return;
            if (frame.doubled) run.figures().crossing.doubledFrames++;
            if (!frame.couldCross) continue;
            boolean crossed = frame.played.keySet().stream().anyMatch(listener -> isAcross(frame.talker, listener));
            run.figures().crossing.allFrames.add(crossed);
            if (frame.first) run.figures().crossing.firstFrames.add(crossed);
        }
    }
}
