package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.protocol.security.keys.Domain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The directory in which a {@link LabDomain} is kept. */
public final class DomainFolder {
    private static final String FILE = "domain";
    private static final int FORMAT = 1;

    public interface Change {
        void apply(LabDomain domain) throws Failure;
    }

    private DomainFolder() {}

    /** Even a damaged copy counts, as it may be all that is left of the secrets. */
    public static boolean holdsDomain(Path folder) {
        return Stream.of("", ".new", ".previous").anyMatch(suffix -> Files.exists(folder.resolve(FILE + suffix)));
    }

    public static LabDomain read(Path folder) throws Failure {
        requireDomain(folder);
        try {
            return LabDomain.parse(file(StateDirectory.peek(folder)).load(Folders::warn));
        } catch (IOException trouble) {
            throw Failure.badInput("The domain in " + folder + " cannot be read: " + FileTrouble.cause(trouble)
                    + ". Restore the directory from a backup.");
        }
    }

    public static void create(Path folder, LabDomain domain) throws Failure {
        Folders.hold(folder, disk -> {
            if (holdsDomain(folder))
                throw Failure.badInput(
                        folder + " already holds a domain, which is never overwritten. Name another directory.");
            if (Files.exists(folder.resolve("keys")))
                throw Failure.badInput(
                        folder
                                + " holds a radio's keys, and a radio must not have the master secrets. Name another directory.");
            file(disk).save(domain.lines());
        });
    }

    public static void change(Path folder, Change change) throws Failure {
        requireDomain(folder);
        Folders.hold(folder, disk -> {
            LabDomain domain = read(folder);
            Domain before = domain.kms().domain();
            change.apply(domain);
            file(disk).save(domain.lines());
            // The copy that stands in for a damaged file must not let a lost radio back in.
            if (domain.kms().domain().succeeds(before)) file(disk).save(domain.lines());
        });
    }

    private static void requireDomain(Path folder) throws Failure {
        if (Files.isDirectory(folder) && !Files.isExecutable(folder))
            throw Failure.badInput(folder + " cannot be read: permission denied. Run this as its owner.");
        if (!holdsDomain(folder))
            throw Failure.badInput(
                    folder + " holds no domain. Make one with 'talkaround keys domain --domain " + folder + "'.");
    }

    private static DurableFile file(Disk disk) {
        return new DurableFile(disk, FILE, FORMAT);
    }
}
