package io.talkaround.protocol.security.srtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

final class JdkGcm implements Gcm {
    @Override
    public void seal(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        assertThat(crypt(Cipher.ENCRYPT_MODE, key, iv, data, associated, length))
                .isTrue();
    }

    @Override
    public boolean open(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        return crypt(Cipher.DECRYPT_MODE, key, iv, data, associated, length + TAG_OCTETS);
    }

    private static boolean crypt(int mode, byte[] key, byte[] iv, byte[] data, int associated, int length) {
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, iv));
            cipher.updateAAD(data, 0, associated);
            cipher.doFinal(data, associated, length, data, associated);
            return true;
        } catch (GeneralSecurityException forged) {
            return false;
        }
    }
}
