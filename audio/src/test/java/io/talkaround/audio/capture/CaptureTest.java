package io.talkaround.audio.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.WavMicrophone;
import io.talkaround.audio.wav.Wav;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureTest {
    private static final short[] TONE = Sounds.sine(440, 8000, 16_000 * 20);

    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final List<String> recoveries = new CopyOnWriteArrayList<>();
    private final Semaphore woken = new Semaphore(0);
    private Capture capture;
    private Thread thread;

    @TempDir
    Path folder;

    private Microphone hearing(short[] sound) throws AudioException {
        Wav.write(folder.resolve("mic.wav"), sound);
        return WavMicrophone.open(folder.resolve("mic.wav"));
    }

    private void start(Microphone microphone, boolean processed) throws AudioException {
        capture = new Capture(microphone, processed, processed, woken::release, faults::add, recoveries::add);
        thread = new Thread(capture);
        thread.start();
    }

    @AfterEach
    void stop() throws InterruptedException {
        capture.shutdown();
        thread.join();
    }

    private List<byte[]> takeBurst(int burst) throws InterruptedException {
        List<byte[]> frames = new ArrayList<>();
        for (boolean last = false; !last; capture.frames().release()) {
            woken.acquire();
            CapturedFrame frame = capture.frames().peek();
            assertThat(frame.burst).isEqualTo(burst);
            frames.add(Arrays.copyOf(frame.bytes, frame.length));
            last = frame.last;
        }
        return frames;
    }

    @Test
    void aBurstHoldsAllFromThePressToTheReleaseAndNoMore() throws Exception {
        start(hearing(TONE), true);
        for (int burst = 0; burst < 4; burst++) {
            long beforeOpenNs = System.nanoTime();
            capture.open(burst, 8);
            long afterOpenNs = System.nanoTime();
            Thread.sleep(100 + 5 * burst);
            int least = (int) ((System.nanoTime() - afterOpenNs) / 62_500);
            capture.close();
            int most = (int) ((System.nanoTime() - beforeOpenNs) / 62_500);

            short[] heard = Sounds.decode(takeBurst(burst));
            int delay = 160 + 95;
            assertThat(heard.length).isBetween(least + delay, most + delay + 321);
            assertThat(Sounds.rms(heard, delay, delay + 320)).isGreaterThan(1000);
            assertThat(Sounds.rms(heard, least + delay - 80, least + delay)).isGreaterThan(1000);
        }
        Sounds.await("the thread to park", () -> thread.getState() == Thread.State.WAITING);
        assertThat(capture.frames().peek()).isNull();
    }

    @Test
    void openingAgainEndsOneBurstAndLeaksNothingIntoTheNext() throws Exception {
        start(hearing(Sounds.join(new short[960], TONE)), true);
        capture.open(1, 2);
        Sounds.await("the tone", () -> woken.availablePermits() > 8);
        capture.open(2, 2);
        Thread.sleep(60);
        capture.close();
        assertThat(Sounds.rms(Sounds.decode(takeBurst(1)))).isGreaterThan(1000);
        assertThat(takeBurst(2)).startsWith(Sounds.encode(new short[640], 2).toArray(byte[][]::new));
    }

    @Test
    void theModeChangesWithinABurstAndShutdownEndsIt() throws Exception {
        start(WavMicrophone.silent(), false);
        capture.open(1, 0);
        Sounds.await("a frame", () -> woken.availablePermits() > 0);
        assertThat(capture.frames().peek().pause).isTrue();
        capture.setMode(8);
        capture.shutdown();
        assertThat(takeBurst(1))
                .extracting(frame -> frame.length)
                .startsWith(18)
                .endsWith(61);
    }

    @Test
    void aFailedMicrophoneEndsTheBurstAndIsTriedAgain() throws Exception {
        start(hearing(TONE), false);
        Wav.write(folder.resolve("mic.wav"), new short[700]);
        capture.open(1, 2);
        assertThat(takeBurst(1)).extracting(frame -> frame.length).containsExactly(33, 33, 0);
        assertThat(faults).singleElement().asString().contains("mic.wav cannot be read");
        Wav.write(folder.resolve("mic.wav"), TONE);
        capture.open(2, 2);
        Thread.sleep(50);
        capture.close();
        assertThat(Sounds.rms(Sounds.decode(takeBurst(2)))).isGreaterThan(1000);
        assertThat(recoveries).containsExactly("The microphone works again.");
    }

    /** Has heard any amount of sound already. */
    private static final class Unpaced implements Microphone {
        @Override
        public void start(long sinceNs) {}

        @Override
        public void read(short[] frame) {
            System.arraycopy(TONE, 0, frame, 0, frame.length);
        }

        @Override
        public void stop() {}

        @Override
        public void close() {}
    }

    @Test
    void aFullRingDropsFramesButNeverTheLast() throws Exception {
        start(new Unpaced(), false);
        capture.open(1, 0);
        Sounds.await("a drop", () -> capture.frames().dropped() > 0);
        capture.close();
        Sounds.await("the last frame to wait", () -> thread.getState() == Thread.State.TIMED_WAITING);
        assertThat(takeBurst(1)).hasSize(256 + 1);
    }

    @Test
    void nothingIsAllocatedForAFrame() throws Exception {
        start(hearing(TONE), true);
        capture.open(1, 8);
        Sounds.await("warmth", () -> woken.availablePermits() > 10);
        long before = Sounds.allocatedBy(thread);
        int from = woken.availablePermits();
        Sounds.await("100 frames", () -> woken.availablePermits() > from + 100);
        assertThat(Sounds.allocatedBy(thread) - before)
                .as("an object a frame would be 1600")
                .isLessThan(400);
    }
}
