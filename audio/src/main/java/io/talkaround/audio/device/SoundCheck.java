package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Listens to the room, and then plays two notes and listens for them. It takes about three seconds. */
public final class SoundCheck {
    private static final List<Integer> NOTES_HZ = List.of(1000, 1500);
    private static final int AMPLITUDE = 8000;
    // In frames. A codec thumps as it powers up, and the notes come back late by the buffers of both devices.
    private static final int SETTLE = 15, ROOM = 40, NOTE = 30, TAIL = 40, ENOUGH = 8;

    public interface Opening<T> {
        T open() throws AudioException;
    }

    private final List<short[]> heard = new ArrayList<>();
    private @Nullable String microphoneTrouble;
    private @Nullable String speakerTrouble;

    /** One device that fails does not keep the other from being tried. */
    public SoundCheck(Opening<Microphone> microphone, Opening<Speaker> speaker) {
        try (Microphone ear = microphone.open()) {
            ear.start(System.nanoTime());
            listen(ear, SETTLE + ROOM);
            play(speaker, ear);
            listen(ear, TAIL);
        } catch (AudioException trouble) {
            microphoneTrouble = trouble.getMessage();
            if (heard.isEmpty()) play(speaker, null);
        }
    }

    private void play(Opening<Speaker> speaker, @Nullable Microphone ear) {
        try (Speaker mouth = speaker.open()) {
            short[] frame = new short[Pcm.FRAME_SAMPLES];
            for (int hertz : NOTES_HZ) {
                for (int i = 0; i < frame.length; i++)
                    frame[i] = (short) (AMPLITUDE * Math.sin(2 * Math.PI * hertz * i / Pcm.RATE));
                for (int i = 0; i < NOTE; i++) {
                    mouth.play(frame, frame.length);
                    if (ear != null) listen(ear, 1);
                }
            }
            mouth.rest();
        } catch (AudioException trouble) {
            speakerTrouble = trouble.getMessage();
        }
    }

    private void listen(Microphone ear, int frames) {
        try {
            for (int i = 0; i < frames && microphoneTrouble == null; i++) {
                short[] frame = new short[Pcm.FRAME_SAMPLES];
                ear.read(frame);
                heard.add(frame);
            }
        } catch (AudioException trouble) {
            microphoneTrouble = trouble.getMessage();
        }
    }

    public @Nullable String microphoneTrouble() {
        return microphoneTrouble;
    }

    public @Nullable String speakerTrouble() {
        return speakerTrouble;
    }

    /** Before the notes. */
    public Hearing room() {
        return part(SETTLE, SETTLE + ROOM);
    }

    public Hearing all() {
        return part(SETTLE, heard.size());
    }

    /** Whether the microphone picked up both notes, and neither was in the room before. */
    public boolean notesCameBack() {
        Hearing after = part(SETTLE + ROOM, heard.size());
        return NOTES_HZ.stream()
                .allMatch(hertz -> after.framesWith(hertz) >= ENOUGH && room().framesWith(hertz) < ENOUGH / 2);
    }

    private Hearing part(int from, int to) {
        return new Hearing(heard.subList(Math.min(from, heard.size()), Math.min(to, heard.size())));
    }
}
