package io.talkaround.flash.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlashCommandTest {
    @TempDir
    Path folder;

    private String flash(int status, String arguments) throws Exception {
        return run(status, Workshop.java(FlashCommand.class, arguments.split(" ", -1)));
    }

    private String run(int status, ProcessBuilder command) throws Exception {
        Process process =
                command.directory(folder.toFile()).redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(said).isEqualTo(status);
        return said;
    }

    @Test
    void aBundleOf100MiBPassesThroughAHeapOf12AndOutsideToolsCanCheckIt() throws Exception {
        run(
                0,
                new ProcessBuilder(
                        "sh",
                        "-ec",
                        "mkdir -p image/lib; truncate -s 100M image/lib/large.jar; openssl genpkey -algorithm ed25519 -out key; openssl pkey -in key -pubout -out key.pub"));
        flash(0, "bundle --key key --version 1.0 --image image --out one.bundle");
        flash(0, "bundle --key key --version 1.0 --image image --out again.bundle");
        assertThat(Files.mismatch(folder.resolve("one.bundle"), folder.resolve("again.bundle")))
                .isEqualTo(-1);
        assertThat(flash(2, "install one.bundle --root radio")).contains("--trust");
        assertThat(folder.resolve("radio")).doesNotExist();
        flash(0, "install one.bundle --root radio --trust key.pub");
        assertThat(flash(0, "status --root radio --json")).contains("\"a\":{\"state\":\"trial\",\"version\":\"1.0\"");
        run(0, new ProcessBuilder("bash", "-eo", "pipefail", "-c", """
    unzip -q one.bundle -d open && cd open
    sed -n 2p manifest.sig | base64 -d >signature
    openssl pkeyutl -verify -pubin -inkey ../key.pub -rawin -in manifest -sigfile signature
    awk '$1 == "file" { print $2 "  " $4 }' manifest | sha256sum -c
    """));
    }

    @Test
    void slipsOfTheHandLoseNothing() throws Exception {
        flash(0, "keygen --out key");
        assertThat(flash(2, "keygen --out key")).contains("exists");
        assertThat(flash(2, "bundle --key key.pub --version 1 --out b")).contains("without .pub");
        assertThat(flash(2, "bundle --key key --version 1 --no-firmware --trust key.pub --out key"))
                .contains("is not a bundle");
        assertThat(flash(2, "status --port key")).contains("not a serial port");
    }

    @Test
    void eachSubcommandHasHelp() {
        for (String name : FlashCommand.commandLine().getSubcommands().keySet()) {
            StringWriter help = new StringWriter();
            assertThat(FlashCommand.commandLine().setOut(new PrintWriter(help)).execute(name, "--help"))
                    .as(name)
                    .isZero();
            assertThat(help.toString()).startsWith("Usage: talkaround flash " + name);
        }
    }

    @Test
    void oneCodeplugNeverGoesToTwoPortsAndAFolderThatIsNoRadioIsPointedOut() throws Exception {
        Path bundle = new Workshop(folder).bundle("1", Workshop.withCodeplug("1"));
        assertThat(flash(2, "install " + bundle + " --port one --port two")).contains("the same user");
        assertThat(flash(0, "install " + bundle + " --root rootfz --trust key.pub"))
                .contains("Warning: rootfz did not exist");
        assertThat(flash(0, "install " + bundle + " --root rootfz")).doesNotContain("Warning");
    }
}
