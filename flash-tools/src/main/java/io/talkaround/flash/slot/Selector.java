package io.talkaround.flash.slot;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Chooses what boots, and records how its trial ended. */
@SuppressWarnings("try") // a lock is only held
public final class Selector {
    /** Starts that ended with no verdict, as by a power cut, before a trial counts as failed. */
    public static final int MAX_TRIES = 3;

    /**
     * What to start.
     *
     * @param codeplug its path from the root
     * @param boardFile the same; there may be no such file
     * @param onTrial which of the slot and {@link BootRecord#CODEPLUG} have yet to prove themselves, each with its bundle
     */
    public record Choice(String slot, String codeplug, String boardFile, Map<String, String> onTrial) {}

    /**
     * The outcome of a look at the slots.
     *
     * @param record as it stands for this start, which the disk may not have taken
     * @param wanted {@link BootRecord#wanted} as it is on the disk
     */
    public record Decision(BootRecord record, String wanted, Optional<Choice> choice) {
        /** Whether a part that is on trial may be started again. */
        public boolean hasTriesLeft() {
            return choice.stream()
                    .flatMap(it -> it.onTrial().keySet().stream())
                    .map(record::slot)
                    .allMatch(slot -> slot.state() == Slot.State.TRIAL && slot.tries() < MAX_TRIES);
        }
    }

    private final Store store;

    public Selector(Store store) {
        this.store = store;
    }

    /** Empty only if neither slot holds a whole firmware. */
    public Optional<Choice> choose() throws IOException {
        return decide(false).choice();
    }

    /** With a firmware to spare outside the slots, that is chosen, as a slot with no name, if neither is fit. */
    public Decision decide(boolean withSpare) throws IOException {
        try (Closeable unused = store.lock()) {
            BootRecord record = store.record();
            byte[] before = record.toBytes();
            Optional<Choice> choice = choose(record, withSpare);
            if (!Arrays.equals(before, record.toBytes())) store.save(record);
            return new Decision(record, record.wanted(), choice);
        } catch (Store.Busy installing) {
            throw installing;
        } catch (IOException unwritable) {
            // A trial that cannot be counted could repeat for ever.
            BootRecord record = store.record();
            String wanted = record.wanted();
            for (String part : List.of(record.active, BootRecord.CODEPLUG)) {
                if (record.slot(part).state() == Slot.State.TRIAL)
                    giveUp(record, part, "the storage cannot be written");
            }
            return new Decision(record, wanted, choose(record, withSpare));
        }
    }

    private Optional<Choice> choose(BootRecord record, boolean withSpare) {
        for (String part : List.of(record.active, BootRecord.CODEPLUG)) {
            Slot slot = record.slot(part);
            if (slot.state() == Slot.State.TRIAL && slot.tries() >= MAX_TRIES)
                giveUp(record, part, "it was started " + MAX_TRIES + " times and never confirmed");
        }
        Optional<Manifest> manifest = whole(record, record.active);
        if (manifest.isEmpty()) {
            // Even a slot that once failed is better than none.
            manifest = whole(record, record.idle());
            if (record.slot(record.active).isUsable()) condemn(record, record.active, "its files are damaged");
            if (manifest.isPresent()) switchOver(record);
            else if (!withSpare) return Optional.empty();
        }
        boolean spare =
                withSpare && (manifest.isEmpty() || record.slot(record.active).state() == Slot.State.BAD);
        Slot codeplug = record.slot(BootRecord.CODEPLUG);
        if (codeplug.state() == Slot.State.TRIAL && !isAt(Store.trialCodeplug(codeplug.bundle()), codeplug)) {
            // A confirmation that was cut short has already put it in its place.
            if (isAt(Store.CODEPLUG, codeplug)) record.set(BootRecord.CODEPLUG, codeplug.in(Slot.State.GOOD, ""));
            else condemn(record, BootRecord.CODEPLUG, "its file is damaged");
        }
        Optional<String> boardFile = boardFileOnTrial(record);
        if (boardFile.isEmpty()) condemn(record, BootRecord.CODEPLUG, "its board file is damaged");
        Map<String, String> onTrial = new TreeMap<>();
        for (String part : List.of(record.active, BootRecord.CODEPLUG)) {
            Slot slot = record.slot(part);
            if (slot.state() == Slot.State.TRIAL) record.set(part, slot.tried());
            if (slot.state() == Slot.State.TRIAL) onTrial.put(part, slot.bundle());
        }
        if (!spare && record.slot(record.active).state() == Slot.State.BAD)
            onTrial.put(record.active, record.slot(record.active).bundle());
        String path =
                onTrial.containsKey(BootRecord.CODEPLUG) ? Store.trialCodeplug(codeplug.bundle()) : Store.CODEPLUG;
        return Optional.of(new Choice(spare ? "" : record.active, path, boardFile.orElse(Store.BOARD_FILE), onTrial));
    }

    /** The one in place if none is on trial, or if a confirmation was cut short. Empty if it is damaged. */
    private Optional<String> boardFileOnTrial(BootRecord record) {
        if (record.boardFile.isEmpty() || record.slot(BootRecord.CODEPLUG).state() != Slot.State.TRIAL)
            return Optional.of(Store.BOARD_FILE);
        return Stream.of(Store.trialBoardFile(record.boardFile), Store.BOARD_FILE)
                .filter(path -> Item.hashOf(store.small(path)).equals(record.boardFile))
                .findFirst();
    }

    /** What ran before the present trial, to run while that is put off. Empty if nothing did. It counts no try. */
    public Optional<Decision> decideWithoutTrial(boolean withSpare) throws IOException {
        BootRecord record = store.record();
        if (!record.isOnTrial() || store.small(Store.CODEPLUG).length == 0) return Optional.empty();
        return Stream.of(record.active, record.idle())
                .filter(slot -> record.slot(slot).state() == Slot.State.GOOD
                        && whole(record, slot).isPresent())
                .findFirst()
                .or(() -> withSpare ? Optional.of("") : Optional.empty())
                .map(slot -> new Choice(slot, Store.CODEPLUG, Store.BOARD_FILE, Map.of()))
                .map(choice -> new Decision(record, record.wanted(), Optional.of(choice)));
    }

    /** A device was missing, which says nothing of what is on trial: the start is not held against it. */
    public void excuse(Choice choice, String lack) throws IOException {
        try (Closeable unused = store.lock()) {
            BootRecord record = store.record();
            byte[] before = record.toBytes();
            for (String part : stillOnTrial(choice, record)) {
                if (record.slot(part).state() != Slot.State.TRIAL) continue;
                record.set(part, record.slot(part).in(Slot.State.TRIAL, "it waits for a device. " + lack));
            }
            if (!Arrays.equals(before, record.toBytes())) store.save(record);
        }
    }

    /** The radio has passed its health check. */
    public void confirm(Choice choice) throws IOException {
        try (Closeable unused = store.lock()) {
            BootRecord record = store.record();
            for (String part : stillOnTrial(choice, record)) {
                // An earlier attempt may have got as far as the rename.
                if (part.equals(BootRecord.CODEPLUG)) {
                    if (!choice.boardFile().equals(Store.BOARD_FILE) && isOnTrial(choice.boardFile(), record))
                        adopt(choice.boardFile(), Store.BOARD_FILE);
                    if (isAt(choice.codeplug(), record.slot(part))) adopt(choice.codeplug(), Store.CODEPLUG);
                }
                record.set(part, record.slot(part).in(Slot.State.GOOD, ""));
                record.news = nameOf(record, part) + " has passed its health check.";
            }
            store.save(record);
        }
    }

    private boolean isOnTrial(String boardFile, BootRecord record) {
        return boardFileOnTrial(record).equals(Optional.of(boardFile));
    }

    private void adopt(String tried, String place) throws IOException {
        store.keepPrevious(place, store.small(tried));
        store.storage.rename(tried, place);
        store.storage.sync(Store.SETTINGS);
    }

    /** It has crashed, hung or failed its check. {@code reason} ends a sentence: "it exited with status 1". */
    public void fail(Choice choice, String reason) throws IOException {
        try (Closeable unused = store.lock()) {
            BootRecord record = store.record();
            List<String> parts = stillOnTrial(choice, record);
            if (parts.size() > 1
                    && !record.isOnePackage()
                    && record.slot(record.active).isUsable()) {
                // Either may be at fault, so the firmware gets a trial by itself.
                parts = List.of(BootRecord.CODEPLUG);
                record.set(record.active, record.slot(record.active).in(Slot.State.TRIAL, ""));
            }
            for (String part : parts) giveUp(record, part, reason);
            store.save(record);
        }
    }

    /** By hand: drops a codeplug that is on trial, else returns to the other slot. */
    public BootRecord rollBack() throws IOException, Refused {
        partsToRollBack(store.record()); // a refusal leaves no trace, not even the lock
        try (Closeable unused = store.lock()) {
            BootRecord record = store.record();
            for (String part : partsToRollBack(record)) giveUp(record, part, "it was rolled back by hand");
            store.save(record);
            return record;
        }
    }

    private List<String> partsToRollBack(BootRecord record) throws Refused {
        boolean newCodeplug = record.slot(BootRecord.CODEPLUG).state() == Slot.State.TRIAL;
        if (newCodeplug && !record.isOnePackage()) return List.of(BootRecord.CODEPLUG);
        if (!hasFallback(record))
            throw new Refused(
                    "The radio has no earlier firmware to return to. Install one, with --allow-older if need be.");
        return newCodeplug ? List.of(BootRecord.CODEPLUG, record.active) : List.of(record.active);
    }

    /** An install or a rollback may have come between the start and the verdict. */
    private List<String> stillOnTrial(Choice choice, BootRecord record) {
        return choice.onTrial().entrySet().stream()
                .filter(part -> record.slot(part.getKey()).bundle().equals(part.getValue()))
                .map(Map.Entry::getKey)
                // The same codeplug may have come again with another board file.
                .filter(part -> !part.equals(BootRecord.CODEPLUG)
                        || isOnTrial(choice.boardFile(), record)
                        || isOnTrial(Store.BOARD_FILE, record))
                .filter(part -> record.slot(part).state() == Slot.State.TRIAL || part.equals(record.active))
                .toList();
    }

    private void giveUp(BootRecord record, String part, String reason) {
        Identity before = store.identity(record);
        condemn(record, part, reason);
        record.news += before.changeTo(store.identity(record));
        if (part.equals(record.active) && hasFallback(record)) switchOver(record);
    }

    private static void condemn(BootRecord record, String part, String reason) {
        record.set(part, record.slot(part).in(Slot.State.BAD, reason));
        record.news = nameOf(record, part) + " was given up: " + reason + ".";
    }

    private static void switchOver(BootRecord record) {
        record.active = record.idle();
        record.news += " The radio is back on " + record.slot(record.active).version() + ".";
    }

    private boolean hasFallback(BootRecord record) {
        return record.slot(record.idle()).isUsable()
                && whole(record, record.idle()).isPresent();
    }

    private Optional<Manifest> whole(BootRecord record, String slot) {
        return store.wholeManifest(slot, record.slot(slot).bundle());
    }

    private boolean isAt(String path, Slot codeplug) {
        return Item.hashOf(store.small(path)).equals(codeplug.bundle());
    }

    private static String nameOf(BootRecord record, String part) {
        return (part.equals(BootRecord.CODEPLUG) ? "Codeplug " : "Firmware ")
                + record.slot(part).version();
    }
}
