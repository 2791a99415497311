package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A mixer and a perfect speaker in virtual time. A sound's place in what is heard is the time it was played. */
final class Listener {
    private record Event(long atNs, Runnable action) {}

    private final Counters counters = new Counters();
    private final List<Event> events = new ArrayList<>();
    private long nowNs;
    final Mixer mixer = new Mixer(counters);

    Listener() throws AudioException {}

    void at(double ms, Runnable action) {
        events.add(new Event((long) (ms * 1e6), action));
    }

    /** {@code arrivalMs} gives each frame's arrival, or a negative time to lose it. */
    void send(int ssrc, int firstTimestamp, List<byte[]> frames, IntToDoubleFunction arrivalMs) {
        for (int i = 0; i < frames.size(); i++) {
            double ms = arrivalMs.applyAsDouble(i);
            int timestamp = firstTimestamp + 320 * i;
            byte[] frame = frames.get(i);
            if (ms >= 0) at(ms, () -> mixer.offer(ssrc, timestamp, frame, (long) (ms * 1e6)));
        }
    }

    void repeat(int ssrc, int timestamp, byte[] frame, int framesLate, double ms) {
        at(ms, () -> mixer.talkers.offerRepeat(ssrc, timestamp, frame, framesLate, (long) (ms * 1e6)));
    }

    void end(int ssrc, double ms) {
        at(ms, () -> mixer.talkers.endOfBurst(ssrc, (long) (ms * 1e6)));
    }

    /** The speaker takes nothing for so long, while packets go on arriving. */
    void stallSpeaker(double atMs, double forMs) {
        at(atMs, () -> nowNs += (long) (forMs * 1e6));
    }

    /** Runs until the playout thread would park for good. */
    short[] listen() {
        events.sort(Comparator.comparingLong(Event::atNs));
        short[] heard = new short[0];
        short[] pcm = new short[Pcm.FRAME_SAMPLES];
        int length = 0;
        int next = 0;

        while (nowNs != Talkers.NEVER) {
            while (next < events.size() && events.get(next).atNs <= nowNs)
                events.get(next++).action.run();
            int samples = mixer.render(nowNs, pcm);
            if (samples > 0) {
                int at = (int) (nowNs / Pcm.SAMPLE_NS);
                length = at + samples;
                if (length > heard.length) heard = Arrays.copyOf(heard, 2 * length);
                System.arraycopy(pcm, 0, heard, at, samples);
                nowNs += samples * Pcm.SAMPLE_NS;
            } else {
                long idleNs = mixer.idleNs(nowNs);
                long wakeNs = idleNs == Talkers.NEVER ? idleNs : nowNs + idleNs;
                nowNs = next < events.size() ? Math.min(wakeNs, events.get(next).atNs) : wakeNs;
            }
        }
        return Arrays.copyOf(heard, length);
    }

    long count(String name) {
        return counters.snapshot().get(name);
    }
}
