package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.TargetDataLine;

final class SoundCardMicrophone implements Microphone {
    /** Adds no delay, since it is emptied as it fills: it is how long the thread may be held up. */
    private static final int BUFFER_BYTES = 500 * SoundCard.BYTES_PER_MS;

    private final byte[] bytes = new byte[2 * Pcm.FRAME_SAMPLES];
    private TargetDataLine line = open();

    SoundCardMicrophone() throws AudioException {}

    @Override
    public void start(long sinceNs) throws AudioException {
        if (!line.isOpen()) line = open();
        line.flush();
        line.start();
    }

    @Override
    public void read(short[] frame) throws AudioException {
        if (!SoundCard.await(line, bytes.length) || line.read(bytes, 0, bytes.length) < bytes.length) {
            line.close();
            throw SoundCard.stopped("microphone");
        }
        for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) frame[i] = (short) (bytes[2 * i + 1] << 8 | (bytes[2 * i] & 0xFF));
    }

    @Override
    public void stop() {
        line.stop();
        line.flush();
    }

    @Override
    public void close() {
        line.close();
    }

    private static TargetDataLine open() throws AudioException {
        try {
            TargetDataLine line = AudioSystem.getTargetDataLine(SoundCard.FORMAT);
            line.open(SoundCard.FORMAT, BUFFER_BYTES);
            return line;
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw SoundCard.missing("microphone", e);
        }
    }
}
