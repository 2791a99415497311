package io.talkaround.flash.boot;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Seal;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Consumer;

/** Installs the bundles that come by themselves: on a stick, or over the air. */
final class Arrivals {
    private final Store store;
    private final Consumer<String> log;
    private final Runnable onInstalled;

    Arrivals(Store store, Consumer<String> log, Runnable onInstalled) {
        this.store = store;
        this.log = log;
        this.onInstalled = onInstalled;
    }

    /** False if it is worth trying again. */
    boolean install(Path file) {
        try (Bundle bundle = Bundle.open(file)) {
            if (isStale(bundle.seal())) return true;
            log.accept(
                    file + ": " + new Installer(store).installUnattended(bundle).news());
            onInstalled.run();
        } catch (Store.Busy later) {
            return false;
        } catch (Refused | IOException | RuntimeException trouble) {
            log.accept(file + " is not installed. " + trouble.getMessage());
        }
        return true;
    }

    /** Installs and removes what the firmware has received, if anything. */
    void takeReceived(Path root) {
        Path file = root.resolve(Membership.RECEIVED);
        if (!Files.exists(file)) return;
        try {
            FileTime written = Files.getLastModifiedTime(file);
            // A newer one may have taken its place meanwhile.
            if (install(file) && written.equals(Files.getLastModifiedTime(file))) Files.delete(file);
        } catch (IOException readOnly) {
            // It is tried again at the next look.
        }
    }

    /** A team's bundle may come both ways, and one whose install was cut short has to be taken again. */
    private boolean isStale(Seal seal) throws IOException, Refused {
        BootRecord record = store.record();
        Manifest manifest = seal.open(List.of(seal.signer()));
        if (!manifest.isForTeam()) return record.hasSeen(seal);
        int order = new Membership(store)
                .version()
                .map(manifest.version()::compareTo)
                .orElse(1);
        if (order == 0 && manifest.firmware().isEmpty() && record.trusted().contains(seal.signer())) return true;
        return order <= 0 && record.hasSeen(seal);
    }
}
