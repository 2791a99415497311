package io.talkaround.audio.playout;

import static io.talkaround.audio.Sounds.indexOf;
import static io.talkaround.audio.Sounds.join;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.dsp.Preprocessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole bursts of speech over troubled links, in virtual time. */
class MixerTest {
    private static final int A = 1;
    private static final int B = 2;
    private static final int MARGIN = (int) (DelayEstimate.MARGIN_NS / Pcm.SAMPLE_NS);

    /** Three sayings with pauses between, and one second of a saying with none. */
    private static List<byte[]> talk;

    private static List<byte[]> word;

    private Listener listener = new Listener();

    MixerTest() throws AudioException {}

    @BeforeAll
    static void speak() throws AudioException {
        short[] speech = Sounds.speech();
        short[] pause = new short[24_000];
        talk = Sounds.encode(Sounds.withNoise(join(speech, pause, speech, pause, speech), 20), 2);
        word = talk.subList(0, 50);
    }

    /** Each loud frame is heard in its order, exactly but for a join at its start, unless it was hurried. Returns the delay of the last. */
    private double assertAllSpeechHeard(List<byte[]> sent, short[] heard) throws AudioException {
        return assertSpeechHeardFrom(0, sent, heard);
    }

    private double assertSpeechHeardFrom(int first, List<byte[]> sent, short[] heard) throws AudioException {
        List<short[]> frames = Sounds.frames(Sounds.decode(sent));
        double delayMs = Double.NaN;
        long changed = 0;
        int at = 0;
        for (int i = first; i < frames.size(); i++) {
            if (Sounds.rms(frames.get(i)) < 60) continue;
            short[] part = Arrays.copyOfRange(frames.get(i), 48, 320);
            int found = at;
            while (found + 272 <= heard.length && !Arrays.equals(part, 0, 272, heard, found, found + 272)) found++;
            if (found + 272 > heard.length) {
                assertThat(++changed).as("frame %d is heard", i).isLessThanOrEqualTo(listener.count("hurried"));
                continue;
            }
            at = found;
            delayMs = (at - 48) / 16.0 - 20 * i;
        }
        return delayMs;
    }

    @Test
    void aCleanLinkIsHeardExactlyAfterTheMargin() throws AudioException {
        listener.send(A, -5000, talk, i -> 20 * i);
        listener.end(A, 20 * talk.size() - 19);
        assertThat(listener.listen()).isEqualTo(join(new short[MARGIN], Sounds.decode(talk)));
        assertThat(listener.count("played")).isEqualTo(talk.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {133, 2007})
    void aDumpIsAllPlayedAndItsDelayWorkedOff(int heldMs) throws AudioException {
        listener.send(A, 0, talk, i -> Math.max(heldMs, 20 * i));

        int unhurried = heldMs < 200 ? 0 : talk.size() / 2;
        assertThat(assertSpeechHeardFrom(unhurried, talk, listener.listen())).isBetween(0.0, 3.0);
        assertThat(listener.count("played")).isEqualTo(talk.size());
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 700})
    void aStalledSenderLosesNothing(int stallMs) throws AudioException {
        listener.send(A, 0, talk, i -> i < 30 ? 20 * i : Math.max(600 + stallMs, 20 * i));
        int unhurried = stallMs < 200 ? 0 : talk.size() / 3;
        assertThat(assertSpeechHeardFrom(unhurried, talk, listener.listen())).isBetween(0.0, 3.0);
        assertThat(listener.count("played")).isEqualTo(talk.size());
        assertThat(listener.count("concealed")).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {102.4, 204.8, 307.2})
    void speechHeldUntilEachBeaconIsAllPlayedAndSoonWithoutGaps(double beaconMs) throws AudioException {
        for (int phaseMs = 1; phaseMs < beaconMs; phaseMs += 47) {
            listener = new Listener();
            int phase = phaseMs;
            listener.send(A, 0, talk, i -> Math.ceil((20 * i + phase) / beaconMs) * beaconMs);
            listener.end(A, Math.ceil((20 * talk.size() + phase) / beaconMs) * beaconMs);
            assertAllSpeechHeard(talk, listener.listen());
            assertThat(listener.count("played")).isEqualTo(talk.size());
            assertThat(20.0 * listener.count("stretched")).as("phase %d", phase).isLessThanOrEqualTo(2 * beaconMs);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.998, 1.002})
    void aDriftingClockBuildsNoDelay(double rate) throws AudioException {
        List<byte[]> minute =
                Collections.nCopies(4, talk).stream().flatMap(List::stream).toList();
        listener.send(A, 0, minute, i -> 20 * i * rate);
        double driftMs = 20 * minute.size() * (rate - 1);
        assertThat(assertAllSpeechHeard(minute, listener.listen()) - driftMs).isBetween(0.0, 30.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void jitterAndLossCostLittleMoreThanWhatWasLost(int seed) {
        Random random = new Random(seed);
        int[] lost = {0};
        listener.send(A, 0, talk, i -> {
            if (random.nextInt(100) >= 5) return 20 * i + 40 * random.nextDouble();
            lost[0]++;
            return -1;
        });
        listener.end(A, 20 * talk.size() + 20);
        double endDelayMs = listener.listen().length / 16.0 - 20 * talk.size();
        assertThat(listener.count("played")).isGreaterThanOrEqualTo(talk.size() - lost[0] - 1);
        assertThat(listener.count("concealed")).isBetween(lost[0] - 2L, lost[0] + 1L);
        assertThat(endDelayMs).isLessThan(75);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lost", "lost from a backlog", "damaged"})
    void aGapInAVowelIsFilledLiveAndInTheReplay(String how) throws AudioException {
        List<byte[]> frames = Sounds.encode(Sounds.sine(200, 8000, 16_000), 2);
        double level = Sounds.rms(Sounds.decode(frames), 29 * 320, 30 * 320);
        if (how.equals("damaged")) frames.get(30)[0] &= ~0x04;
        listener.send(A, 0, frames, i -> i == 30 && how.startsWith("lost") ? -1 : how.endsWith("backlog") ? 0 : 20 * i);
        listener.end(A, 981);
        listener.at(2000, listener.mixer.replay::start);
        short[] heard = listener.listen();
        for (int start : new int[] {MARGIN, 2000 * 16}) {
            for (int at = start + 29 * 320; at < start + 35 * 320; at += 320) {
                assertThat(Sounds.decibels(Sounds.rms(heard, at, at + 320) / level))
                        .isBetween(-4.0, 4.0);
            }
        }
        assertThat(listener.count("concealed")).isEqualTo(1);
    }

    /** With the loud frames of the saying alone there is no pause to do it in. */
    @ParameterizedTest
    @ValueSource(ints = {2, 7, 30})
    void oneLateFrameCostsAboutItsLatenessAndThatIsMadeUpWithinSpeech(int lateMs) throws AudioException {
        List<byte[]> speech =
                Collections.nCopies(4, word).stream().flatMap(List::stream).toList();
        listener.send(
                A, 0, speech, i -> i == 60 ? 20 * i + lateMs : i == 61 ? Math.max(1200 + lateMs, 20 * i) : 20 * i);
        listener.end(A, 20 * speech.size() - 19);
        short[] heard = listener.listen();
        short[] sixtieth = Arrays.copyOfRange(Sounds.decode(speech), 60 * 320 + 48, 61 * 320);

        assertThat((indexOf(sixtieth, heard) - 48) / 16.0 - 1200).isBetween(lateMs + 0.0, lateMs + 4.5);
        assertThat(heard.length / 16.0 - 20 * speech.size()).isBetween(0.0, 3.0);
        assertThat(listener.count("played")).isEqualTo(speech.size());
        assertThat(listener.count("shortened")).isZero();
    }

    @Test
    void speechWithNoPauseIsSlowedUntilTheRepeatsAreInTime() throws AudioException {
        List<byte[]> vowel = Sounds.encode(Sounds.sine(200, 8000, 6 * 16_000), 2);
        listener.send(A, 0, vowel, i -> i == 30 || i == 280 ? -1 : 20 * i);
        for (int lost : new int[] {30, 280}) listener.repeat(A, 320 * lost, vowel.get(lost), 9, 20 * (lost + 9));
        listener.end(A, 20 * vowel.size() - 19);
        short[] heard = listener.listen();

        assertThat(List.of(listener.count("late"), listener.count("repaired"))).containsExactly(1L, 1L);
        assertThat(listener.count("stretched")).isLessThanOrEqualTo(2);
        assertThat(heard.length / 16.0 - 6000).isBetween(175.0, 185.0);
        for (int at = 16_000; at < 80_000; at += 1600)
            assertThat(Sounds.decibels(Sounds.rms(heard, at, at + 1600) / Sounds.rms(heard, 8000, 9600)))
                    .isBetween(-1.5, 1.5);
    }

    @Test
    void theWaitForRepeatsLastsIntoTheNextBurstAndEndsWhenNoneIsNeeded() throws AudioException {
        listener.send(A, 0, word, i -> i == 30 ? -1 : 20 * i);
        listener.repeat(A, 320 * 30, word.get(30), 9, 20 * 39);
        listener.end(A, 981);
        // Another talker's first three packets are lost.
        listener.send(B, 0, talk, i -> i < 3 ? -1 : 5000 + 20 * i);
        for (int i = 0; i < 3; i++) listener.repeat(B, 320 * i, talk.get(i), 9, 5000 + 20 * (i + 3));
        listener.end(B, 5000 + 20 * talk.size());
        short[] heard = listener.listen();

        assertThat(indexOf(Sounds.decode(word), heard)).isEqualTo(16 * 5180 + MARGIN);
        assertThat(heard.length / 16.0 - 5000 - 20 * talk.size()).isBetween(0.0, 3.0);
    }

    @Test
    void everyModeIsPlayedWithinOneBurst() throws AudioException {
        List<byte[]> frames = new ArrayList<>();
        for (int mode = 0; mode <= 8; mode++) frames.addAll(Sounds.encode(Sounds.sine(300, 5000, 1600), mode));
        listener.send(A, 0, frames, i -> 20 * i);
        assertThat(indexOf(Sounds.decode(frames), listener.listen())).isEqualTo(MARGIN);
    }

    @Test
    void mouthToEarIsUnder50MsOnceTheWaitForTheFloorIsWorkedOff() throws AudioException {
        short[] pip = join(Sounds.sine(700, 9000, 960), new short[7157]);
        List<short[]> said = Sounds.frames(join(Collections.nCopies(20, pip).toArray(short[][]::new)));
        try (Preprocessor preprocessor = new Preprocessor(true, true)) {
            said.forEach(preprocessor::process);
        }
        Random random = new Random(1);
        List<byte[]> frames = Sounds.encode(join(said.toArray(short[][]::new)), 2);
        listener.send(A, 0, frames, i -> Math.max(120, 20 * (i + 1) + 4 * random.nextDouble()));
        short[] heard = listener.listen();
        for (int start = pip.length; start < 20 * pip.length; start += pip.length) {
            int at = start;
            while (Math.abs(heard[at]) < 1500) at++;
            assertThat((at - start) / 16.0).isBetween(35.0, 46.0);
        }
    }

    @Test
    void severalFramesInAPacketAreHeardWithNoGap() throws AudioException {
        listener.send(A, 0, talk, i -> 100 * (i / 5));
        listener.end(A, 100 * ((talk.size() - 1) / 5));
        assertAllSpeechHeard(talk, listener.listen());
        assertThat(listener.count("stretched")).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {-2_000_000_000, -100_000, -8000, 16_001, 2_000_000_000})
    void aJumpOfTheTimestampLosesNothing(int jump) throws AudioException {
        List<byte[]> other = Sounds.encode(Sounds.sine(300, 5000, 16_000), 2);
        listener.send(A, 0, word, i -> 20 * i);
        listener.send(A, 16_000 + jump, other, i -> 1000 + 20 * i);
        short[] heard = listener.listen();
        assertAllSpeechHeard(word, heard);
        assertThat(assertAllSpeechHeard(other, heard)).isLessThan(1000 + 80);
        assertThat(listener.count("resynchronised")).isEqualTo(1);
    }

    @Test
    void reallyLatePacketsAreDroppedEvenAfterTheBurst() {
        listener.send(A, 0, word, i -> i >= 5 && i < 10 ? 900 : i >= 20 && i < 25 ? 3000 : 20 * i);
        assertThat(listener.listen().length).isLessThan(16 * 1300);
        assertThat(listener.count("late")).isEqualTo(10);
        assertThat(listener.count("resynchronised")).isZero();
    }

    @Test
    void oneWildPacketDisturbsNothing() throws AudioException {
        listener.send(A, 0, word, i -> 20 * i);
        listener.send(A, 64_000, word.subList(0, 1), i -> 505);
        assertThat(indexOf(Sounds.decode(word), listener.listen())).isEqualTo(MARGIN);
    }

    @Test
    void aChangeOfTalkerLosesTheWordsOfNeither() throws AudioException {
        List<byte[]> loud = Sounds.encode(Sounds.sine(300, 32_000, 16_000), 2);
        listener.send(A, 0, word, i -> 0);
        listener.end(A, 1);
        listener.send(B, 777, loud, i -> 500 + 20 * i);
        listener.end(B, 1481);
        short[] expected = join(new short[8000], Sounds.decode(loud));
        short[] first = Sounds.decode(word);
        for (int i = 0; i < first.length; i++) expected[i] = Pcm.saturate(expected[i] + first[i]);
        assertThat(listener.listen())
                .isEqualTo(join(new short[MARGIN], expected))
                .contains(Short.MAX_VALUE);
    }

    @Test
    void voicesAreReusedAndOneTooManyIsCounted() {
        for (int ssrc = 0; ssrc < 5; ssrc++) listener.send(ssrc, 0, word, i -> 20 * i);
        for (int ssrc = 5; ssrc < 9; ssrc++) listener.send(ssrc, 0, word, i -> 2000 + 20 * i);
        listener.listen();
        assertThat(listener.count("played")).isEqualTo(8 * 50);
        assertThat(listener.count("dropped")).isEqualTo(50);
    }

    @Test
    void announcedSilencesAreNotLosses() throws AudioException {
        short[] saying = Arrays.copyOf(Sounds.speech(), 16_000);
        List<byte[]> frames = Sounds.encodeWithDtx(Sounds.withNoise(join(saying, new short[48_000], saying), 20));
        assertThat(frames).extracting(frame -> AmrWb.type(frame[0])).contains(AmrWb.SID, AmrWb.NO_DATA);
        listener.send(A, 0, frames, i -> AmrWb.type(frames.get(i)[0]) == AmrWb.NO_DATA ? -1 : 20 * i);
        listener.end(A, 20 * frames.size() - 19);
        assertThat(indexOf(Sounds.decode(frames), listener.listen())).isEqualTo(MARGIN);
        assertThat(listener.count("concealed") + listener.count("stretched")).isZero();
    }

    @Test
    void replayGivesTheLastBurstOnlyUntilLiveSpeechComes() throws AudioException {
        listener.send(A, 0, talk.subList(50, 75), i -> 20 * i);
        listener.end(A, 481);
        listener.send(A, 16_000, word, i -> 1000 + 20 * i);
        listener.end(A, 1981);
        listener.at(3000, listener.mixer.replay::start);
        listener.at(5000, listener.mixer.replay::start);
        listener.send(B, 0, word.subList(0, 5), i -> 5200 + 20 * i);
        listener.end(B, 5281);
        short[] heard = listener.listen();
        assertThat(Arrays.copyOfRange(heard, 48_000, 80_000)).isEqualTo(join(Sounds.decode(word), new short[16_000]));
        assertThat(heard.length).isEqualTo(16 * 5300 + MARGIN);
    }

    @Test
    void replayOfALongBurstIsItsLastMinute() {
        List<byte[]> frames =
                Collections.nCopies(62, word).stream().flatMap(List::stream).toList();
        listener.send(A, 0, frames, i -> 20 * i);
        listener.at(70_000, listener.mixer.replay::start);
        assertThat(listener.listen().length).isEqualTo(16 * 130_000);
    }

    @Test
    void tonesAreShortDistinctAndClickFree() throws AudioException {
        Stream.Builder<List<Integer>> shapes = Stream.builder();
        for (Tone tone : Tone.values()) {
            Listener alone = new Listener();
            alone.at(0, () -> alone.mixer.tones.add(tone));
            short[] sound = join(new short[2], alone.listen(), new short[2]);
            assertThat(sound.length).isBetween(16 * 80, 16 * 700);
            assertThat(Sounds.rms(sound)).isGreaterThan(2000);
            assertThat(Arrays.copyOf(sound, 6)).as("starts gently").matches(start -> Sounds.rms(start) < 30);
            double steepest = 6000 * 2 * Math.PI * 2500 / Pcm.RATE;
            for (int i = 1; i < sound.length; i++)
                assertThat(Math.abs(sound[i] - sound[i - 1]) <= steepest).isTrue();
            shapes.add(List.of(sound.length, (int) Sounds.rms(sound) / 100));
        }
        assertThat(shapes.build()).doesNotHaveDuplicates();
    }

    @Test
    void aToneLiesWellUnderSpeech() throws AudioException {
        listener.send(A, 0, word, i -> 20 * i);
        listener.at(100, () -> listener.mixer.tones.add(Tone.EMERGENCY));
        short[] speech = Sounds.decode(word);
        assertThat(Sounds.likeness(speech, listener.listen(), MARGIN)).isBetween(0.9, 0.99);
    }

    @Property(seed = "1", tries = 60)
    void everyFrameOfAnyTrafficIsAccountedForAndSilenceFollows(@ForAll long seed) throws AudioException {
        Random random = new Random(seed);
        Listener chaos = new Listener();
        byte[] sid = {0x4C, 1, 2, 3, 4, 5};
        int sent = 0;
        for (int run = 0; run < 30; run++) {
            int startMs = random.nextInt(4000);
            int spacingMs = random.nextInt(30);
            int timestamp = random.nextBoolean() ? random.nextInt() : 16 * (startMs + random.nextInt(900));
            int frames = 1 + random.nextInt(20);
            chaos.send(random.nextInt(5), timestamp, Collections.nCopies(frames, sid), i -> startMs + spacingMs * i);
            chaos.end(random.nextInt(5), random.nextInt(4000));
            sent += frames;
        }
        assertThat(chaos.listen().length).isLessThan(16 * 15_000);
        assertThat(Stream.of("played", "skipped", "late", "duplicate", "dropped")
                        .mapToLong(chaos::count)
                        .sum())
                .isEqualTo(sent);
    }
}
