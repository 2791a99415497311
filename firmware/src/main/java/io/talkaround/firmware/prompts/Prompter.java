package io.talkaround.firmware.prompts;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.playout.Prompt;
import io.talkaround.audio.synthesis.Flite;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.mmi.MmiEvent;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;

/**
 * The body of the prompts thread. It turns events into prompts, and while none waits it prepares the phrases that are
 * known ahead. The core only hands it events and passes its prompts on.
 */
public final class Prompter implements Runnable {
    private static final int MAX_WAITING = 64;

    /** About four minutes of speech. A phrase that finds no room is made each time that it is needed. */
    private static final int KEPT_BYTES = 512 << 10;

    private record Cue(String event, Map<String, String> members, int presses) {}

    private final BlockingQueue<Cue> cues = new ArrayBlockingQueue<>(MAX_WAITING);
    private final Map<String, byte[]> prepared = new HashMap<>();
    private final Set<String> known = new LinkedHashSet<>();
    private final Flite engine = new Flite();
    private final Codeplug codeplug;
    private final Consumer<Runnable> core;
    private final Consumer<String> fault;
    private final Consumer<String> recovered;
    private final Consumer<Prompt> speaker;
    private int preparedBytes;
    private boolean failing;
    private int presses;
    private long dropped;

    /** {@code core} runs a job on the core thread, where {@code speaker} is called. */
    public Prompter(
            Codeplug codeplug,
            Consumer<Runnable> core,
            Consumer<String> fault,
            Consumer<String> recovered,
            Consumer<Prompt> speaker) {
        this.codeplug = codeplug;
        this.core = core;
        this.fault = fault;
        this.recovered = recovered;
        this.speaker = speaker;
    }

    // ---- For the core

    /** Before the thread starts. */
    public void open() {
        engine.open();
    }

    public void onEvent(MmiEvent event) {
        if (Script.covers(event.name())) cue(event.name(), event.texts());
    }

    /** Also if it is the group that was selected already: every turn of the knob gets an answer. */
    public void onSelected(String group) {
        cue("selected", Map.of("group", group));
    }

    /** A press also ends the prompts that are still being made. */
    public void onPress() {
        presses++;
    }

    public long dropped() {
        return dropped;
    }

    private void cue(String event, Map<String, String> members) {
        if (!cues.offer(new Cue(event, members, presses))) dropped++;
    }

    // ---- The thread

    @Override
    public void run() {
        Script script = new Script(codeplug.profile(), codeplug.labels());
        known.addAll(script.phrases());
        Iterator<String> ahead = known.iterator();
        try {
            while (true) {
                if (cues.isEmpty() && ahead.hasNext() && preparedBytes < KEPT_BYTES && !failing) {
                    sound(ahead.next());
                } else {
                    speak(cues.take(), script);
                }
            }
        } catch (InterruptedException stop) {
            engine.close();
        }
    }

    private void speak(Cue cue, Script script) {
        Line line = script.lineFor(cue.event(), key -> cue.members().getOrDefault(key, ""));
        if (line == null) return;
        Prompt prompt = new Prompt(line.topic(), line.rank(), sound(line.phrases()));
        boolean lasts = line.rank() == Prompt.Rank.EMERGENCY || line.phrases().isEmpty();
        core.accept(() -> {
            if (lasts || cue.presses() == presses) speaker.accept(prompt);
        });
    }

    private byte[] sound(List<String> phrases) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        for (String phrase : phrases) frames.writeBytes(sound(phrase));
        return frames.toByteArray();
    }

    private byte[] sound(String phrase) {
        byte[] ready = prepared.get(phrase);
        if (ready != null) return ready;
        try {
            byte[] frames = engine.say(phrase);
            if (known.contains(phrase) && preparedBytes < KEPT_BYTES) {
                prepared.put(phrase, frames);
                preparedBytes += frames.length;
            }
            if (failing && frames.length > 0) {
                recovered.accept("Prompts are spoken again.");
                failing = false;
            }
            return frames;
        } catch (AudioException trouble) {
            if (!failing) fault.accept(String.valueOf(trouble.getMessage()));
            failing = true;
            return new byte[0];
        }
    }
}
