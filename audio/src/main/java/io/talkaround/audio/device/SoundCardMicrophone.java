package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import javax.sound.sampled.TargetDataLine;

final class SoundCardMicrophone implements Microphone {
    /** Adds no delay, since it is emptied as it fills: it is how long the thread may be held up. */
    private static final long BUFFER_NS = 500_000_000;

    private final SoundCard card;
    private final CardMixer mixer;
    private final CardFormat format;
    private TargetDataLine line;
    private boolean rested;

    SoundCardMicrophone(SoundCard card, CardMixer mixer) throws AudioException {
        this.card = card;
        this.mixer = mixer;
        line = card.openInput(BUFFER_NS, mixer);
        format = CardFormat.from(card);
    }

    @Override
    public void start(long sinceNs) throws AudioException {
        rested = line.isOpen();
        if (!rested) line = card.openInput(BUFFER_NS, mixer);
        format.forget();
        line.flush();
        line.start();
    }

    @Override
    public void read(short[] frame) throws AudioException {
        int length = format.frameBytes();
        while (!card.await(line, length) || line.read(format.bytes, 0, length) < length) {
            line.close();
            if (!rested) throw card.stopped("microphone");
            start(System.nanoTime()); // The device went away unnoticed, and may be back by now.
        }
        rested = false;
        format.unpack(frame);
    }

    @Override
    public void stop() {
        line.stop();
        line.flush();
    }

    @Override
    public void close() {
        line.close();
        format.close();
    }
}
