package io.talkaround.firmware.keys.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.Main;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shutting a radio out, and the mistakes that people make on the way. */
class LostRadioTest {
    private static final McpttId FIRE = McpttId.of("sip:fire@x.org"), MEDIC = McpttId.of("sip:medic@x.org");
    private static final long NOW = KeysCommand.now();

    @TempDir
    Path folder;

    /** Runs commands in which @ stands for the folder. They must succeed. Returns their warnings. */
    private String keys(String... commands) {
        PrintStream before = System.err;
        ByteArrayOutputStream warnings = new ByteArrayOutputStream();
        System.setErr(new PrintStream(warnings, true, UTF_8));
        try {
            for (String command : commands) {
                String[] args =
                        ("keys " + command).replace(" @", " " + folder + "/").split(" ", -1);
                assertThat(Main.commandLine(args).execute(args)).as(command).isZero();
            }
        } finally {
            System.setErr(before);
        }
        return warnings.toString(UTF_8);
    }

    private static String id(String name) {
        return "sip:" + name + "@x.org";
    }

    private static String issue(String name) {
        return "issue --domain @team --days 1 --group " + FIRE + " --user " + id(name);
    }

    private HeldKeys radio(String name) throws Failure {
        return Folders.readRadio(folder.resolve(name));
    }

    private void callPrivately(String caller, String callee) throws Failure, Refusal {
        Octets message = IMessage.create(
                radio(caller),
                id(caller),
                id(callee),
                TrafficKey.create(Purpose.PCK, Entropy.SOURCE),
                List.of(),
                IMessage.Identities.PLAIN,
                NOW,
                Entropy.SOURCE);
        IMessage.parse(message).open(radio(callee), id(callee), id(caller), Purpose.PCK);
    }

    @Test
    void renewingWithNoOverlapVoidsAllThatALostRadioHoldsWhateverTheClocksSay() throws Exception {
        keys("domain --domain @team", "group --domain @team --group " + FIRE);
        keys("group --domain @team --renew --group " + FIRE);
        keys(issue("ann") + " --state @ann", issue("bob") + " --out @old.keys", "load @old.keys --state @bob");
        keys(issue("eve") + " --state @eve");
        callPrivately("eve", "ann");

        keys("group --domain @team --renew --overlap-days 0 --group " + FIRE);
        keys(issue("ann") + " --state @ann", issue("bob") + " --out @new.keys", "load @new.keys --state @bob");
        assertThat(keys("load @old.keys --state @bob")).contains("Nothing is changed");
        Files.writeString(folder.resolve("ann/keys"), "what a failing card has left");

        TrafficKey renewed = DomainFolder.read(folder.resolve("team")).groupKey(FIRE);
        assertThat(radio("eve").groupKeys(FIRE)).hasSize(2).doesNotContain(renewed);
        for (String name : List.of("ann", "bob")) {
            assertThat(radio(name).groupKeys(FIRE))
                    .filteredOn(key -> key.status() != TrafficKey.Status.REVOKED)
                    .containsExactly(renewed);
            for (long clock : List.of(0L, NOW - 3600, 4_000_000_000L))
                assertThat(radio(name).activeGroupKey(FIRE, clock)).isEqualTo(renewed);
        }
        callPrivately("bob", "ann");
        assertThatThrownBy(() -> callPrivately("eve", "ann")).isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> callPrivately("bob", "eve")).isInstanceOf(Refusal.class);
    }

    @Test
    void aTeamsKeysOnlyMoveForwardHoweverLongTheRadioWasAway() throws Exception {
        LabDomain team = LabDomain.create();
        McpttId ann = McpttId.of(id("ann"));
        List.of(FIRE, MEDIC).forEach(team::groupKey);
        byte[] first = TeamKeys.issue(team, ann, List.of(FIRE, MEDIC), NOW, NOW);
        team.shutOut(List.of(MEDIC));
        for (int i = 0; i < 2 * HeldKeys.MAX_KEYS_PER_GROUP; i++) team.shutOut(List.of(FIRE));
        byte[] last = TeamKeys.issue(team, ann, List.of(FIRE), NOW, NOW);

        HeldKeys held = TeamKeys.addTo(TeamKeys.read(first), last);
        assertThat(held.groupKeys(FIRE)).filteredOn(key -> !key.isRevoked()).containsExactly(team.groupKey(FIRE));
        assertThat(held.groupKeys(MEDIC)).singleElement().matches(TrafficKey::isRevoked);
        assertThat(TeamKeys.addTo(held, first)).isEqualTo(held);
        assertThat(TeamKeys.addTo(held, TeamKeys.none())).isEqualTo(HeldKeys.NONE);
        assertThatThrownBy(() -> TeamKeys.addTo(held, Arrays.copyOf(last, 30))).isInstanceOf(IOException.class);
    }

    @Test
    void aLikelyMistakeStillSucceedsAndIsNamed() {
        String renew = "group --domain @team --renew --group ";
        assertThat(keys("domain --domain @team", "group --domain @team --group " + FIRE + " --group " + MEDIC))
                .isEmpty();
        assertThat(keys(renew + "sip:Fire@x.org")).contains("had no key to renew", "Did you mean " + FIRE);
        assertThat(keys(renew + "sip:fier@x.org")).contains("had no key to renew");
        assertThat(keys("group --domain @team --group sip:MEDIC@x.org")).contains("Did you mean " + MEDIC);
        assertThat(keys(renew + FIRE + " --overlap-days 0")).contains("keep their keys", MEDIC.toString());
        assertThat(keys(renew + FIRE + " --overlap-days 0 --in-days 1")).contains("is not shut out");
        assertThat(keys(issue("ann") + " --state @ann", issue("Ann") + " --state @ann"))
                .contains("has the keys of sip:ann@x.org, and these are for sip:Ann@x.org");
    }

    @Test
    void whatRootWritesBelongsToTheOwnerOfTheDirectory() throws Exception {
        Assumptions.assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "only root can give a file away");
        List<Path> folders = List.of(folder.resolve("team"), folder.resolve("ann"));
        for (Path each : folders) {
            Files.setAttribute(Files.createDirectory(each), "unix:uid", 4711);
            Files.setAttribute(each, "unix:gid", 4712);
        }
        keys("domain --domain @team", "group --domain @team --group " + FIRE, issue("ann") + " --out @ann.keys");
        keys("load @ann.keys --state @ann", issue("ann") + " --state @ann");
        for (Path each : folders) {
            try (Stream<Path> files = Files.list(each)) {
                assertThat(files)
                        .hasSize(3)
                        .allSatisfy(file -> assertThat(Files.readAttributes(file, "unix:uid,gid"))
                                .containsEntry("uid", 4711)
                                .containsEntry("gid", 4712));
            }
        }
    }
}
