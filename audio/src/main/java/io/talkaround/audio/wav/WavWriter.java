package io.talkaround.audio.wav;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Writes a 16 kHz mono 16-bit WAV file. Samples that are skipped over are silence, and cost no time to write. */
public final class WavWriter implements AutoCloseable {
    private static final int HEADER_BYTES = 44;

    /** RIFF lengths have 32 bits, which is 37 hours. */
    public static final long MAX_SAMPLES = (0xFFFF_FFFFL - HEADER_BYTES) / 2;

    private final Path path;
    private final RandomAccessFile file;
    private final byte[] header = new byte[HEADER_BYTES];
    private final ByteBuffer headerView = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
    private final byte[] bytes = new byte[2 * Pcm.FRAME_SAMPLES];
    private long samples;

    /** Creates the file, or empties it. */
    public WavWriter(Path path) throws AudioException {
        this.path = path;
        headerView.put("RIFF....WAVEfmt ".getBytes(US_ASCII)).putInt(16);
        headerView.putShort((short) 1).putShort((short) 1); // Integer samples, one channel.
        headerView.putInt(Pcm.RATE).putInt(2 * Pcm.RATE).putShort((short) 2).putShort((short) 16);
        headerView.put("data".getBytes(US_ASCII));
        try {
            file = new RandomAccessFile(path.toFile(), "rw");
        } catch (IOException e) {
            throw unwritable(e);
        }
        try {
            if (file.length() > 0) file.setLength(0);
            writeHeader();
        } catch (IOException e) {
            try {
                file.close();
            } catch (IOException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw unwritable(e);
        }
    }

    /** The length so far. */
    public long samples() {
        return samples;
    }

    /** Writes {@code count} samples, the first at {@code position} samples from the start. */
    public void write(long position, short[] pcm, int count) throws AudioException {
        if (position + count > MAX_SAMPLES) {
            throw new AudioException(path + " has reached the 4 GiB that a WAV file can hold, and nothing more is"
                    + " recorded. Start again with a new file.");
        }
        try {
            file.seek(HEADER_BYTES + 2 * position);
            for (int done = 0; done < count; ) {
                int part = Math.min(count - done, Pcm.FRAME_SAMPLES);
                Pcm.toBytes(pcm, done, part, bytes);
                file.write(bytes, 0, 2 * part);
                done += part;
                samples = Math.max(samples, position + done);
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Makes the file valid as it stands. */
    public void flush() throws AudioException {
        try {
            writeHeader();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    @Override
    public void close() throws AudioException {
        try (file) {
            writeHeader();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private void writeHeader() throws IOException {
        headerView.putInt(4, (int) (HEADER_BYTES - 8 + 2 * samples)).putInt(HEADER_BYTES - 4, (int) (2 * samples));
        file.seek(0);
        file.write(header);
    }

    private AudioException unwritable(IOException e) {
        return new AudioException(
                path + " cannot be written: " + Wav.reason(e)
                        + ". It has to be an ordinary file, in a writable folder on a disk with room.",
                e);
    }
}
