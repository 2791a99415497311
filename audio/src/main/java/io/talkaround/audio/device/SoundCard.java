package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.util.concurrent.locks.LockSupport;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;

/**
 * The system's default sound devices, through javax.sound. Each is opened at once and held open, so that a missing one
 * is named at boot, and javax.sound's event thread starts then and no later.
 */
public final class SoundCard {
    static final AudioFormat FORMAT = new AudioFormat(Pcm.RATE, 16, 1, true, false);
    static final int BYTES_PER_MS = 2 * Pcm.RATE / 1000;

    private static final long DEAD_AFTER_NS = 2_000_000_000L;
    private static final long SHORTEST_WAIT_NS = 2_000_000;

    private SoundCard() {}

    public static Microphone microphone() throws AudioException {
        return new SoundCardMicrophone();
    }

    public static Speaker speaker() throws AudioException {
        return new SoundCardSpeaker();
    }

    /** Whether the line came to have so many bytes, or room for them. Its own calls would wait for ever on a dead one. */
    static boolean await(DataLine line, int bytes) {
        long sinceNs = System.nanoTime();
        for (int missing = bytes - line.available(); missing > 0; missing = bytes - line.available()) {
            if (System.nanoTime() - sinceNs > DEAD_AFTER_NS) return false;
            LockSupport.parkNanos(Math.max(SHORTEST_WAIT_NS, missing * Pcm.SAMPLE_NS / 2));
        }
        return true;
    }

    static AudioException missing(String device, Exception cause) {
        return new AudioException(
                "No " + device + " could be opened at 16 kHz mono. Connect one, make it the system's default, and check"
                        + " that this user may use it and that no other program holds it.",
                cause);
    }

    static AudioException stopped(String device) {
        return new AudioException(
                "The " + device + " has stopped working. Check its connection; it is opened again at its next use.");
    }
}
