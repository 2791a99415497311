package io.talkaround.audio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.management.ThreadMXBean;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;

/** Test sounds, measurements of them, and the outside tools that make and check them. */
public final class Sounds {
    public static final String RAW = "-t raw -r 16000 -c 1 -b 16 -e signed";

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private Sounds() {}

    /** Runs a shell command, which must succeed, and returns its output. */
    public static byte[] shell(Path folder, String command) {
        try {
            Process process = new ProcessBuilder("bash", "-o", "pipefail", "-c", command)
                    .directory(folder.toFile())
                    .start();
            byte[] output = process.getInputStream().readAllBytes();
            String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as("%s: %s", command, errors).isZero();
            return output;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(command, e);
        }
    }

    /** Two sentences with a pause between. It starts and ends in the middle of a sound, as hasty users do. */
    public static short[] speech() {
        return samples(shell(
                Path.of("."),
                "espeak-ng --stdout 'Attack team, stop at the back stairs. Six people found, fetch the pump' | sox -D -"
                        + " " + RAW + " - gain -3 silence 1 1 1% reverse silence 1 1 1% reverse"));
    }

    public static short[] samples(byte[] raw) {
        short[] samples = new short[raw.length / 2];
        ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
        return samples;
    }

    public static short[] sine(int hz, int peak, int samples) {
        short[] sine = new short[samples];
        for (int i = 0; i < samples; i++) sine[i] = (short) (peak * Math.sin(2 * Math.PI * hz * i / Pcm.RATE));
        return sine;
    }

    public static short[] withNoise(short[] sound, double rms) {
        Random random = new Random(1);
        short[] noisy = new short[sound.length];
        for (int i = 0; i < noisy.length; i++) noisy[i] = Pcm.saturate(sound[i] + (int) (rms * random.nextGaussian()));
        return noisy;
    }

    public static short[] scaled(short[] sound, double gain) {
        short[] scaled = new short[sound.length];
        for (int i = 0; i < scaled.length; i++) scaled[i] = Pcm.saturate((int) (sound[i] * gain));
        return scaled;
    }

    public static short[] join(short[]... parts) {
        short[] whole = new short[Arrays.stream(parts).mapToInt(p -> p.length).sum()];
        int at = 0;
        for (short[] part : parts) {
            System.arraycopy(part, 0, whole, at, part.length);
            at += part.length;
        }
        return whole;
    }

    /** The last frame is filled up with silence. */
    public static List<short[]> frames(short[] sound) {
        List<short[]> frames = new ArrayList<>();
        for (int at = 0; at < sound.length; at += 320) frames.add(Arrays.copyOfRange(sound, at, at + 320));
        return frames;
    }

    public static List<byte[]> encode(short[] sound, int mode) throws AudioException {
        List<byte[]> coded = new ArrayList<>();
        byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
        try (AmrWbEncoder encoder = new AmrWbEncoder()) {
            for (short[] pcm : frames(sound)) coded.add(Arrays.copyOf(frame, encoder.encode(mode, pcm, frame)));
        }
        return coded;
    }

    public static short[] decode(List<byte[]> coded) throws AudioException {
        short[][] frames = new short[coded.size()][320];
        try (AmrWbDecoder decoder = new AmrWbDecoder()) {
            for (int i = 0; i < frames.length; i++) decoder.decode(coded.get(i), coded.get(i).length, frames[i]);
        }
        return join(frames);
    }

    /** With discontinuous transmission, as other vendors' radios send: SID and NO_DATA frames stand for silence. */
    public static List<byte[]> encodeWithDtx(short[] sound) {
        NativeLibrary library = NativeLibrary.getInstance("libvo-amrwbenc.so.0");
        Pointer state = library.getFunction("E_IF_init").invokePointer(new Object[0]);
        List<byte[]> coded = new ArrayList<>();
        byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
        for (short[] pcm : frames(sound)) {
            int length = library.getFunction("E_IF_encode").invokeInt(new Object[] {state, 2, pcm, frame, 1});
            coded.add(Arrays.copyOf(frame, length));
        }
        library.getFunction("E_IF_exit").invokeVoid(new Object[] {state});
        return coded;
    }

    public static double rms(short[] sound, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) sum += sound[i] * sound[i];
        return Math.sqrt(sum / (to - from));
    }

    public static double rms(short[] sound) {
        return rms(sound, 0, sound.length);
    }

    public static double decibels(double ratio) {
        return 20 * Math.log10(ratio);
    }

    /** The normalised correlation of {@code part} with {@code whole} from {@code at} on. */
    public static double likeness(short[] part, short[] whole, int at) {
        double product = 0;
        for (int i = 0; i < part.length; i++) product += part[i] * whole[at + i];
        return product / part.length / (rms(part) * rms(whole, at, at + part.length) + 1e-9);
    }

    /** Where {@code part} lies in {@code whole}, sample for sample, or -1. */
    public static int indexOf(short[] part, short[] whole) {
        for (int at = 0; at + part.length <= whole.length; at++) {
            if (Arrays.equals(part, 0, part.length, whole, at, at + part.length)) return at;
        }
        return -1;
    }

    public static long allocatedBy(Thread thread) {
        return THREADS.getThreadAllocatedBytes(thread.getId());
    }

    public static void await(String what, BooleanSupplier condition) throws InterruptedException {
        long sinceNs = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - sinceNs > 30_000_000_000L) throw new AssertionError("Still waiting for " + what);
            Thread.sleep(5);
        }
    }
}
