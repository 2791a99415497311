package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;

/**
 * Keeps a cushion of sound queued in the card. The pace comes from the system clock, which is smoother than the card's
 * reports, and is nudged to follow the card's own.
 */
final class SoundCardSpeaker implements Speaker {
    private static final int CUSHION_BYTES = 60 * SoundCard.BYTES_PER_MS;
    private static final int LEEWAY_BYTES = 30 * SoundCard.BYTES_PER_MS;
    private static final int BUFFER_BYTES = 200 * SoundCard.BYTES_PER_MS;
    private static final long CUSHION_NS = CUSHION_BYTES / 2 * Pcm.SAMPLE_NS;
    private static final long NUDGE_NS = Pcm.FRAME_NS / 100;

    private final byte[] bytes = new byte[2 * Pcm.FRAME_SAMPLES];
    private final byte[] silence = new byte[CUSHION_BYTES];
    private final SampleClock clock = new SampleClock();
    private SourceDataLine line = open();
    private boolean playing;

    SoundCardSpeaker() throws AudioException {}

    @Override
    public long play(short[] frame, int samples) throws AudioException {
        boolean rested = !playing && line.isOpen();
        try {
            queue(frame, samples);
        } catch (AudioException e) {
            if (!rested) throw e;
            queue(frame, samples); // The device went away unnoticed, and may be back by now.
        }
        return clock.await(samples);
    }

    private void queue(short[] frame, int samples) throws AudioException {
        if (!line.isOpen()) line = open();
        int queued = Math.max(0, line.getBufferSize() - line.available());
        if (!playing || System.nanoTime() - clock.dueNs() > CUSHION_NS) {
            if (queued < CUSHION_BYTES) write(silence, CUSHION_BYTES - queued);
            clock.set(System.nanoTime());
            playing = true;
        } else if (Math.abs(queued - CUSHION_BYTES) > LEEWAY_BYTES) {
            clock.set(clock.dueNs() + (queued > CUSHION_BYTES ? NUDGE_NS : -NUDGE_NS));
        }
        Pcm.toBytes(frame, 0, samples, bytes);
        write(bytes, 2 * samples);
    }

    @Override
    public void rest() {
        playing = false;
    }

    @Override
    public void close() {
        if (line.isOpen()) SoundCard.await(line, line.getBufferSize() - bytes.length);
        line.close();
    }

    private void write(byte[] sound, int length) throws AudioException {
        if (SoundCard.await(line, length) && line.write(sound, 0, length) == length) return;
        line.close();
        playing = false;
        throw SoundCard.stopped("speaker");
    }

    private static SourceDataLine open() throws AudioException {
        try {
            SourceDataLine line = AudioSystem.getSourceDataLine(SoundCard.FORMAT);
            line.open(SoundCard.FORMAT, BUFFER_BYTES);
            line.start();
            return line;
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw SoundCard.missing("speaker", e);
        }
    }
}
