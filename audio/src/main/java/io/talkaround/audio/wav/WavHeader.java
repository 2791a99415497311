package io.talkaround.audio.wav;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.audio.AudioException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Where a WAV file's samples lie and how they are coded. A block is one sample of every channel. */
record WavHeader(int coding, int channels, int rate, int sampleBytes, long dataAt, long blocks) {
    static final int INTEGER = 1;
    static final int FLOAT = 3;
    static final int A_LAW = 6;
    static final int MU_LAW = 7;

    private static final int EXTENSIBLE = 0xFFFE;
    private static final int FORMAT_BYTES = 16;
    private static final int SUBFORMAT_AT = 24;
    private static final int MAX_CHUNKS = 1000;
    private static final int MAX_CHANNELS = 8;
    private static final int MIN_RATE = 8000;
    private static final int MAX_RATE = 192_000;

    /** A program that writes to a pipe cannot know the length, and puts zero or at least this. */
    private static final long UNKNOWN_LENGTH = 0x7F00_0000;

    int blockBytes() {
        return channels * sampleBytes;
    }

    static WavHeader read(Path path, RandomAccessFile file) throws IOException, AudioException {
        long size = file.length();
        if (size == 0) throw new AudioException(path + " is empty. Give a WAV file that holds sound.");
        ByteBuffer riff = bytesAt(file, 0, 12);
        if (riff.limit() == 12 && !tag(riff, 0).equals("RIFF") && tag(riff, 8).equals("WAVE")) {
            throw unsupported(path, "is a variant of WAV, such as RIFX or RF64, and only RIFF is read");
        }
        if (riff.limit() < 12 || !tag(riff, 0).equals("RIFF") || !tag(riff, 8).equals("WAVE")) {
            throw unsupported(path, "is not a WAV file: it does not begin with RIFF and WAVE");
        }
        boolean sizeIsTrue = Integer.toUnsignedLong(riff.getInt(4)) + 8 == size;
        ByteBuffer format = null;
        long dataAt = 0;
        long dataBytes = 0;
        long at = 12;
        for (int chunks = 0; at + 8 <= size && (format == null || dataAt == 0); chunks++) {
            if (chunks == MAX_CHUNKS) throw damaged(path, "it has over " + MAX_CHUNKS + " chunks before its sound");
            ByteBuffer chunk = bytesAt(file, at, 8);
            long length = Integer.toUnsignedLong(chunk.getInt(4));
            at += 8;
            if (tag(chunk, 0).equals("fmt ")) {
                format = bytesAt(file, at, (int) Math.min(length, SUBFORMAT_AT + 2));
            } else if (tag(chunk, 0).equals("data")) {
                if (length >= UNKNOWN_LENGTH || (length == 0 && !sizeIsTrue)) length = size - at;
                dataAt = at;
                dataBytes = length;
            }
            at += length + (length & 1);
        }
        if (format == null || format.limit() < FORMAT_BYTES) throw damaged(path, "it has no whole fmt chunk");
        if (dataAt == 0) throw damaged(path, "it has no data chunk");
        long present = Math.min(dataBytes, size - dataAt);
        WavHeader header = of(path, format, dataAt, present);
        if (dataBytes - present > header.rate / 50L * header.blockBytes()) { // Over 20 ms.
            throw damaged(path, "it is cut short, with " + present + " of its " + dataBytes + " bytes of sound");
        }
        return header;
    }

    private static WavHeader of(Path path, ByteBuffer format, long dataAt, long dataBytes) throws AudioException {
        int coding = format.getChar(0);
        if (coding == EXTENSIBLE && format.limit() == SUBFORMAT_AT + 2) coding = format.getChar(SUBFORMAT_AT);
        int channels = format.getChar(2);
        long rate = Integer.toUnsignedLong(format.getInt(4));
        int blockBytes = format.getChar(12);
        int bits = format.getChar(14);
        boolean companded = (coding == A_LAW || coding == MU_LAW) && bits == 8 && blockBytes == channels;
        if (coding != INTEGER && coding != FLOAT && !companded) {
            throw unsupported(
                    path, "is compressed (WAV format " + coding + "), and only plain and G.711 samples are read");
        }
        if (channels < 1 || channels > MAX_CHANNELS) {
            throw unsupported(path, "has " + channels + " channels, and 1 to " + MAX_CHANNELS + " are read");
        }
        if (rate < MIN_RATE || rate > MAX_RATE) {
            throw unsupported(path, "is sampled at " + rate + " Hz, and " + MIN_RATE + " to " + MAX_RATE + " are read");
        }
        if (coding == FLOAT ? bits != 32 && bits != 64 : bits < 8 || bits > 32) {
            throw unsupported(path, "has " + bits + "-bit samples, and 8 to 32 bits, or 64-bit floats, are read");
        }
        int sampleBytes = blockBytes / channels;
        boolean fits = coding == FLOAT ? sampleBytes * 8 == bits : sampleBytes * 8 >= bits && sampleBytes <= 4;
        if (!fits || blockBytes % channels != 0) {
            throw damaged(path, channels + " samples of " + bits + " bits do not make " + blockBytes + " bytes");
        }
        long blocks = dataBytes / blockBytes;
        if (blocks == 0) throw new AudioException(path + " has a header but no sound. Give another WAV file.");
        if (blocks > Wav.MAX_LENGTH.toSeconds() * rate) {
            throw new AudioException(
                    path + " is longer than the limit of " + Wav.MAX_LENGTH.toMinutes() + " minutes. Shorten it.");
        }
        return new WavHeader(coding, channels, (int) rate, sampleBytes, dataAt, blocks);
    }

    private static ByteBuffer bytesAt(RandomAccessFile file, long at, int most) throws IOException {
        byte[] bytes = new byte[(int) Math.min(most, file.length() - at)];
        file.seek(at);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static String tag(ByteBuffer bytes, int at) {
        byte[] tag = new byte[4];
        bytes.get(at, tag);
        return new String(tag, ISO_8859_1);
    }

    private static AudioException unsupported(Path path, String what) {
        return new AudioException(
                path + " " + what + ". Convert it, for example with: sox FILE -r 16000 -c 1 -b 16 -e signed new.wav");
    }

    private static AudioException damaged(Path path, String why) {
        return new AudioException(path + " is a damaged WAV file: " + why + ". Copy or record it again.");
    }
}
