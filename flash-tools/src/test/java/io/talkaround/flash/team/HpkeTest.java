package io.talkaround.flash.team;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** RFC 9180 A.1.1. */
class HpkeTest {
    private static final byte[] INFO = hex("4f6465206f6e2061204772656369616e2055726e"),
            EPHEMERAL = hex("52c4a758a802cd8b936eceea314432798d5baf2d7e9235dc084ab1b9cfa2f736"),
            SECRET = hex("4612c550263fc8ad58375df3f557aac531d26850903e55a9f23f21d8534e8ac8"),
            PUBLIC = hex("3948cfe0ad1ddb695d780e59077195da6c56506b027329794ab02bca80815c4d"),
            AAD = hex("436f756e742d30"),
            PLAIN = hex("4265617574792069732074727574682c20747275746820626561757479"),
            SEALED =
                    hex(
                            "37fda3567bdbd628e88668c3c8d7e97d1d1253b6d4ea6d44c150f741f1bf4431"
                                    + "f938558b5d72f1a23810b4be2ab4f84331acc02fc97babc53a52ae8218a355a96d8770ac83d07bea87e13c512a");

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    @Test
    void itGivesTheNumbersOfTheRfc() throws Exception {
        assertThat(Hpke.publicKeyOf(SECRET)).isEqualTo(PUBLIC);
        assertThat(Hpke.seal(PUBLIC, EPHEMERAL, INFO, AAD, PLAIN)).isEqualTo(SEALED);
        assertThat(Hpke.open(SECRET, INFO, AAD, SEALED)).isEqualTo(PLAIN);
    }

    @Test
    void anotherKeyAnotherContextAndAPointOfSmallOrderAreRefused() {
        assertThatThrownBy(() -> Hpke.open(EPHEMERAL, INFO, AAD, SEALED)).isInstanceOf(GeneralSecurityException.class);
        assertThatThrownBy(() -> Hpke.open(SECRET, INFO, INFO, SEALED)).isInstanceOf(GeneralSecurityException.class);
        assertThatThrownBy(() -> Hpke.seal(new byte[32], EPHEMERAL, INFO, AAD, PLAIN))
                .isInstanceOf(GeneralSecurityException.class);
    }
}
