package io.talkaround.flash.team;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Version;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TeamPartTest {
    private static final Version SEVEN = new Version("7");

    private final byte[] ann = Hpke.newSecret(), bob = Hpke.newSecret(), lost = Hpke.newSecret();
    private final String common = HexFormat.of().formatHex(Hpke.random(2000));
    private final Envelope forAnn = new Envelope(List.of("ann's password", common), List.of("böard"), List.of(""));
    private final Envelope forBob = new Envelope(List.of(common, "bob's password"), List.of(), List.of("keys"));

    private byte[] seal() throws Exception {
        return TeamPart.seal(
                SEVEN, Map.of(RadioKey.of(ann), forAnn, RadioKey.of(bob), forBob), List.of(RadioKey.of(lost)));
    }

    @Test
    void eachRadioOpensItsOwnFilesAndWhatTheyShareIsCarriedOnce() throws Exception {
        byte[] octets = seal();
        TeamPart part = TeamPart.parse(SEVEN, octets);
        assertThat(part.open(ann)).contains(forAnn);
        assertThat(part.open(bob)).contains(forBob);
        assertThat(part.open(lost)).isEmpty();
        assertThat(Stream.of(ann, bob, lost).map(RadioKey::of).map(part::saysLost))
                .containsExactly(false, false, true);
        assertThat(octets.length).isBetween(2000, 3000);
        assertThatThrownBy(() -> TeamPart.parse(new Version("8"), octets).open(ann))
                .isInstanceOf(Refused.class);
    }

    @Test
    void aChangedPartIsRefusedOrOpensAsItWas() throws Exception {
        byte[] whole = seal();
        Random random = new Random(15);
        int refused = 0;
        for (int i = 0; i < 200; i++) {
            byte[] octets = Arrays.copyOf(whole, i % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            octets[random.nextInt(i % 2 == 0 ? octets.length : 50)] ^= (byte) (1 + random.nextInt(255));
            try {
                assertThat(TeamPart.parse(SEVEN, octets).open(ann).orElse(forAnn))
                        .isEqualTo(forAnn);
            } catch (Refused expected) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }
}
