package io.talkaround.protocol.common;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpLiteralTest {
    @ParameterizedTest
    @CsvSource({"239.255.10.1, 239.255.10.1", "FF15::1, ff15:0:0:0:0:0:0:1", "::1, 0:0:0:0:0:0:0:1"})
    void readsNumericAddresses(String text, String written) {
        assertThat(IpLiteral.parse(text).map(IpLiteral::format)).contains(written);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "1.2.3", "1.2.3.256", "01.2.3.4", "1::2::3", "fe80::1%lo", "cafe"})
    void refusesAnythingElse(String text) {
        assertThat(IpLiteral.parse(text)).isEmpty();
    }
}
