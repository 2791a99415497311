package io.talkaround.hal.gnss;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RmcTest {
    private static final String BODY = "GNRMC,101530.00,A,4830.0000,N,00215.0000,W,0.0,,140327,,,A";

    private static String sentence(String body) {
        return String.format("$%s*%02X", body, body.chars().reduce(0, (a, b) -> a ^ b));
    }

    @Test
    void readsPositionAndTime() {
        assertThat(Rmc.parse(sentence(BODY))).isEqualTo(new Rmc(48.5, -2.25, Instant.parse("2027-03-14T10:15:30Z")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"060180", "290707", "191226", "310227", ""})
    void aDateBeforeTheReleaseOrNoDateLeavesOnlyThePosition(String date) {
        assertThat(Rmc.parse(sentence(BODY.replace("140327", date)))).isEqualTo(new Rmc(48.5, -2.25, null));
    }

    @Test
    void aVoidOrEstimatedFixIsNone() {
        assertThat(Rmc.parse(sentence(BODY.replace(",A,", ",V,")))).isNull();
        assertThat(Rmc.parse(sentence(BODY.replace(",,,A", ",,,E")))).isNull();
    }

    @Test
    void theReleaseDateIsTheBuilds() throws IOException {
        assertThat(Files.readString(Path.of(System.getProperty("talkaround.checkout"), "pom.xml")))
                .contains("outputTimestamp>" + Rmc.RELEASED + "<");
    }

    @Property(tries = 500, seed = "1")
    void anyOneWrongCharacterIsNoticed(
            @ForAll @IntRange(max = 58) int at, @ForAll @IntRange(min = 1, max = 127) int flip) {
        char[] line = sentence(BODY).toCharArray();
        line[at] = (char) (line[at] ^ flip);
        assertThat(Rmc.parse(new String(line))).isNull();
    }

    @Property(tries = 1000, seed = "2")
    void noFieldPutsTheRadioOffTheEarth(
            @ForAll @IntRange(min = 1, max = 12) int field,
            @ForAll @Chars({'0', '9', '5', '.', '-', ',', 'N', 'e'}) String text) {
        String[] fields = BODY.split(",", -1);
        fields[field] = text;
        Rmc fix = Rmc.parse(sentence(String.join(",", fields)));
        if (fix == null) return;
        assertThat(fix.latitude()).isBetween(-90.0, 90.0);
        assertThat(fix.longitude()).isBetween(-180.0, 180.0);
    }
}
