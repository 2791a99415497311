package io.talkaround.hil.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hil.steptable.Mismatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SentenceTest {
    @TempDir
    Path directory;

    @Test
    void isFoundAfterTheCodecButNotInOtherWordsNoiseOrSilence() throws Exception {
        Sentence said = Sentence.synthesise("en-gb", "Engine four, check the north stairs", directory.resolve("a.wav"));
        Sentence other = Sentence.synthesise("en-gb", "Copy, on my way with water", directory.resolve("b.wav"));
        short[] noise = new short[32_000];
        Random random = new Random(1);
        for (int i = 0; i < noise.length; i++) noise[i] = (short) random.nextInt();

        assertThat(said.findIn(Sentence.decode(said.frames())).came()).contains("100 %");
        for (short[] sound : List.of(Sentence.decode(other.frames()), noise, new short[32_000], new short[0]))
            assertThatThrownBy(() -> said.findIn(sound)).isInstanceOf(Mismatch.class);
    }
}
