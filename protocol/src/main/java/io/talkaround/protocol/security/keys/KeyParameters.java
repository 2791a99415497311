package io.talkaround.protocol.security.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** What the general extension of TS 33.180 E.6 says of a key. It is encrypted under that same key (8.5.4). */
record KeyParameters(TrafficKey.Status status, long activation, long expiry, List<McpttId> groups) {
    static final KeyParameters ABSENT = new KeyParameters(TrafficKey.Status.UNSTATED, 0, 0, List.of());

    private static final int MESSAGE_TYPE = 0x43, AES_128_GCM = 1, WRAPPER = 0x79, GROUP_ID = 0x7B, NOT_REVOKED = 1;
    private static final int ALGORITHM_AT = 11,
            IV_AT = 12,
            IV_OCTETS = 16,
            HEAD_OCTETS = 32,
            TAG_OCTETS = 16,
            TIME_OCTETS = 5;

    static KeyParameters open(byte[] extension, Octets key, int csbId, Purpose purpose) throws Refusal {
        // Older senders have a short, clear extension of their own under this type.
        if (extension.length < HEAD_OCTETS + TAG_OCTETS) return ABSENT;
        Cursor outer = new Cursor(extension);
        byte[] head = outer.take(HEAD_OCTETS);
        outer.take(1); // the element ID, on which vendors disagree
        Payloads.require(head[ALGORITHM_AT] == AES_128_GCM, "has key parameters under an unknown cipher");
        return read(crypt(Cipher.DECRYPT_MODE, key, csbId, head, outer.counted(2)), purpose);
    }

    static KeyParameters read(byte[] clear, Purpose purpose) throws Refusal {
        Cursor in = new Cursor(clear);
        int type = in.u8();
        if (type == WRAPPER) {
            in = new Cursor(in.counted(2));
            type = in.u8();
        }
        Payloads.require(type < 16 && purpose.tags(type << 28), "has parameters for another kind of key");
        TrafficKey.Status status =
                (in.number(4) & NOT_REVOKED) != 0 ? TrafficKey.Status.GOOD : TrafficKey.Status.UNSTATED;
        long activation = in.number(TIME_OCTETS);
        long expiry = in.number(TIME_OCTETS);
        in.counted(2); // text
        return new KeyParameters(
                status, activation, expiry, in.left() == 0 ? List.of() : groups(new Cursor(in.counted(2))));
    }

    static byte[] seal(TrafficKey key, List<McpttId> groups, int csbId, long utcSeconds, RandomGenerator random)
            throws Refusal {
        Pen clear = new Pen()
                .u8(key.id() >>> 28)
                .number(4, key.status() == TrafficKey.Status.GOOD ? NOT_REVOKED : 0)
                .number(TIME_OCTETS, key.activation())
                .number(TIME_OCTETS, key.expiry())
                .counted(2, new byte[0]);
        if (Purpose.GMK.tags(key.id())) {
            Pen list = new Pen().u8(groups.size());
            for (McpttId group : groups)
                list.u8(GROUP_ID).counted(2, group.toString().getBytes(UTF_8));
            clear.counted(2, list.bytes());
        }
        byte[] iv = new byte[IV_OCTETS];
        random.nextBytes(iv);
        byte[] head = new Pen()
                .u8(MESSAGE_TYPE)
                .number(TIME_OCTETS, utcSeconds)
                .number(4, 0)
                .u8(0, AES_128_GCM)
                .put(iv)
                .number(4, csbId)
                .bytes();
        return new Pen()
                .put(head)
                .u8(0)
                .counted(2, crypt(Cipher.ENCRYPT_MODE, key.secret(), csbId, head, clear.bytes()))
                .bytes();
    }

    private static List<McpttId> groups(Cursor in) throws Refusal {
        List<McpttId> groups = new ArrayList<>();
        for (int count = in.left() == 0 ? 0 : in.u8(); count > 0; count--) {
            in.take(1);
            byte[] uri = in.counted(2);
            Payloads.require(
                    uri.length > 0 && uri.length <= McpttId.MAX_OCTETS, "names a group by an empty or overlong ID");
            groups.add(McpttId.read(ByteBuffer.wrap(uri), 0, uri.length));
        }
        return List.copyOf(groups);
    }

    private static byte[] crypt(int mode, Octets key, int csbId, byte[] head, byte[] text) throws Refusal {
        Payloads.require(mode == Cipher.ENCRYPT_MODE || text.length >= TAG_OCTETS, "is cut short");
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(
                    mode,
                    new SecretKeySpec(Derivations.dpck(key, csbId), "AES"),
                    new GCMParameterSpec(8 * TAG_OCTETS, head, IV_AT, IV_OCTETS));
            cipher.updateAAD(head);
            return cipher.doFinal(text);
        } catch (GeneralSecurityException forged) {
            throw new Refusal("The key message has key parameters that do not decrypt.");
        }
    }
}
