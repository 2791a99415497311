package io.talkaround.hil.sim;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows the first 400 ms of each talk burst to every listener who is free to hear it. A frame is known by its
 * timestamp, so it counts once however often it is repeated.
 */
final class FirstWords {
    enum Burst {
        /** The first of a group call, which its talker has just announced. */
        NEW_CALL,
        GROUP,
        EMERGENCY,
        BROADCAST,
        PRIVATE
    }

    private static final int FRAMES = 20;
    private static final long PLAYED_WITHIN_NS = 2_500 * Agenda.MS;

    /** Sets of frames, as bits. */
    private static final class Heard {
        int reached, played;
    }

    private static final class Word {
        final int ssrc, timestamp;
        final IdentityHashMap<Datagram, Integer> packets = new IdentityHashMap<>();
        final Map<Station, Heard> listeners = new HashMap<>();
        int sent;

        Word(int ssrc, int timestamp) {
            this.ssrc = ssrc;
            this.timestamp = timestamp;
        }

        int frameAt(int stamp) {
            int index = (stamp - timestamp) / AmrFrames.FRAME_SAMPLES;
            return index >= 0 && index < FRAMES ? 1 << index : 0;
        }
    }

    private final Run run;
    private final List<Station> stations;
    private final List<Word> words = new ArrayList<>();
    private final Map<Station, Long> spokeNs = new HashMap<>();
    private final RtpPacket packet = new RtpPacket();
    private final AmrFrames frames = new AmrFrames();
    private boolean measuring = true;

    FirstWords(Run run, List<Station> stations) {
        this.run = run;
        this.stations = stations;
    }

    void stop() {
        measuring = false;
    }

    void onBurst(Station talker, Datagram first, boolean broadcast, boolean newCall) {
        if (!measuring || !packet.wrap(first.payload())) return;
        InetAddress to = first.to().getAddress();
        CallKind kind = !to.isMulticastAddress() ? CallKind.PRIVATE : broadcast ? CallKind.BROADCAST : CallKind.GROUP;
        Burst burst =
                switch (kind) {
                    case PRIVATE -> Burst.PRIVATE;
                    case BROADCAST -> Burst.BROADCAST;
                    case GROUP ->
                        newCall
                                ? Burst.NEW_CALL
                                : first.priority() == CallType.EMERGENCY ? Burst.EMERGENCY : Burst.GROUP;
                };
        Word word = new Word(talker.ssrc, packet.timestamp());
        for (Station listener : stations) {
            boolean addressed = kind != CallKind.PRIVATE || to.equals(Fleet.addressOf(listener.number));
            if (addressed && canHear(listener, talker) && listener.listening.wants(kind))
                word.listeners.put(listener, new Heard());
        }
        words.add(word);
        long startNs = run.nowNs();
        run.agenda().after(FRAMES * Station.FRAME_NS, () -> excuse(word, talker, startNs));
        run.agenda().after(PLAYED_WITHIN_NS, () -> judge(word, burst, talker));
    }

    /** A private call that is never set up has lost its first word too. */
    void onUnanswered(Station caller, String peer) {
        for (Station callee : stations) {
            if (measuring && callee.profile.user().id().toString().equals(peer) && canHear(callee, caller))
                run.figures().wordsOf(Burst.PRIVATE).add(false, 0, FRAMES);
        }
    }

    private boolean canHear(Station listener, Station talker) {
        return listener.ssrc != talker.ssrc && listener.isRunning() && run.air().inRange(talker, listener);
    }

    void onSent(Station talker, Datagram speech) {
        spokeNs.put(talker, run.nowNs());
        for (Word word : words) {
            if (word.ssrc != talker.ssrc) continue;
            int carried = framesIn(speech, word);
            word.sent |= carried;
            if (carried != 0) word.packets.put(speech, carried);
        }
    }

    private int framesIn(Datagram speech, Word word) {
        if (!packet.wrap(speech.payload()) || !frames.unpack(packet, Speech.DEFAULTS.octetAligned())) return 0;
        int carried = 0;
        for (int i = 0; i < frames.count(); i++) {
            if (isSpeech(frames.frame(i))) carried |= word.frameAt(packet.timestamp() + i * AmrFrames.FRAME_SAMPLES);
        }
        return carried;
    }

    private static boolean isSpeech(byte[] frame) {
        return AmrFrames.typeOf(frame) <= AmrFormat.FASTEST_MODE;
    }

    void onReceived(Station listener, Datagram speech) {
        for (int i = 0; i < words.size(); i++) {
            Integer carried = words.get(i).packets.get(speech);
            Heard heard = carried == null ? null : words.get(i).listeners.get(listener);
            if (carried != null && heard != null) heard.reached |= carried;
        }
    }

    void onPlayed(Station listener, int ssrc, int timestamp, byte[] frame) {
        for (int i = 0; i < words.size(); i++) {
            Word word = words.get(i);
            int bit = word.ssrc == ssrc && isSpeech(frame) ? word.frameAt(timestamp) : 0;
            Heard heard = bit == 0 ? null : word.listeners.get(listener);
            if (heard != null) heard.played |= bit;
        }
    }

    /** A radio plays one voice at a time, and none while it talks. */
    private void excuse(Word word, Station talker, long startNs) {
        word.listeners.keySet().removeIf(listener -> !canHear(listener, talker));
        spokeNs.forEach((other, atNs) -> {
            if (other != talker && atNs >= startNs)
                word.listeners.keySet().removeIf(listener -> run.air().inRange(other, listener));
        });
    }

    private void judge(Word word, Burst burst, Station talker) {
        words.remove(word);
        for (Station listener : stations) {
            Heard heard = word.listeners.get(listener);
            if (heard == null) continue;
            boolean played = heard.played != 0 && (heard.reached & ~heard.played) == 0;
            run.figures().wordsOf(burst).add(played, Integer.bitCount(heard.played), Integer.bitCount(word.sent));
            if (!played) run.log(listener, () -> "has missed the first word of radio " + talker.number);
        }
    }
}
