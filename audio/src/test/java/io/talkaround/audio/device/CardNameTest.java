package io.talkaround.audio.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CardNameTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Loopback,1  | Loopback [plughw:0,1]  | true
            loopback, 1 | Loopback [plughw:3,1]  | true
            Loopback,1  | Loopback [plughw:1,0]  | false
            Headset     | Headset [plughw:2,0]   | true
            Headset     | Headset_1 [plughw:2,0] | false
            Headset     | Headset [default]      | false
            Default     | Headset [default]      | true
            default     | Headset [plughw:0,0]   | false
            Headset     | Port Headset [hw:2]    | false
            """)
    void aCardIsFoundByItsIdUnderAnyNumber(String written, String listed, boolean found) {
        assertThat(CardName.ofMixer(listed)
                        .filter(CardName.parse(written)::means)
                        .isPresent())
                .isEqualTo(found);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1", "0,1", "hw:1,0", "plughw:CARD=Headset", "Headset,", "USB Audio", "default,1"})
    void anythingElseIsRefusedWithTheMend(String written) {
        assertThatThrownBy(() -> CardName.parse(written)).hasMessageContaining("\"default\"");
    }
}
