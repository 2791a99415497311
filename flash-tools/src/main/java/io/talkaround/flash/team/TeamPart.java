package io.talkaround.flash.team;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Version;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.crypto.Cipher;

/**
 * The file {@code radio/team} of a bundle, which docs/team.md lays out. It is trusted through the bundle's signature.
 * A shared piece has a key of its own, which is only in the envelopes of the radios that get that piece.
 */
public final class TeamPart {
    public static final int MAX_OCTETS = 2 << 20;

    private static final byte[] HEADING = "talkaround team-part 1\n".getBytes(US_ASCII);

    /** A shorter piece costs less than the reference to it would. */
    private static final int WORTH_SHARING = 48;

    private static final int OWN = 0xFFFF;

    /** Each key of a shared piece seals one message. */
    private static final byte[] NONCE = new byte[Hpke.NONCE_OCTETS];

    private record Shared(int number, String key) {}

    private final Version version;
    private final Set<Long> lost = new HashSet<>();
    private final List<byte[]> pieces = new ArrayList<>();
    private final Map<Long, byte[]> envelopes = new HashMap<>();

    private TeamPart(Version version) {
        this.version = version;
    }

    public static byte[] seal(Version version, Map<RadioKey, Envelope> radios, Collection<RadioKey> lost)
            throws IOException, GeneralSecurityException {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(octets);
        out.write(HEADING);
        out.writeShort(lost.size());
        for (RadioKey radio : lost) out.writeLong(radio.id());
        Map<String, Shared> shared = new HashMap<>();
        List<String> common = commonTo(radios.values());
        out.writeShort(common.size());
        for (String piece : common) {
            byte[] key = Hpke.random(Hpke.AEAD_KEY_OCTETS);
            shared.put(piece, new Shared(shared.size(), HexFormat.of().formatHex(key)));
            writeCounted(out, Hpke.aead(Cipher.ENCRYPT_MODE, key, NONCE).doFinal(deflate(piece.getBytes(UTF_8))));
        }
        out.writeShort(radios.size());
        for (RadioKey radio : radios.keySet().stream()
                .sorted(Comparator.comparing(RadioKey::id))
                .toList()) {
            byte[] content = deflate(contentOf(requireNonNull(radios.get(radio)), shared));
            out.writeLong(radio.id());
            writeCounted(out, Hpke.seal(radio.octets(), Hpke.newSecret(), HEADING, aadOf(version), content));
        }
        return octets.toByteArray();
    }

    private static List<String> commonTo(Collection<Envelope> envelopes) {
        Map<String, Integer> uses = new HashMap<>();
        for (Envelope envelope : envelopes)
            envelope.files().stream().flatMap(List::stream).forEach(piece -> uses.merge(piece, 1, Integer::sum));
        uses.entrySet().removeIf(use -> use.getValue() == 1 || use.getKey().length() < WORTH_SHARING);
        return uses.keySet().stream().limit(OWN).toList();
    }

    private static byte[] contentOf(Envelope envelope, Map<String, Shared> shared) throws IOException {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(octets);
        for (List<String> file : envelope.files()) {
            out.writeShort(file.size());
            for (String piece : file) {
                Shared place = shared.get(piece);
                out.writeShort(place == null ? OWN : place.number());
                if (place == null) writeCounted(out, piece.getBytes(UTF_8));
                else out.write(HexFormat.of().parseHex(place.key()));
            }
        }
        return octets.toByteArray();
    }

    public static TeamPart parse(Version version, byte[] octets) throws Refused {
        TeamPart part = new TeamPart(version);
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(octets));
        try {
            if (!Arrays.equals(in.readNBytes(HEADING.length), HEADING))
                throw new Refused("The team bundle is in a newer format. Update the talkaround package first.");
            for (int left = in.readUnsignedShort(); left > 0; left--) part.lost.add(in.readLong());
            for (int left = in.readUnsignedShort(); left > 0; left--) part.pieces.add(readCounted(in));
            for (int left = in.readUnsignedShort(); left > 0; left--)
                part.envelopes.put(in.readLong(), readCounted(in));
            return part;
        } catch (IOException malformed) {
            throw malformed();
        }
    }

    public boolean saysLost(RadioKey radio) {
        return lost.contains(radio.id());
    }

    /** Empty if it has nothing for the radio with that secret. */
    public Optional<Envelope> open(byte[] secret) throws Refused {
        byte[] sealed = envelopes.get(RadioKey.of(secret).id());
        if (sealed == null) return Optional.empty();
        try {
            DataInputStream in = new DataInputStream(
                    new ByteArrayInputStream(inflate(Hpke.open(secret, HEADING, aadOf(version), sealed))));
            return Optional.of(new Envelope(readFile(in), readFile(in), readFile(in)));
        } catch (IOException | GeneralSecurityException malformed) {
            throw malformed();
        }
    }

    private List<String> readFile(DataInputStream in) throws IOException, GeneralSecurityException {
        List<String> file = new ArrayList<>();
        int size = 0;
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            int number = in.readUnsignedShort();
            byte[] piece = number == OWN ? readCounted(in) : readShared(number, in);
            size += piece.length;
            if (size > MAX_OCTETS) throw new IOException("a file is too large");
            file.add(new String(piece, UTF_8));
        }
        return file;
    }

    private byte[] readShared(int number, DataInputStream in) throws IOException, GeneralSecurityException {
        byte[] key = new byte[Hpke.AEAD_KEY_OCTETS];
        in.readFully(key);
        if (number >= pieces.size() || pieces.get(number).length < key.length)
            throw new IOException("there is no such piece");
        return inflate(Hpke.aead(Cipher.DECRYPT_MODE, key, NONCE).doFinal(pieces.get(number)));
    }

    private static Refused malformed() {
        return new Refused("The team's part of the bundle is malformed. Make the bundle again.");
    }

    private static byte[] aadOf(Version version) {
        return version.text().getBytes(US_ASCII);
    }

    private static void writeCounted(DataOutputStream out, byte[] octets) throws IOException {
        out.writeInt(octets.length);
        out.write(octets);
    }

    private static byte[] readCounted(DataInputStream in) throws IOException {
        int count = in.readInt();
        if (count < 0 || count > in.available()) throw new EOFException();
        return in.readNBytes(count);
    }

    private static byte[] deflate(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    private static byte[] inflate(byte[] packed) throws IOException {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            byte[] plain = in.readNBytes(MAX_OCTETS + 1);
            if (plain.length > MAX_OCTETS) throw new IOException("a piece is too large");
            return plain;
        }
    }
}
