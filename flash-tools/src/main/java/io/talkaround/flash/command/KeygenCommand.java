package io.talkaround.flash.command;

import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "keygen",
        description = "Make an Ed25519 signing key: KEY, which stays with you, and KEY.pub for the radios.")
final class KeygenCommand extends Job {
    @Option(names = "--out", required = true, paramLabel = "KEY", description = "The file to write.")
    private Path out = Path.of("");

    @Override
    protected int run() throws IOException, Refused, GeneralSecurityException {
        Signer made = KeyFiles.generate(out);
        say(System.out, "Wrote " + out + " and " + out + ".pub. The key's fingerprint is " + made.fingerprint() + ".");
        return 0;
    }
}
