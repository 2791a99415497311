package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import javax.sound.sampled.SourceDataLine;

/** Begins each sound with a {@link Cushion} of silence, and keeps that much queued. */
final class SoundCardSpeaker implements Speaker {
    private final SoundCard card;
    private final CardMixer mixer;
    private final Cushion cushion;
    private final CardFormat format;
    private final byte[] silence;
    private final SampleClock clock = new SampleClock();
    private SourceDataLine line;
    private boolean playing;

    SoundCardSpeaker(SoundCard card, CardMixer mixer) throws AudioException {
        this.card = card;
        this.mixer = mixer;
        cushion = new Cushion(card.buffer().toNanos());
        silence = new byte[card.bytesIn(cushion.targetNs())];
        line = open();
        format = CardFormat.to(card);
    }

    @Override
    public long play(short[] frame, int samples) throws AudioException {
        boolean rested = !playing && line.isOpen();
        int length = format.pack(frame, samples);
        try {
            queue(length);
        } catch (AudioException e) {
            if (!rested) throw e;
            queue(length); // The device went away unnoticed, and may be back by now.
        }
        return clock.await(samples);
    }

    private void queue(int length) throws AudioException {
        if (!line.isOpen()) line = open();
        int queued = Math.max(0, line.getBufferSize() - line.available());
        if (!playing || System.nanoTime() - clock.dueNs() > cushion.targetNs()) {
            if (queued < silence.length) write(silence, card.bytesIn(card.nsOf(silence.length - queued)));
            clock.set(System.nanoTime());
            playing = true;
        } else {
            clock.set(clock.dueNs() + cushion.correctionNs(card.nsOf(queued)));
        }
        write(format.bytes, length);
    }

    @Override
    public void rest() {
        playing = false;
        format.forget();
    }

    @Override
    public void close() {
        if (line.isOpen()) card.await(line, line.getBufferSize() - format.frameBytes());
        line.close();
        format.close();
    }

    private void write(byte[] sound, int length) throws AudioException {
        if (card.await(line, length) && line.write(sound, 0, length) == length) return;
        line.close();
        playing = false;
        throw card.stopped("speaker");
    }

    private SourceDataLine open() throws AudioException {
        return card.openOutput(2 * cushion.targetNs() + 4 * Pcm.FRAME_NS, mixer);
    }
}
