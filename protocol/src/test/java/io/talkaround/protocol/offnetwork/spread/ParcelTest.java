package io.talkaround.protocol.offnetwork.spread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.Refusal;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParcelTest {
    private final KeyPair key = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    private final Random random = new Random(1);

    ParcelTest() throws GeneralSecurityException {}

    @ParameterizedTest
    @CsvSource({"1, 1", "1024, 1", "1025, 3", "32768, 33", "32769, 36", "1572864, 1587"})
    void aFileComesBackWholeFromATreeOf32HashesToABlock(int octets, int blocks) throws Refusal {
        byte[] content = new byte[octets];
        random.nextBytes(content);
        Parcel parcel = Parcel.read(Parcel.sign(3, content, key.getPrivate()).bytes());
        assertThat(parcel.content()).isEqualTo(content);
        assertThat(parcel.bytes()).hasSize(128 + 1024 * blocks);
        assertThat(parcel.head().isSignedBy(key.getPublic())).isTrue();
    }

    @Test
    void noChangedBitAndNoCutGoesUnnoticed() throws Refusal {
        byte[] whole = Parcel.sign(3, new byte[40_000], key.getPrivate()).bytes();
        for (int round = 0; round < 200; round++) {
            byte[] changed = whole.clone();
            changed[round < 128 ? round : random.nextInt(whole.length)] ^= (byte) (1 << random.nextInt(8));
            assertThat(isTaken(changed)).isFalse();
            assertThat(isTaken(Arrays.copyOf(whole, random.nextInt(whole.length))))
                    .isFalse();
        }
        assertThat(isTaken(whole)).isTrue();
    }

    private boolean isTaken(byte[] file) {
        try {
            return Parcel.read(file).head().isSignedBy(key.getPublic());
        } catch (Refusal damaged) {
            return false;
        }
    }

    @Test
    void whatIsTooLargeForTheAirIsRefused() {
        assertThatThrownBy(() -> Parcel.sign(1, new byte[Parcel.MAX_CONTENT + 1], key.getPrivate()))
                .hasMessageContaining("at most 1536 KiB");
    }
}
