package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** How late speech is heard, from the sound itself, through a radio and through GStreamer on the same link. */
final class MouthToEar implements Measurement {
    private static final Relay.Link CLEAN = new Relay.Link("clean", 0, 0), BAD = new Relay.Link("jitter", 40, 0.05);
    private static final int WORKED_OFF_AFTER_S = 8;
    private static final double CODEC_MS = 25;

    private final boolean whole;

    /** Unless {@code whole}, it takes only the clean link. */
    MouthToEar(boolean whole) {
        this.whole = whole;
    }

    private record Run(Samples delays, double percentUnmatched, double percentLost) {
        Run(Recording.Delays pieces, double percentLost) {
            this(pieces.found(), pieces.percentMissing(), percentLost);
        }

        double p95() {
            return delays.percentileMs(95);
        }
    }

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        int seconds = WORKED_OFF_AFTER_S + Math.max(2, bench.times(22));
        Workbench far = bench.another();
        List<Figure> figures = new ArrayList<>();
        for (Relay.Link link : whole ? List.of(CLEAN, BAD) : List.of(CLEAN)) {
            Run ours = ofRadios(bench, far, link, Workbench.UNPROCESSED, seconds);
            int buffer = link.jitterMs() / 2;
            Run theirs = ofGstreamer(bench, far.net, link, buffer, seconds);
            for (int tries = bench.times(8); tries > 1 && theirs.percentLost > ours.percentLost; tries--)
                theirs = ofGstreamer(bench, far.net, link, buffer += 5, seconds);
            String name = "mouth-to-ear-" + link.name(), peer = "gstreamer-" + link.name();
            figures.addAll(List.of(
                    ours.delays.percentile(name, 50),
                    ours.delays.percentile(name, 95),
                    new Figure(name + "-lost", ours.percentLost, "%"),
                    new Figure(name + "-unmatched", ours.percentUnmatched, "%"),
                    new Figure(peer + "-unmatched", theirs.percentUnmatched, "%"),
                    theirs.delays.percentile(peer, 50),
                    theirs.delays.percentile(peer, 95),
                    new Figure(peer + "-lost", theirs.percentLost, "%"),
                    new Figure(peer + "-buffer", buffer, "ms"),
                    new Figure(name + "-ratio", ours.p95() / theirs.p95(), "x").atMost(link.equals(CLEAN) ? 1 : 0.8)));
        }
        if (!whole) return figures;
        Run processed = ofRadios(bench, far, CLEAN, "", seconds);
        figures.add(processed.delays.percentile("mouth-to-ear-processed", 95).atMost(2 * CODEC_MS));
        return figures;
    }

    /** A frame that the radio has to make up counts as lost, also if the real one is played after it. */
    @SuppressWarnings("try") // the relay is only held
    private static Run ofRadios(Workbench near, Workbench far, Relay.Link link, String codeplug, int seconds)
            throws IOException, AudioException, InterruptedException {
        Path heard = far.folder.resolve("heard.wav");
        try (Relay relay = new Relay(near.net, far.net, link)) {
            Pair pair = new Pair(
                    near.radio("ann", 1, Workbench.LONG_BURSTS + codeplug),
                    far.radio("bob", 2, codeplug, "--speaker", heard.toString()));
            pair.press();
            TimeUnit.SECONDS.sleep(WORKED_OFF_AFTER_S);
            RadioEvent before = pair.listener().status();
            TimeUnit.SECONDS.sleep(seconds - WORKED_OFF_AFTER_S);
            RadioEvent after = pair.listener().status();
            long saidNs = pair.talker().status().number("microphone", "origin-ns");
            double madeUp = after.growth(before, "counters", "playout-concealed")
                    + after.growth(before, "counters", "playout-stretched");
            Recording recording = Recording.ofSpeaker(pair.listener(), heard);
            pair.close();
            return new Run(
                    recording.delaysAfter(new Recording(near.speech, saidNs), WORKED_OFF_AFTER_S, seconds - 1),
                    100 * madeUp * Pcm.FRAME_NS / (after.receivedNs() - before.receivedNs()));
        }
    }

    /** The bench is its microphone, and like the radio's gives each frame when it is over. A late frame is not counted as lost. */
    @SuppressWarnings("try")
    private static Run ofGstreamer(Workbench near, LoopbackNet far, Relay.Link link, int bufferMs, int seconds)
            throws IOException, InterruptedException {
        int frames = seconds * Pcm.RATE / Pcm.FRAME_SAMPLES;
        PipeSpeaker speaker;
        long startNs;
        try (Relay relay = new Relay(near.net, far, link);
                Gstreamer peer = new Gstreamer()) {
            speaker = new PipeSpeaker(peer.receiver(far, bufferMs, "fdsink").getInputStream(), seconds + 10);
            OutputStream microphone = peer.liveSender(near.net).getOutputStream();
            TimeUnit.SECONDS.sleep(2);
            startNs = System.nanoTime();
            for (int i = 0; i < frames; i++) {
                ByteBuffer frame = ByteBuffer.allocate(2 * Pcm.FRAME_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
                frame.asShortBuffer().put(near.speech, i * Pcm.FRAME_SAMPLES, Pcm.FRAME_SAMPLES);
                long dueNs = startNs + (i + 1) * Pcm.FRAME_NS;
                while (System.nanoTime() - dueNs < 0) LockSupport.parkNanos(dueNs - System.nanoTime());
                Channels.newChannel(microphone).write(frame);
                microphone.flush();
            }
            microphone.close();
            TimeUnit.SECONDS.sleep(1);
        }
        Recording.Delays delays =
                speaker.recording().delaysAfter(new Recording(near.speech, startNs), WORKED_OFF_AFTER_S, seconds - 1);
        if (delays.found().count() == 0) throw new IOException("GStreamer has played none of the speech.");
        return new Run(delays, Math.max(0, 100 - 100.0 * speaker.frames() / frames));
    }
}
