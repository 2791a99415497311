package io.talkaround.hal.cipher;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class NettleGcmTest {
    @Test
    void agreesWithTheJdkAtEveryLengthAndAsTheKeyChanges() throws Exception {
        NettleGcm nettle = new NettleGcm();
        Random random = new Random(38);
        byte[] key = new byte[16], iv = new byte[12];
        for (int length = 0; length < 300; length++) {
            int associated = 12 + length % 9;
            byte[] clear = new byte[associated + length + 16];
            if (length % 3 == 1) random.nextBytes(key);
            random.nextBytes(iv);
            random.nextBytes(clear);
            Cipher jdk = Cipher.getInstance("AES/GCM/NoPadding");
            jdk.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, iv));
            jdk.updateAAD(clear, 0, associated);

            byte[] data = clear.clone();
            nettle.seal(key, iv, data, associated, length);
            assertThat(data).endsWith(jdk.doFinal(clear, associated, length));
            byte[] forged = data.clone();
            forged[random.nextInt(forged.length)] ^= 1;
            assertThat(nettle.open(key, iv, forged, associated, length)).isFalse();
            assertThat(nettle.open(key, iv, data, associated, length)).isTrue();
            assertThat(data).startsWith(Arrays.copyOf(clear, associated + length));
        }
    }
}
