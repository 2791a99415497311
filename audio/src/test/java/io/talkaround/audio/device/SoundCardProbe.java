package io.talkaround.audio.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.wav.Wav;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import javax.sound.sampled.AudioSystem;

/** Works the sound card by commands, in a process of its own because ALSA is configured by the environment. */
final class SoundCardProbe {
    private static final CardMixer UNTOUCHED = new CardMixer(List.of(), System.out::println);

    private SoundCardProbe() {}

    public static void main(String[] arguments) throws IOException {
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        try (Microphone microphone = SoundCard.DEFAULT.microphone(UNTOUCHED);
                Speaker speaker = SoundCard.DEFAULT.speaker(UNTOUCHED)) {
            long threads = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
            System.out.println("ready");
            for (String command = commands.readLine(); command != null; command = commands.readLine()) {
                if (command.equals("relist")) {
                    System.out.println(listsAnew() ? "anew" : "stale");
                    continue;
                }
                try {
                    if (command.equals("play")) play(speaker);
                    else record(microphone);
                    long started = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - threads;
                    System.out.println(started == 0 ? "done" : "a thread started");
                } catch (AudioException e) {
                    System.out.println(e.getMessage());
                }
            }
        } catch (AudioException e) {
            System.out.println(e.getMessage());
        }
    }

    private static boolean listsAnew() throws AudioException {
        List<Object> before = List.of((Object[]) AudioSystem.getMixerInfo());
        SoundCard.DEFAULT.speaker(UNTOUCHED).close();
        return !before.equals(List.of(AudioSystem.getMixerInfo()));
    }

    private static void play(Speaker speaker) throws AudioException {
        for (short[] frame : Sounds.frames(Sounds.sine(500, 8000, 16_000))) speaker.play(frame, frame.length);
        speaker.rest();
    }

    private static void record(Microphone microphone) throws AudioException {
        short[][] frames = new short[50][320];
        try {
            microphone.start(System.nanoTime());
            for (short[] frame : frames) microphone.read(frame);
        } finally {
            microphone.stop();
        }
        Wav.write(Path.of("recorded.wav"), Sounds.join(frames));
    }
}
