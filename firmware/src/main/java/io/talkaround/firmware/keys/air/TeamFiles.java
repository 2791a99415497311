package io.talkaround.firmware.keys.air;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.firmware.state.Disk;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.offnetwork.spread.Parcel;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files of the state directory through which the loader and the radio hand each other a team's things. */
record TeamFiles(Disk disk) {
    private static final String KEYS = "team-keys", PARCEL = "team-parcel", SECRET = "team-secret";
    private static final String RECEIVED = "team-received.bundle";

    /**
     * What the loader has installed.
     *
     * @param signer the team's public key, in X.509 form
     */
    record Membership(Octets signer, long version) {
        /** Slow. */
        boolean hasSigned(Parcel.Head head) {
            try {
                return head.isSignedBy(
                        KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(signer.bytes())));
            } catch (GeneralSecurityException noKey) {
                return false;
            }
        }
    }

    Membership membership() throws IOException {
        List<String> lines = new String(disk.read(TeamRadio.FILE).orElse(new byte[0]), US_ASCII)
                .lines()
                .toList();
        try {
            if (!lines.isEmpty() && lines.get(0).equals("talkaround team 1"))
                return new Membership(
                        Octets.of(Base64.getDecoder().decode(field(lines, "signer "))),
                        Long.parseLong(field(lines, "version ")));
        } catch (IllegalArgumentException malformed) {
            // The same as a heading that is not known.
        }
        throw new IOException("the file '" + TeamRadio.FILE + "' in " + disk + " is damaged, or in a later format");
    }

    private static String field(List<String> lines, String name) {
        return lines.stream()
                .filter(line -> line.startsWith(name))
                .findFirst()
                .orElseThrow(IllegalArgumentException::new)
                .substring(name.length());
    }

    byte @Nullable [] keys() throws IOException {
        return disk.read(KEYS).orElse(null);
    }

    /** Unless the loader has brought newer ones meanwhile. */
    void dropKeys(byte[] taken) throws IOException {
        if (!Arrays.equals(taken, keys())) return;
        disk.delete(KEYS);
        disk.syncDirectory();
    }

    /** Without these no bundle gives the radio keys again. */
    void dropSecrets() throws IOException {
        for (String name : List.of(SECRET, SECRET + ".next", KEYS)) disk.delete(name);
        disk.syncDirectory();
    }

    /** Null if there is none, or only that of a team which the radio has left. */
    @Nullable
    Parcel parcel(Membership team) throws IOException {
        byte[] stored = disk.read(PARCEL).orElse(null);
        try {
            Parcel parcel = stored == null ? null : Parcel.read(stored);
            return parcel != null && team.hasSigned(parcel.head()) ? parcel : null;
        } catch (Refusal damaged) {
            throw new IOException("the file '" + PARCEL + "' in " + disk + " is damaged", damaged);
        }
    }

    /** The bundle comes first: a radio that had only the parcel would never fetch it again. */
    void keep(Parcel parcel) throws IOException {
        replace(RECEIVED, parcel.content());
        replace(PARCEL, parcel.bytes());
    }

    private void replace(String name, byte[] content) throws IOException {
        String draft = name + ".air";
        disk.write(draft, content);
        disk.sync(draft);
        disk.rename(draft, name);
        disk.syncDirectory();
    }
}
