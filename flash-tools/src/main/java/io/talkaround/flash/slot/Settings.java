package io.talkaround.flash.slot;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.team.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a bundle brings this radio beside firmware. Reading it changes nothing. */
final class Settings {
    private static final int MAX_OCTETS = 8 << 20;

    private final Store store;
    private final Membership membership;
    private final Manifest manifest;
    private final Signer signer;
    private final Membership.@Nullable Delivery delivery;
    private final byte[] codeplug, boardFile, parcel;

    /** Gives a file of the bundle. */
    interface Files {
        InputStream open(Item item) throws IOException;
    }

    Settings(Store store, Manifest manifest, Signer signer, Files files) throws IOException, Refused {
        this.store = store;
        this.manifest = manifest;
        this.signer = signer;
        membership = new Membership(store);
        delivery = manifest.isForTeam() ? membership.open(manifest.version(), read(Manifest.TEAM, files)) : null;
        codeplug = delivery == null
                ? read(Manifest.CODEPLUG, files)
                : Envelope.octets(delivery.envelope().codeplug());
        boardFile = delivery == null
                ? read(Manifest.BOARD_FILE, files)
                : Envelope.octets(delivery.envelope().board());
        parcel = read(Manifest.PARCEL, files);
    }

    /** Nothing if the bundle has no such file. */
    private byte[] read(String path, Files files) throws IOException, Refused {
        Item item = manifest.item(path).orElse(null);
        if (item == null) return new byte[0];
        if (item.size() > MAX_OCTETS) throw new Refused("The bundle's " + path + " is larger than 8 MiB.");
        try (InputStream in = files.open(item)) {
            byte[] content = in.readNBytes((int) item.size());
            if (!Item.hashOf(content).equals(item.hash())) throw item.changed();
            return content;
        }
    }

    boolean isLoss() {
        return is(Membership.Kind.LOSS);
    }

    private boolean is(Membership.Kind kind) {
        return delivery != null && delivery.kind() == kind;
    }

    /** {@code unattended} is a bundle that nobody has chosen for this radio. A team bundle is for every radio. */
    void requireFitFor(BootRecord record, boolean unattended) throws Refused {
        if (boardFile.length > 0 && codeplug.length == 0 && store.codeplug(record).length == 0)
            throw new Refused("A board file is tried with a codeplug, and the radio has none. Put one in the bundle.");
        if (codeplug.length == 0 || !unattended || delivery != null) return;
        String own = store.identity(record).user(),
                other = Identity.of(codeplug).user();
        if (!own.isEmpty() && !own.equals(other)) {
            throw new Refused("Its codeplug is for " + (other.isEmpty() ? "nobody" : other) + ", and this radio is "
                    + own + ". Only 'flash install' changes who a radio is.");
        }
    }

    void takeKeys() throws IOException {
        if (delivery != null) membership.takeKeys(delivery);
    }

    /** Writes the files, and enters them in a record that has yet to be saved. Returns a sentence, or nothing. */
    String enterIn(BootRecord record) throws IOException {
        String change = store.identity(record).changeTo(Identity.of(codeplug));
        if (codeplug.length == 0 && boardFile.length == 0 && delivery == null) return "";
        record.codeplugs++; // the loader's cue, even if only keys have come
        record.settings = manifest.version();
        if (is(Membership.Kind.ENROLMENT)) putInPlace(record);
        else if (codeplug.length > 0 || boardFile.length > 0) putOnTrial(record);
        else
            return isLoss()
                    ? " This radio is lost to its team, and its keys are wiped."
                    : " This radio has left its team, and has no keys.";
        return change;
    }

    /** A new member has nothing to go back to, and the system sets its Wi-Fi up from the board file in place. */
    private void putInPlace(BootRecord record) throws IOException {
        store.keepPrevious(Store.BOARD_FILE, boardFile);
        store.replace(Store.BOARD_FILE, boardFile);
        store.keepPrevious(Store.CODEPLUG, codeplug);
        store.replace(Store.CODEPLUG, codeplug);
        record.boardFile = "";
        record.set(BootRecord.CODEPLUG, new Slot(Slot.State.GOOD, manifest.version(), Item.hashOf(codeplug), 0, ""));
    }

    private void putOnTrial(BootRecord record) throws IOException {
        byte[] tried = codeplug.length > 0 ? codeplug : store.codeplug(record);
        put(Store.trialCodeplug(Item.hashOf(tried)), tried);
        if (boardFile.length > 0) {
            record.boardFile = Item.hashOf(boardFile);
            put(Store.trialBoardFile(record.boardFile), boardFile);
        } else if (record.slot(BootRecord.CODEPLUG).state() != Slot.State.TRIAL) {
            record.boardFile = "";
        }
        record.set(BootRecord.CODEPLUG, new Slot(Slot.State.TRIAL, manifest.version(), Item.hashOf(tried), 0, ""));
    }

    private void put(String path, byte[] content) throws IOException {
        store.replace(path, content);
        if (!Arrays.equals(store.small(path), content))
            throw new IOException(path + " does not read back as it was written");
    }

    /** After the record is saved. */
    void finish() throws IOException {
        if (delivery != null) membership.finish(delivery, manifest.version(), signer, parcel);
    }
}
