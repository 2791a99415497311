package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.DomainFolder;
import io.talkaround.firmware.keys.lab.TeamKeys;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TeamCommandTest extends TeamDesk {
    private final StringBuilder said = new StringBuilder();

    @BeforeEach
    void enrolThree() throws IOException {
        said.append(ok("team new @t"));
        edit(FILE + "sim.pin = '73915'");
        for (String name : List.of("r1", "r2", "r3")) said.append(ok("team enrol @t " + name + " --root @" + name));
    }

    private void edit(String text) throws IOException {
        Files.writeString(folder.resolve("t/team.toml"), text);
    }

    private void bundleFor(String options, String... radios) {
        said.append(ok("team bundle @t --out @b" + options));
        for (String radio : radios) said.append(ok("flash install @b --root @" + radio));
    }

    private HeldKeys keysOf(String radio) throws IOException {
        return TeamKeys.read(Files.readAllBytes(folder.resolve(radio + "/var/lib/talkaround/team-keys")));
    }

    /** Null if it has none. */
    private TrafficKey keyOf(String radio, String group) throws IOException {
        List<TrafficKey> keys = keysOf(radio).groupKeys(McpttId.of("sip:group+" + group + "@sar.example.org"));
        return keys.isEmpty() ? null : keys.get(keys.size() - 1);
    }

    @Test
    void aLossRenewsTheKeysThatTheRadioHadAndItWipesItself() throws Exception {
        TrafficKey command = keyOf("r1", "command"), search = keyOf("r3", "search");
        Domain before = keysOf("r3").domain();
        assertThat(keyOf("r1", "search")).isEqualTo(search);
        assertThat(keyOf("r3", "command")).isNull();
        ok("team bundle @t --out @old");
        ok("team lose @t R3");
        assertThat(ok("team status @t")).containsPattern("r3 .* lost").contains("Make a new one");
        bundleFor("", "r1", "r2", "r3");
        assertThat(keyOf("r2", "search")).isEqualTo(keyOf("r1", "search")).isNotEqualTo(search);
        assertThat(keyOf("r1", "command")).isEqualTo(command);
        assertThat(keysOf("r1").isOf(before)).isFalse();
        assertThat(folder.resolve("r3/var/lib/talkaround/team-keys")).hasBinaryContent(TeamKeys.none());
        assertThat(refused("flash install @old --root @r3 --allow-older")).contains("wiped");
        assertThat(refused("flash install @old --root @r1 --allow-older")).contains("keys never go back");
        ok("flash rollback --root @r2");
        assertThat(ok("flash status --root @r2"))
                .contains(
                        "sip:r2@sar.example.org",
                        "search",
                        keyOf("r1", "search").name(),
                        "until 20")
                .doesNotContain(search.name());
        assertThat(ok("team status @t")).contains(keyOf("r1", "search").name()).doesNotContain("Make a new one");

        assertThat(refused("team enrol @t r3 --root @r3")).contains("--replace");
        ok("team enrol @t r3 --root @r3 --replace");
        bundleFor("", "r3");
        assertThat(keyOf("r3", "search")).isEqualTo(keyOf("r1", "search"));
    }

    @Test
    void aMemberIsOneRadioAndARadioOneMember() throws Exception {
        TrafficKey search = keyOf("r2", "search");
        assertThat(refused("team enrol @t r2 --root @spare")).contains("already enrolled", "--replace");
        assertThat(folder.resolve("spare")).doesNotExist();
        assertThat(refused("team enrol @t r22 --root @spare")).contains("Did you mean r2?");
        assertThat(refused("team enrol @t r2 --port one --port two")).contains("one radio");
        ok("team enrol @t r2 --root @r2");
        assertThat(keyOf("r2", "search")).isEqualTo(search);

        assertThat(ok("team enrol @t r2 --root @spare --replace")).contains("need a new bundle");
        bundleFor("", "r1", "r2", "spare");
        assertThat(keyOf("spare", "search")).isEqualTo(keyOf("r1", "search")).isNotEqualTo(search);
        assertThat(keysOf("r2")).isEqualTo(HeldKeys.NONE);

        edit(FILE + "[[radio]]\nname = 'r4'");
        assertThat(refused("team enrol @t r4 --root @r1")).contains("is r1 already");
        assertThat(ok("team enrol @t r4 --root @r1 --replace")).contains("changes from sip:r1@");
        assertThat(ok("team status @t")).containsPattern("r1 .* not enrolled");
        edit(FILE.replace("sar.", "other."));
        assertThat(refused("team bundle @t --out @b")).contains("team.toml:17:", "never changes who");
        assertThat(refused("team new @t")).contains("never overwritten");
    }

    @Test
    void oneEditAndOneBundleChangeTheTeam() throws Exception {
        TrafficKey command = keyOf("r1", "command"), search = keyOf("r1", "search");
        String more = FILE + "[[group]]\nname = 'medical'\n";
        edit(more);
        bundleFor(" --firmware", "r1");
        assertThat(ok("flash status --root @r1 --json"))
                .contains(
                        "[\"command\",\"search\",\"medical\"]",
                        keyOf("r1", "medical").name(),
                        "\"b\":{\"state\":\"trial\",\"version\":\"4\"");
        assertThat(keyOf("r1", "search")).isEqualTo(search);

        edit(more.replace("label = \"Team leader\"", "groups = ['search']").replace("name = \"r3\"", "name = \"r33\""));
        bundleFor("", "r1", "r2", "r3");
        assertThat(said).contains("r3 is no longer in team.toml", "not enrolled: r33");
        assertThat(keysOf("r3")).isEqualTo(HeldKeys.NONE);
        assertThat(keyOf("r2", "search")).isNotEqualTo(search);
        edit(more);
        bundleFor("", "r1", "r3");
        assertThat(keyOf("r1", "command")).isNotEqualTo(command);
        search = keyOf("r3", "search");
        assertThat(search).isEqualTo(keyOf("r1", "search"));
        bundleFor(" --rekey --after 90", "r1");
        assertThat(said).contains("version 91 ");
        assertThat(keyOf("r1", "search")).isNotEqualTo(search);
    }

    @Test
    void aBackupOrADamagedDomainLetsNoLostRadioBackIn() throws Exception {
        List<Path> files = Stream.of("ledger", "key-domain/domain")
                .map(folder.resolve("t")::resolve)
                .toList();
        for (Path file : files) Files.copy(file, Path.of(file + ".backup"));
        for (int i = 0; i < 3; i++) bundleFor(" --rekey", "r1", "r3");
        HeldKeys stolen = keysOf("r3"), held = keysOf("r1");
        for (Path file : files) Files.move(Path.of(file + ".backup"), file, StandardCopyOption.REPLACE_EXISTING);
        ok("team lose @t r3");
        ok("team bundle @t --out @b");
        assertThat(refused("flash install @b --root @r1")).contains("--after 6");
        bundleFor(" --after 6", "r1");
        held = TeamKeys.addTo(held, Files.readAllBytes(folder.resolve("r1/var/lib/talkaround/team-keys")));
        assertThat(held.isOf(stolen.domain())).isFalse();
        assertThat(held.groupKeys(McpttId.of("sip:group+search@sar.example.org")))
                .filteredOn(key -> !key.isRevoked())
                .containsExactly(keyOf("r1", "search"));

        TrafficKey search = keyOf("r1", "search");
        ok("team lose @t r2");
        Files.writeString(files.get(1), "damaged");
        bundleFor("", "r1");
        assertThat(keyOf("r1", "search")).isNotEqualTo(search);
    }

    @Test
    void whatRootDoesLeavesTheTeamToItsOwner() throws Exception {
        Assumptions.assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "only root can give a file away");
        ok("team new @own");
        try (Stream<Path> files = Files.walk(folder.resolve("own"))) {
            for (Path file : files.toList()) Files.setAttribute(file, "unix:uid", 4711);
        }
        ok("team enrol @own r1 --root @card");
        try (Stream<Path> files = Files.walk(folder.resolve("own"))) {
            assertThat(files.toList())
                    .allSatisfy(file -> assertThat(Files.getAttribute(file, "unix:uid"))
                            .as("%s", file)
                            .isEqualTo(4711));
        }
    }

    @Test
    void noSecretIsWhereItDoesNotBelong() throws Exception {
        bundleFor("", "r1", "r2", "r3");
        said.append(ok("team status @t"))
                .append(ok("flash status --root @r3"))
                .append(ok("flash status --root @r3 --json"));
        Kms kms = DomainFolder.read(folder.resolve("t/key-domain")).kms();
        byte[] signing = KeyFiles.readPrivate(folder.resolve("t/signing.key"))
                .getPrivate()
                .getEncoded();
        List<String> teams = formsOf(
                signing,
                kms.encryptionSecret().bytes(),
                kms.authenticationSecret().bytes());
        String secret = Files.readAllLines(folder.resolve("r3/var/lib/talkaround/team-secret"))
                .get(1);
        List<String> radios =
                formsOf(keyOf("r3", "search").secret().bytes(), HexFormat.of().parseHex(secret));
        radios.add("\"73915\"");
        StringBuilder stick = new StringBuilder();
        try (ZipFile zip = new ZipFile(folder.resolve("b").toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries()))
                stick.append(new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1));
        }
        assertThat(stick).doesNotContain(teams).doesNotContain(radios).doesNotContain("example.org", "Team leader");
        assertThat(said).doesNotContain(teams).doesNotContain(radios);
        assertThat(allIn("r3")).doesNotContain(teams).contains(secret, "\"73915\"");
        assertThat(allIn("r2"))
                .doesNotContain(
                        secret, "\"73915\"", keyOf("r1", "command").secret().toString());
        assertThat(allIn("t"))
                .doesNotContain(secret)
                .contains(kms.encryptionSecret().toString());
        for (String file :
                List.of("r3/var/lib/talkaround/team-secret", "r3/etc/talkaround/codeplug.toml", "t/team.toml"))
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(file))))
                    .isEqualTo("rw-------");
    }

    private static List<String> formsOf(byte[]... secrets) {
        return Stream.of(secrets)
                .flatMap(it -> Stream.of(
                        new String(it, ISO_8859_1),
                        HexFormat.of().formatHex(it),
                        Base64.getEncoder().encodeToString(it)))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private String allIn(String name) throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> files = Files.walk(folder.resolve(name))) {
            for (Path file : files.filter(Files::isRegularFile).toList())
                all.append(Files.readString(file, ISO_8859_1));
        }
        return all.toString();
    }
}
