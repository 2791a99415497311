package io.talkaround.audio.wav;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.dsp.Resampler;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Streams a WAV file as 16 kHz mono, holding a little of it at a time. Reading allocates nothing. */
public final class WavReader implements AutoCloseable {
    private static final int READ_AHEAD_BYTES = 16 << 10;

    private final Path path;
    private final RandomAccessFile file;
    private final WavHeader header;
    private final @Nullable Resampler resampler;
    private final byte[] raw;
    private final ByteBuffer rawView;
    private final short[] mono;
    private final short[] ready;
    private int rawAt;
    private int rawEnd;
    private int readyAt;
    private int readyEnd;
    private long blocksRead;
    private long samplesRead;

    public static WavReader open(Path path) throws AudioException {
        if (!Files.isRegularFile(path)) {
            String what = Files.exists(path) ? " is a folder, pipe or device." : " does not exist.";
            throw new AudioException(path + what + " Give the path of a WAV file.");
        }
        try {
            RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
            try {
                return new WavReader(path, file, WavHeader.read(path, file));
            } catch (IOException | AudioException e) {
                file.close();
                throw e;
            }
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    private WavReader(Path path, RandomAccessFile file, WavHeader header) throws AudioException {
        this.path = path;
        this.file = file;
        this.header = header;
        resampler = header.rate() == Pcm.RATE ? null : new Resampler(header.rate());
        mono = new short[header.rate() / 50];
        int frameBytes = mono.length * header.blockBytes();
        raw = new byte[frameBytes * Math.max(1, READ_AHEAD_BYTES / frameBytes)];
        rawView = ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN);
        ready = resampler == null ? mono : new short[2 * Pcm.FRAME_SAMPLES];
    }

    /** The length of the whole file, in samples at 16 kHz. */
    public int samples() {
        return (int) ((header.blocks() * Pcm.RATE + header.rate() - 1) / header.rate());
    }

    /** Fills {@code pcm}, with silence after the end of the file, and returns how many samples were the file's. */
    public int read(short[] pcm) throws AudioException {
        int wanted = (int) Math.min(pcm.length, samples() - samplesRead);
        for (int done = 0; done < wanted; ) {
            if (readyAt == readyEnd) refill();
            int count = Math.min(wanted - done, readyEnd - readyAt);
            System.arraycopy(ready, readyAt, pcm, done, count);
            readyAt += count;
            done += count;
        }
        Arrays.fill(pcm, wanted, pcm.length, (short) 0);
        samplesRead += wanted;
        return wanted;
    }

    public void rewind() {
        blocksRead = 0;
        samplesRead = 0;
        rawAt = rawEnd;
        readyAt = 0;
        readyEnd = 0;
        if (resampler != null) resampler.reset();
    }

    @Override
    public void close() throws AudioException {
        if (resampler != null) resampler.close();
        try {
            file.close();
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    private void refill() throws AudioException {
        int blocks = (int) Math.min(mono.length, header.blocks() - blocksRead);
        if (rawAt == rawEnd && blocks > 0) readAhead(blocks * header.blockBytes());
        int at = rawAt;
        rawAt += blocks * header.blockBytes();
        blocksRead += blocks;
        boolean plain = header.channels() == 1 && header.sampleBytes() == 2;
        for (int block = 0; plain && block < blocks; block++, at += 2)
            mono[block] = (short) (raw[at + 1] << 8 | (raw[at] & 0xFF));
        for (int block = 0; !plain && block < blocks; block++) {
            float sum = 0;
            for (int channel = 0; channel < header.channels(); channel++, at += header.sampleBytes()) sum += sample(at);
            mono[block] = Pcm.saturate(Math.round(sum / header.channels()));
        }
        // Pushes the end of the file through the filter, which a step to zero would set ringing.
        Arrays.fill(mono, blocks, mono.length, mono[blocks == 0 ? mono.length - 1 : blocks - 1]);
        readyAt = 0;
        readyEnd = resampler == null ? mono.length : resampler.process(mono, ready);
    }

    /** A file that has been cut short meanwhile fails only at the frame that it lacks. */
    private void readAhead(int frameBytes) throws AudioException {
        long from = header.dataAt() + blocksRead * header.blockBytes();
        try {
            long left = Math.min((header.blocks() - blocksRead) * header.blockBytes(), file.length() - from);
            int count = (int) Math.max(1, Math.min(raw.length, left) / frameBytes) * frameBytes;
            file.seek(from);
            file.readFully(raw, 0, count);
            rawAt = 0;
            rawEnd = count;
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    /** On the 16-bit scale. Integer samples are left-justified, and unsigned only at 8 bits. */
    private float sample(int at) {
        int bytes = header.sampleBytes();
        if (header.coding() == WavHeader.A_LAW) return G711.fromALaw(raw[at]);
        if (header.coding() == WavHeader.MU_LAW) return G711.fromMuLaw(raw[at]);
        if (header.coding() == WavHeader.FLOAT)
            return 32768 * (bytes == 4 ? rawView.getFloat(at) : (float) rawView.getDouble(at));
        if (bytes == 1) return ((raw[at] & 0xFF) - 128) << 8;
        int top = raw[at + bytes - 1] << 8 | (raw[at + bytes - 2] & 0xFF);
        return bytes == 2 ? top : top + (raw[at + bytes - 3] & 0xFF) / 256f;
    }

    private static AudioException unreadable(Path path, IOException e) {
        return new AudioException(
                path + " cannot be read: " + Wav.reason(e) + ". Check the file and its permissions.", e);
    }
}
