package io.talkaround.audio.playout;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.audio.wav.Wav;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlayoutTest {
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final List<String> recoveries = new CopyOnWriteArrayList<>();
    private final List<byte[]> frames = Sounds.encode(Sounds.sine(440, 8000, 8000), 2);
    private Playout playout;
    private Thread thread;

    @TempDir
    Path folder;

    PlayoutTest() throws AudioException {}

    private void start() {
        thread = new Thread(playout);
        thread.start();
    }

    @AfterEach
    void stop() throws InterruptedException {
        playout.shutdown();
        thread.join();
    }

    private void send(int from) {
        long nowNs = System.nanoTime();
        for (int i = 0; i < frames.size(); i++) {
            playout.play(7, 320 * (from + i), frames.get(i), frames.get(i).length, nowNs);
        }
    }

    private void awaitParked(long played) throws InterruptedException {
        Sounds.await("the frames", () -> playout.counters().get("played") == played);
        Sounds.await("the thread to park for good", () -> thread.getState() == Thread.State.WAITING);
    }

    @Test
    void aBurstAndItsReplayReachTheFile() throws Exception {
        Path file = folder.resolve("heard.wav");
        try (WavSpeaker speaker = WavSpeaker.create(file)) {
            playout = new Playout(speaker, faults::add, recoveries::add);
            assertThat(playout.replay()).isFalse();
            playout.play(7, 0, frames.get(0), 5, System.nanoTime());
            send(0);
            playout.endOfBurst(7);
            start();
            awaitParked(25);
            long burstEnd = file.toFile().length();
            assertThat(playout.replay()).isTrue();
            Sounds.await("the replay", () -> file.toFile().length() >= burstEnd + 25 * 640);
            awaitParked(25);
            stop();
        }
        short[] heard = Wav.read(file);
        short[] burst = Sounds.decode(frames);
        int first = Sounds.indexOf(burst, heard);
        assertThat(first).isNotNegative();
        heard[first + 4000]++;
        assertThat(Sounds.indexOf(burst, heard)).isGreaterThanOrEqualTo(first + burst.length);
        assertThat(playout.counters()).containsEntry("malformed", 1L);
        assertThat(faults).isEmpty();
    }

    @Test
    void shutdownPlaysOutWhatIsBufferedButNotForLong() throws Exception {
        playout = new Playout(WavSpeaker.discarding(), faults::add, recoveries::add);
        for (int i = 0; i < 16; i++) send(25 * i);
        playout.shutdown();
        start();
        stop();
        assertThat(playout.counters().get("played")).isBetween(2L, 200L);
    }

    /** Plays as fast as it is fed, while {@code working}. */
    private static final class Unpaced implements Speaker {
        final ReentrantLock turn = new ReentrantLock();
        volatile boolean working = true;
        volatile int played;

        @Override
        @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
        public long play(short[] frame, int samples) throws AudioException {
            if (!working) throw new AudioException("Unplugged.");
            turn.lock();
            try {
                played++;
            } finally {
                turn.unlock();
            }
            return System.nanoTime();
        }

        @Override
        public void rest() {}

        @Override
        public void close() {}
    }

    @Test
    void aFailedSpeakerIsReportedOnceAndUsedAgainWhenItReturns() throws Exception {
        Unpaced speaker = new Unpaced();
        speaker.working = false;
        playout = new Playout(speaker, faults::add, recoveries::add);
        send(0);
        start();
        Sounds.await("the burst", () -> playout.counters().get("played") == 25);
        assertThat(recoveries).isEmpty();
        speaker.working = true;
        Sounds.await("its return, unasked", () -> !recoveries.isEmpty());
        assertThat(faults).containsExactly("Unplugged.");
        assertThat(recoveries).containsExactly("The speaker works again.");
        playout.tone(Tone.GRANTED);
        Sounds.await("the tone", () -> speaker.played >= 4);
    }

    @Test
    void aReplayCanBeStopped() throws Exception {
        Unpaced speaker = new Unpaced();
        playout = new Playout(speaker, faults::add, recoveries::add);
        send(0);
        playout.endOfBurst(7);
        start();
        awaitParked(25);
        int live = speaker.played;
        speaker.turn.lock();
        try {
            assertThat(playout.replay()).isTrue();
            Sounds.await("the replay", speaker.turn::hasQueuedThreads);
            playout.setMicrophoneOpen(true);
        } finally {
            speaker.turn.unlock();
        }
        Sounds.await("its first frame", () -> speaker.played > live);
        awaitParked(25);
        assertThat(speaker.played).isEqualTo(live + 1);
    }

    @Test
    void aGrantedToneThatHasWaitedTooLongIsLeftOut() throws Exception {
        Unpaced speaker = new Unpaced();
        playout = new Playout(speaker, faults::add, recoveries::add);
        playout.tone(Tone.GRANTED);
        Thread.sleep(550);
        start();
        awaitParked(0);

        assertThat(speaker.played).isZero();
    }

    @Test
    void neitherThreadAllocatesOnceWarm() throws Exception {
        try (WavSpeaker speaker = WavSpeaker.create(folder.resolve("heard.wav"))) {
            playout = new Playout(speaker, faults::add, recoveries::add);
            start();
            long byCore = 0;
            long byPlayout = 0;
            for (int round = 0; round < 2; round++) { // The last is the one that counts.
                long playoutBefore = Sounds.allocatedBy(thread);
                long before = Sounds.allocatedBy(Thread.currentThread());
                send(52 * round);
                send(52 * round + 27);
                playout.tone(Tone.GRANTED);
                byCore = Sounds.allocatedBy(Thread.currentThread()) - before;
                awaitParked(50L * (round + 1));
                byPlayout = Sounds.allocatedBy(thread) - playoutBefore;
            }
            stop();
            // The smallest object is 16 bytes, so one for each of the 50 frames would be 800.
            assertThat(byCore).isLessThan(400);
            assertThat(byPlayout).isLessThan(400);
        }
    }
}
