package io.talkaround.firmware.keys.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.Main;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.KmsXml;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeysCommandTest {
    private static final String ANN = "sip:ann@example.org";
    private static final McpttId FIRE = McpttId.of("sip:fire@example.org");

    @TempDir
    Path folder;

    /** Runs a command in which @ stands for the folder. Returns its exit status and what it said on standard error. */
    private String keys(String command) {
        String[] args = ("keys " + command).replace(" @", " " + folder + "/").split(" ", -1);
        StringWriter err = new StringWriter();
        return Main.commandLine(args).setErr(new PrintWriter(err)).execute(args) + " " + err;
    }

    private void succeeds(String... commands) {
        for (String command : commands) assertThat(keys(command)).as(command).isEqualTo("0 ");
    }

    private HeldKeys radio(String name) throws Failure {
        return Folders.readRadio(folder.resolve(name));
    }

    @Test
    void radiosKeyedDirectlyAndByFileShareTheGroupKeyUntilOneIsLeftOut() throws Exception {
        String issue = "issue --domain @team --days 1 --group " + FIRE + " --user ";
        succeeds(
                "domain --domain @team",
                "group --domain @team --group " + FIRE,
                issue + ANN + " --state @ann",
                issue + "sip:bob@example.org --out @bob.keys");
        TrafficKey first = radio("ann").activeGroupKey(FIRE, KeysCommand.now());
        String file = Files.readString(folder.resolve("bob.keys"));
        assertThat(file).doesNotContain(first.secret().toString());
        Files.writeString(folder.resolve("windows.keys"), file.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        succeeds("load @windows.keys --state @bob");
        assertThat(radio("bob").groupKeys(FIRE)).containsExactly(first);
        for (String secret : List.of("team/domain", "ann/keys", "bob/keys", "bob.keys")) {
            assertThat(Files.getPosixFilePermissions(folder.resolve(secret)))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        Kms kms = DomainFolder.read(folder.resolve("team")).kms();
        assertThat(file + Files.readString(folder.resolve("ann/keys")))
                .doesNotContain(
                        kms.encryptionSecret().toString(),
                        kms.authenticationSecret().toString());

        succeeds(
                "group --domain @team --renew --overlap-days 0 --group " + FIRE,
                issue + "sip:bob@example.org --out @new.keys",
                "load @new.keys --state @bob",
                "load @bob.keys --state @bob",
                issue + "sip:cat@example.org --state @cat");
        long now = KeysCommand.now();
        assertThat(radio("bob").groupKeys(FIRE))
                .extracting(key -> key.isExpired(now))
                .containsExactly(true, false);
        assertThat(radio("cat").groupKeys(FIRE)).containsExactly(radio("bob").activeGroupKey(FIRE, now));
    }

    @Test
    void mistakesLoseNothing() throws Exception {
        String issue = "issue --days 1 --user " + ANN + " --domain ";
        succeeds(
                "domain --domain @one",
                "domain --domain @two",
                issue + "@one --state @ann",
                issue + "@one --out @ann.keys");
        byte[] domain = Files.readAllBytes(folder.resolve("one/domain"));
        HeldKeys held = radio("ann");
        String file = Files.readString(folder.resolve("ann.keys"));
        Files.writeString(folder.resolve("cut.keys"), file.substring(0, 900));
        Files.writeString(folder.resolve("forged.keys"), file.replace("ann", "bob"));
        Files.writeString(folder.resolve("later.keys"), file.replace("key-file 1", "key-file 2"));
        Map.of(
                        "domain --domain @one",
                        "never overwritten",
                        issue + "@two --state @ann",
                        "--replace",
                        issue + "@one --state @one",
                        "master secrets",
                        issue + "@one --out @one/domain",
                        "in the way",
                        issue + "@one --state @ann --group " + FIRE,
                        "has no key",
                        issue + "@none --state @ann",
                        "holds no domain",
                        "load @cut.keys --state @ann",
                        "cut short",
                        "load @forged.keys --state @ann",
                        "not issued under",
                        "load @later.keys --state @ann",
                        "not in format 1",
                        "import @ann.keys --state @ann",
                        "use 'keys load'")
                .forEach((command, why) ->
                        assertThat(keys(command)).as(command).startsWith("2 ").contains(why));
        assertThat(folder.resolve("one/domain")).hasBinaryContent(domain);
        assertThat(radio("ann")).isEqualTo(held);

        succeeds(issue + "@two --state @ann --replace");
        assertThat(Files.readString(folder.resolve("ann/keys.previous")))
                .doesNotContain(held.identities().get(0).ssk().toString());
    }

    @Test
    void provisionedFilesAreImportedInAnyOrderAllOrNone() throws Exception {
        LabDomain lab = LabDomain.create();
        long now = KeysCommand.now();
        HeldKeys ann = lab.identity(ANN, now, now);
        Octets message = IMessage.create(
                lab.identity("sip:gms", now, now),
                "sip:gms",
                ANN,
                lab.groupKey(FIRE),
                List.of(FIRE),
                IMessage.Identities.HIDDEN,
                now,
                Entropy.SOURCE);
        Files.write(
                folder.resolve("init"),
                KmsXml.writeCertificate(ann.domain(), ANN, "", now).bytes());
        Files.write(
                folder.resolve("prov"),
                KmsXml.writeKeySets(ann.domain(), ANN, ann.identities(), "", now)
                        .bytes());
        Files.writeString(
                folder.resolve("gktp"),
                "<GKTPs xmlns='urn:3gpp:ns:mcpttGKTP:1.0'><GMK-GKTPs><GKTP id='1'>" + message
                        + "</GKTP></GMK-GKTPs></GKTPs>");
        Files.write(folder.resolve("binary"), message.bytes());
        Files.write(folder.resolve("base64"), Base64.getMimeEncoder().encode(message.bytes()));

        assertThat(keys("import @gktp @prov @init --state @ann --gms sip:other"))
                .startsWith("2 ")
                .contains("is not from");
        assertThat(radio("ann")).isEqualTo(HeldKeys.NONE);
        succeeds("import @gktp @prov @init --state @ann --gms sip:gms");
        assertThat(radio("ann")).isEqualTo(ann.with(FIRE, lab.groupKey(FIRE)));
        succeeds("import @binary @base64 --state @ann --gms sip:gms");
    }
}
