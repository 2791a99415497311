package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.demo.Utterance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The lists of a rhyme test as one sound, with a word at the start of each second. */
final class WordLists {
    private static final int LIST_SAMPLES = RhymeTest.WORDS * Pcm.RATE;
    private static final int MOST_LISTS = 400;
    private static final List<String> VOICES = List.of("en-us", "en-us+f3");
    private static final List<String> RHYMES = List.of(
            "pump jump bump lump dump thump",
            "hose hope home hole hone hove",
            "light right night fight sight tight",
            "smack snack stack slack black crack",
            "roof room root rule rude ruse",
            "chain main rain lane cane pane",
            "bag bat bad ban back batch",
            "door floor more four shore tore",
            "wet web well wed wedge when",
            "gear near rear fear dear cheer");

    private WordLists() {}

    /** Every WAV file in the folder is one list. */
    static short[] read(Path folder) throws Failure {
        try (Stream<Path> all = Files.list(folder)) {
            List<Path> files = all.filter(
                            file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".wav"))
                    .sorted()
                    .toList();
            if (files.isEmpty() || files.size() > MOST_LISTS)
                throw Failure.badInput(folder + " has " + files.size() + " WAV files. Give a folder with 1 to "
                        + MOST_LISTS + ", one for each list of six words.");
            short[] lists = new short[files.size() * LIST_SAMPLES];
            for (int i = 0; i < files.size(); i++) {
                short[] list = Sounds.read(files.get(i));
                if (list.length <= LIST_SAMPLES - Pcm.RATE || list.length > LIST_SAMPLES + Pcm.FRAME_SAMPLES)
                    throw Failure.badInput(files.get(i)
                            + " is no list of words. It has to last 6 s, with a word at the start of each second.");
                System.arraycopy(list, 0, lists, i * LIST_SAMPLES, Math.min(list.length, LIST_SAMPLES));
            }
            return lists;
        } catch (IOException unreadable) {
            throw Failure.badInput(
                    folder + " is no folder that can be read. Give one with a WAV file for each list of six words.");
        } catch (AudioException trouble) {
            throw Failure.badInput(String.valueOf(trouble.getMessage()));
        }
    }

    static short[] synthesise(int count, Path scratch) throws IOException, AudioException, InterruptedException {
        short[] lists = new short[count * LIST_SAMPLES];
        for (int i = 0; i < count * RhymeTest.WORDS; i++) {
            int list = i / RhymeTest.WORDS;
            String word = RHYMES.get(list % RHYMES.size()).split(" ", -1)[i % RhymeTest.WORDS];
            try {
                short[] said = Sounds.read(
                        Utterance.synthesise(VOICES.get(list / RHYMES.size() % VOICES.size()), word, scratch)
                                .file());
                for (int at = 0; at < Math.min(said.length, Pcm.RATE * 4 / 5); at++)
                    lists[i * Pcm.RATE + at] = (short) (said[at] / 2);
            } catch (Failure silent) {
                throw new IOException(silent.getMessage(), silent);
            }
        }
        return lists;
    }
}
