package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Store;
import io.talkaround.flash.team.RadioKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    public List<RadioKey> teamKeys() throws IOException {
        store.record(); // which tells of a missing permission
        return new Membership(store).keys();
    }

    @Override
    public RadioKey beginEnrolment(Signer team) throws IOException, Refused {
        if (Files.exists(root)) requireFolder();
        return new Membership(store).beginEnrolment(team);
    }

    /** To ask before anything is written. Empty if the folder has the package, a codeplug or slots. */
    public Optional<String> warning() {
        if (Stream.of(Store.HOME, Store.SETTINGS, "usr/share/talkaround")
                .map(root::resolve)
                .anyMatch(Files::exists)) return Optional.empty();
        return Optional.of("Warning: " + root + (Files.exists(root) ? " held nothing of Talkaround" : " did not exist")
                + ", so it is taken for a blank radio. If you meant a radio's card, check the path, and that its root"
                + " partition is mounted there.");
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
