package io.talkaround.flash.serial;

import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Seal;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.slot.Installer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What the radio is told of a bundle before any of its files. */
record Offer(Seal seal, Installer.Wishes wishes) {
    static final int MAX_OCTETS = 2 * Manifest.MAX_OCTETS;

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(octets);
        for (byte[] part : List.of(seal.manifest(), seal.signature())) {
            out.writeInt(part.length);
            out.write(part);
        }
        out.writeUTF(wishes.board());
        out.writeBoolean(wishes.allowOlder());
        out.writeShort(wishes.firstKeys().size());
        for (Signer key : wishes.firstKeys()) out.writeUTF(key.encoded());
        return octets.toByteArray();
    }

    static Offer parse(byte[] octets) throws Refused {
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(octets));
            Seal seal = new Seal(in.readNBytes(Math.max(0, in.readInt())), in.readNBytes(Math.max(0, in.readInt())));
            String board = in.readUTF();
            boolean allowOlder = in.readBoolean();
            List<Signer> keys = new ArrayList<>();
            for (int left = in.readUnsignedShort(); left > 0; left--) keys.add(Signer.parse(in.readUTF()));
            return new Offer(
                    seal,
                    new Installer.Wishes(keys, board.isEmpty() ? "" : Manifest.requireBoardName(board), allowOlder));
        } catch (IOException malformed) {
            throw new Refused(
                    "The radio does not understand the offer. Use the same version of the tools at both ends.");
        }
    }
}
