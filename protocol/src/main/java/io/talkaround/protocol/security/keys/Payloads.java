package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The payloads of an I_MESSAGE (RFC 3830 6, RFC 6043 6, RFC 6509 4), read but not yet believed. */
final class Payloads {
    static final int VERSION = 1, SAKKE_MESSAGE = 26, PRF_HMAC_SHA_256 = 1;
    static final int SIGN = 4, T = 5, SP = 10, RAND = 11, IDR = 14, EXTENSION = 21, SAKKE = 26;
    static final int SRTP_MAP = 0, EMPTY_MAP = 1, GENERIC_MAP = 2;
    static final int INITIATOR = 1,
            RESPONDER = 2,
            INITIATOR_KMS = 6,
            RESPONDER_KMS = 7,
            HIDDEN_INITIATOR = 8,
            HIDDEN_RESPONDER = 9;
    static final int NTP_UTC = 0, URI_TYPE = 1, SRTP = 0, PARAMETER_SET = 1, UID_SCHEME = 2, KEY_PARAMETERS = 7;
    static final int ECCSI_HEAD = 2 << 12 | Eccsi.SIGNATURE_OCTETS;

    final int csbId;
    final Map<Integer, byte[]> identities = new HashMap<>();
    long utcSeconds;
    byte[] rand = {};
    byte[] encapsulated = {};
    byte[] keyParameters = {};
    final byte[] signed;
    final byte[] signature;

    private final Map<Integer, byte[]> policies = new LinkedHashMap<>();
    private final Cursor in;
    private int firstSessionPolicy = -1;

    Payloads(byte[] message) throws Refusal {
        in = new Cursor(message);
        require(in.u8() == VERSION && in.u8() == SAKKE_MESSAGE, "is not MIKEY-SAKKE");
        int next = in.u8();
        require((in.u8() & 0x7F) == PRF_HMAC_SHA_256, "asks for a key derivation other than HMAC-SHA-256");
        csbId = (int) in.number(4);
        readMap(in.u8(), in.u8());
        Set<Integer> seen = new HashSet<>();
        while (next != SIGN) {
            int type = next;
            require(seen.add(type) || type == IDR || type == SP || type == EXTENSION, "repeats a payload");
            next = in.u8();
            read(type);
        }
        require(in.number(2) == ECCSI_HEAD, "has a signature that is not ECCSI");
        signed = Arrays.copyOf(message, message.length - in.left());
        signature = in.take(Eccsi.SIGNATURE_OCTETS);
        require(in.left() == 0, "goes on after its signature");
        require(seen.containsAll(List.of(T, RAND, SAKKE)), "lacks its time, RAND or key");
        require(
                has(INITIATOR) != has(HIDDEN_INITIATOR)
                        && has(RESPONDER) != has(HIDDEN_RESPONDER)
                        && has(INITIATOR_KMS)
                        && has(RESPONDER_KMS),
                "does not name both parties and their KMSs once each");
    }

    /** The one that the map gives its first crypto session, or else the first. */
    Optional<byte[]> policy() {
        return Optional.ofNullable(policies.get(firstSessionPolicy))
                .or(() -> policies.values().stream().findFirst());
    }

    static void require(boolean holds, String otherwise) throws Refusal {
        if (!holds) throw new Refusal("The key message " + otherwise + ".");
    }

    private boolean has(int role) {
        return identities.containsKey(role);
    }

    private void readMap(int sessions, int type) throws Refusal {
        require(type <= GENERIC_MAP, "has an unknown kind of crypto session map");
        for (int session = 0; session < sessions && type != EMPTY_MAP; session++) {
            byte[] numbers;
            if (type == SRTP_MAP) {
                numbers = in.take(1);
                in.take(8); // SSRC and ROC
            } else {
                in.take(2); // CS ID and protocol
                numbers = in.take(in.u8() & 0x7F);
                in.counted(2); // session data
                in.counted(1); // SPI
            }
            if (session == 0 && numbers.length > 0) firstSessionPolicy = numbers[0] & 0xFF;
        }
    }

    private void read(int type) throws Refusal {
        switch (type) {
            case T -> {
                require(in.u8() == NTP_UTC, "has a time that is not UTC");
                long seconds = in.number(4);
                in.take(4);
                // The count wraps in 2036 (RFC 4330 3).
                utcSeconds = (seconds < 1L << 31 ? seconds + (1L << 32) : seconds) - Domain.NTP_TO_UNIX;
            }
            case RAND -> {
                rand = in.counted(1);
                require(rand.length >= TrafficKey.OCTETS, "has too short a RAND");
            }
            case IDR -> {
                int role = in.u8();
                in.take(1); // the type of ID, which the role implies
                require(identities.put(role, in.counted(2)) == null, "repeats an identity");
            }
            case SP -> {
                int number = in.u8();
                require(in.u8() == SRTP, "has a policy that is not for SRTP");
                require(policies.put(number, in.counted(2)) == null, "repeats a policy");
            }
            case SAKKE -> {
                require(
                        in.u8() == PARAMETER_SET && in.u8() == UID_SCHEME,
                        "needs another SAKKE parameter set or identifier scheme");
                encapsulated = in.counted(2);
                require(encapsulated.length == Sakke.ENCAPSULATED_OCTETS, "holds a key that is not of 128 bits");
            }
            case EXTENSION -> {
                int kind = in.u8();
                byte[] data = in.counted(2);
                require(kind != KEY_PARAMETERS || keyParameters.length == 0, "repeats its key parameters");
                if (kind == KEY_PARAMETERS) keyParameters = data;
            }
            default -> throw new Refusal("The key message has a payload of the unknown type " + type + ".");
        }
    }
}
