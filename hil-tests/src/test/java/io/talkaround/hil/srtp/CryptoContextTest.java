package io.talkaround.hil.srtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CryptoContextTest {
    private static final HexFormat HEX = HexFormat.of();

    private static CryptoContext ofRfc7714() {
        return CryptoContext.ofSessionKey(
                HEX.parseHex("000102030405060708090a0b0c0d0e0f"), HEX.parseHex("517569642070726f2071756f"));
    }

    @Test
    void derivesTheSessionKeysOfRfc3711B3() {
        byte[] key = HEX.parseHex("e1f97a0d3e018be0d64fa32c06de4139"),
                salt = HEX.parseHex("0ec675ad498afeebb6960b3aabe6");
        assertThat(HEX.formatHex(CryptoContext.derive(key, salt, 0, 16))).isEqualTo("c61e7a93744f39ee10734afe3ff7a087");
        assertThat(HEX.formatHex(CryptoContext.derive(key, salt, 2, 14))).isEqualTo("30cbbc08863d8c85d49db34a9ae1");
    }

    @Test
    void reproducesTheRtpPacketOfRfc7714() {
        byte[] plain = HEX.parseHex(
                "8040f17b8041f8d35501a0b247616c6c696120657374206f6d6e69732064697669736120696e207061727465732074726573");
        byte[] sealed = HEX.parseHex("8040f17b8041f8d35501a0b2f24de3a3fb34de6cacba861c9d7e4bcabe633bd50d294e6f42a5f47a"
                + "51c7d19b36de3adf8833899d7f27beb16a9152cf765ee4390cce");
        assertThat(ofRfc7714().protectRtp(plain)).isEqualTo(sealed);
        assertThat(ofRfc7714().openRtp(sealed)).isEqualTo(plain);
    }

    @Test
    void opensTheRtcpPacketOfRfc7714Once() {
        byte[] sealed = HEX.parseHex("81c8000d4d61727363e94885dcdab67ca727d7662f6b7e997ff5c0f76c06f32dc676a5f1730d6fda"
                + "4ce09b4686303ded0bb9275bc84aa45896cf4d2fc5abf87245d9eade800005d4");
        CryptoContext context = ofRfc7714();
        assertThat(HEX.formatHex(context.openRtcp(sealed)))
                .isEqualTo("81c8000d4d6172734e5450314e545032525450200000042a0000e9304c756e61" + "deadbeef".repeat(5));
        assertThatThrownBy(() -> context.openRtcp(sealed)).hasMessageContaining("index 1492");
    }

    @Test
    void speechThatIsClearOrAnotherTalkersOrChangedIsRefused() {
        TrafficKey gmk = TrafficKey.create(io.talkaround.protocol.security.keys.Purpose.GMK, new SplittableRandom(6));
        byte[] clear = Arrays.copyOf(new byte[] {(byte) 0x80, 97}, 73);
        byte[] changed = CryptoContext.ofTalker(gmk, "ann").protectRtp(clear);
        changed[20] ^= 1;
        CryptoContext ann = CryptoContext.ofTalker(gmk, "ann");
        assertThatThrownBy(() -> ann.openRtp(clear)).hasMessageContaining("MKI");
        assertThatThrownBy(() -> ann.openRtp(CryptoContext.ofTalker(gmk, "bob").protectRtp(clear)))
                .hasMessageContaining("MKI");
        assertThatThrownBy(() -> ann.openRtp(changed)).hasMessageContaining("tag");
    }
}
