package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How many words are understood through a link that loses packets in runs, both ways and on every port: from whole
 * radios with default codeplugs, from the same with no repeats, and from Opus on the same losses.
 */
final class Words implements Measurement {
    private static final int RUN = 3, SYNTHESISED_LISTS = 20;
    private static final Map<Integer, Double> TARGETS = new TreeMap<>(Map.of(0, 0.0, 10, 0.96, 30, 0.92, 50, 0.80));
    private static final String NO_REPEATS = "[speech]\nredundancy = 'off'\n";

    private final short @Nullable [] given;

    /** With no lists it synthesises some. */
    Words(short @Nullable [] lists) {
        given = lists;
    }

    /** A talker and a listener on a link of their own. */
    private record Trial(Relay there, Relay back, Pair pair, Path heard) {
        static Trial prepare(Workbench bench, Relay.Link link, String codeplug, short[] lists)
                throws IOException, AudioException {
            Workbench near = bench.another(), far = bench.another();
            Sounds.write(near.microphone, lists);
            Path heard = far.folder.resolve("heard.wav");
            Relay there = near.hold(new Relay(near.net, far.net, link));
            Relay back = near.hold(new Relay(far.net, near.net, link));
            Pair pair = new Pair(
                    near.radio("ann", 1, "[timers]\nT206 = '1h'\n" + codeplug),
                    far.radio("bob", 2, codeplug, "--speaker", heard.toString()));
            return new Trial(there, back, pair, heard);
        }

        /** What was heard from the press on. */
        short[] end(long pressNs) throws IOException, AudioException, InterruptedException {
            pair.talker().close();
            Recording all = Recording.ofSpeaker(pair.listener(), heard);
            return Arrays.copyOfRange(
                    all.sound(), (int) ((pressNs - all.originNs()) / Pcm.SAMPLE_NS), all.sound().length);
        }
    }

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        Opus opus = new Opus();
        short[] lists = given == null
                ? WordLists.synthesise(bench.times(SYNTHESISED_LISTS), bench.folder.resolve("word.wav"))
                : given;
        int seconds = RhymeTest.WORDS * bench.times(lists.length / Pcm.RATE / RhymeTest.WORDS);
        lists = Arrays.copyOf(lists, seconds * Pcm.RATE);

        List<Trial> trials = new ArrayList<>();
        for (int percent : TARGETS.keySet()) {
            trials.add(Trial.prepare(bench, linkOf(percent), "", lists));
            trials.add(Trial.prepare(bench, linkOf(percent), NO_REPEATS, lists));
        }
        long[] pressNs = new long[trials.size()];
        for (int i = 0; i < pressNs.length; i++) pressNs[i] = trials.get(i).pair.press();
        TimeUnit.SECONDS.sleep(seconds + 1);
        List<short[]> heard = new ArrayList<>();
        for (int i = 0; i < pressNs.length; i++) heard.add(trials.get(i).end(pressNs[i]));

        RhymeTest test = new RhymeTest(lists);
        List<Figure> figures = new ArrayList<>();
        int at = 0;
        for (Map.Entry<Integer, Double> target : TARGETS.entrySet()) {
            String name = "words-" + target.getKey() + "-percent-lost";
            Trial ours = trials.get(at);
            Figure words = new Figure(name, test.score(heard.get(at)), "");
            Samples delays = test.delays(heard.get(at));
            figures.add(target.getValue() > 0 ? words.atLeast(target.getValue()) : words);
            figures.add(new Figure(name + "-no-repeats", test.score(heard.get(at + 1)), ""));
            figures.add(new Figure(name + "-opus", test.score(opus.through(lists, linkOf(target.getKey()))), ""));
            figures.add(
                    new Figure(name + "-air", ours.there.busiestKbps() + ours.back.busiestKbps(), "kbit/s").atMost(80));
            if (delays.count() > 0)
                figures.add(delays.percentile(name + "-mouth-to-ear", 95).atMost(250));
            at += 2;
        }
        return figures;
    }

    private static Relay.Link linkOf(int percent) {
        return new Relay.Link("runs", 0, percent / 100.0, RUN);
    }
}
