package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.DomainFolder;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.time.Duration;

/** A team's directory: the team file, the secrets and the ledger. */
record TeamFolder(Path path) {
    /** Identity keys are voided when a radio is lost, so a long period costs no safety, and keeps bundles small. */
    private static final Duration KEY_PERIOD = Duration.ofDays(1461);

    private static final String QUEUE = "ledger.lock";

    interface Change<T> {
        T apply(Ledger ledger) throws IOException, Failure;
    }

    Path file() {
        return path.resolve("team.toml");
    }

    Path signingKey() {
        return path.resolve("signing.key");
    }

    Path domain() {
        return path.resolve("key-domain");
    }

    /** A team file that is there already is kept. */
    void create(byte[] teamFile) throws IOException, Failure, Refused, GeneralSecurityException {
        if (Ledger.isIn(path) || Files.exists(signingKey()) || DomainFolder.holdsDomain(domain()))
            throw Failure.badInput(path + " already holds a team, which is never overwritten. Name another directory.");
        if (Files.exists(path) && !Files.isDirectory(path))
            throw Failure.badInput(path + " is a file. Name a new directory for the team.");
        StateDirectory disk = new StateDirectory(path);
        try {
            if (Files.notExists(file())) disk.write("team.toml", teamFile);
            Signer signer = KeyFiles.generate(signingKey());
            DomainFolder.create(
                    domain(),
                    LabDomain.create(signer.fingerprint() + ".kms.talkaround.invalid", KEY_PERIOD.toSeconds()));
            disk.write(QUEUE, new byte[0]); // or the first 'sudo team enrol' would make it root's
            new Ledger().save(disk);
        } finally {
            disk.release();
        }
    }

    Team team() throws Failure {
        requireTeam();
        return TeamReader.read(TomlFile.read(file(), "team file"), file(), path);
    }

    Ledger ledger() throws IOException, Failure {
        requireTeam();
        return Ledger.load(StateDirectory.peek(path));
    }

    /** Commands may run side by side, one for each cable: this waits its turn. Nothing is saved if the change throws. */
    @SuppressWarnings("try") // a lock is only held
    <T> T change(Change<T> change) throws IOException, Failure {
        requireTeam();
        try (FileChannel queue =
                        FileChannel.open(path.resolve(QUEUE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock unused = queue.lock()) {
            StateDirectory disk = new StateDirectory(path);
            try {
                Ledger ledger = Ledger.load(disk);
                T result = change.apply(ledger);
                ledger.save(disk);
                return result;
            } finally {
                disk.release();
            }
        }
    }

    private void requireTeam() throws Failure {
        if (Files.isDirectory(path) && !Files.isExecutable(path))
            throw Failure.badInput(path + " cannot be read: permission denied. Run this as its owner.");
        if (Files.isRegularFile(path)) throw Failure.badInput(path + " is a file. Give the team's directory.");
        if (!Ledger.isIn(path))
            throw Failure.badInput(path + " holds no team. Make one with 'talkaround team new " + path + "'.");
    }
}
