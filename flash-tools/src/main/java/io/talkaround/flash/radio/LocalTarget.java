package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A radio whose root is a folder of this machine. */
public final class LocalTarget implements Target {
    private final Path root;
    private final Store store;

    public LocalTarget(Path root) {
        this.root = root;
        store = new Store(new Root(root));
    }

    @Override
    public String install(Source bundle, Installer.Wishes wishes) throws IOException, Refused {
        if (Files.exists(root)) requireFolder();
        BootRecord record = new Installer(store).install(bundle, wishes);

        return record.news()
                + (record.isOnTrial() ? " It runs on trial once the radio is idle, or at its next start." : "");
    }

    @Override
    public String status(boolean json) throws IOException, Refused {
        requireFolder();
        Report report = new Report(store);
        return json ? report.json() : report.text();
    }

    @Override
    public String rollBack() throws IOException, Refused {
        requireFolder();
        return new Selector(store).rollBack().news();
    }

    private void requireFolder() throws Refused {
        if (!Files.isDirectory(root))
            throw new Refused(
                    root + " is not a folder. Give the radio's root: / on the radio, or where its card is mounted.");
    }
}
