package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/**
 * One device of a sound card, through javax.sound. It is opened at once and held open, so that a missing one is named
 * at boot, and javax.sound's event thread starts then and no later.
 *
 * @param rate one of {@link #RATES}
 * @param buffer how much sound a speaker keeps queued
 */
public record SoundCard(CardName name, int rate, int channels, Duration buffer) {
    /** Each has a whole number of samples in a frame. */
    public static final List<Integer> RATES = List.of(8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000);

    public static final SoundCard DEFAULT = new SoundCard(CardName.DEFAULT, Pcm.RATE, 1, Duration.ofMillis(60));

    private static final long SECOND_NS = 1_000_000_000;
    private static final long DEAD_AFTER_NS = 2 * SECOND_NS;
    private static final long SHORTEST_WAIT_NS = 2_000_000;

    public Microphone microphone(CardMixer mixer) throws AudioException {
        return new SoundCardMicrophone(this, mixer);
    }

    public Speaker speaker(CardMixer mixer) throws AudioException {
        return new SoundCardSpeaker(this, mixer);
    }

    /** Such as: "Headset" at 48000 Hz with 2 channels. */
    public String describe() {
        return name + " at " + rate + " Hz with " + channels + (channels == 1 ? " channel" : " channels");
    }

    int bytesIn(long ns) {
        return (int) (ns * rate / SECOND_NS) * 2 * channels;
    }

    long nsOf(int bytes) {
        return bytes * SECOND_NS / (2L * channels * rate);
    }

    TargetDataLine openInput(long bufferNs, CardMixer mixer) throws AudioException {
        try {
            return Mixers.open(
                    name, TargetDataLine.class, "microphone", mixer, line -> line.open(format(), bytesIn(bufferNs)));
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw refused("microphone", e);
        }
    }

    SourceDataLine openOutput(long bufferNs, CardMixer mixer) throws AudioException {
        try {
            return Mixers.open(name, SourceDataLine.class, "speaker", mixer, line -> {
                line.open(format(), bytesIn(bufferNs));
                line.start();
            });
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw refused("speaker", e);
        }
    }

    /** Whether the line came to have so many bytes, or room for them. Its own calls would wait for ever on a dead one. */
    boolean await(DataLine line, int bytes) {
        long waitedNs = 0; // Not by the clock: a process that has stood still is no dead device.
        for (int missing = bytes - line.available(); missing > 0; missing = bytes - line.available()) {
            if (waitedNs > DEAD_AFTER_NS) return false;
            long sinceNs = System.nanoTime();
            LockSupport.parkNanos(Math.max(SHORTEST_WAIT_NS, nsOf(missing)));
            waitedNs += Math.min(System.nanoTime() - sinceNs, DEAD_AFTER_NS / 4);
        }
        return true;
    }

    AudioException stopped(String part) {
        return new AudioException("The " + part + " " + name + " has stopped working. Check its connection.");
    }

    private AudioFormat format() {
        return new AudioFormat(rate, 16, channels, true, false);
    }

    private AudioException refused(String part, Exception cause) {
        return new AudioException(
                "The " + part + " " + describe() + " does not open. Check that no other program holds it, and the rate"
                        + " and channels under [sound] in the board file.",
                cause);
    }
}
