package io.talkaround.hil.flashcase;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.keys.lab.TeamKeys;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.McpttId;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A team of whole radios under their loaders loses one of them. */
class OverTheAirTest extends DeskTest {
    private static final List<String> NAMES = List.of("ann", "bob", "cat", "eve");
    private static final Duration REKEYED_WITHIN = Duration.ofMinutes(2);

    private final List<LoadedRadio> radios = new ArrayList<>();

    @AfterEach
    void switchOff() {
        radios.forEach(LoadedRadio::close);
    }

    private void team(String command) throws Exception {
        Desk.Outcome outcome = desk.talkaround(("team " + command).split(" ", -1));
        assertThat(outcome.status()).as(outcome.err()).isZero();
    }

    private String id(String name) {
        return "sip:" + name + "@t" + desk.net.a() + "-" + desk.net.b() + ".example.org";
    }

    private void enrolAndBoot() throws Exception {
        StringBuilder file = new StringBuilder("""
                format = 1
                domain = "%s"
                interface = "lo"
                board = "virtual"
                [[group]]
                name = "fire"
                multicast = "%s"
                """.formatted(id("").substring("sip:@".length()), desk.net.multicast()));
        for (String name : NAMES)
            file.append(
                    "[[radio]]\nname = '%s'\naddress = '%s'\n".formatted(name, desk.net.host(1 + NAMES.indexOf(name))));
        team("new team");
        desk.file("team/team.toml", file.toString());
        for (String name : NAMES) {
            Files.createDirectories(desk.folder.resolve(name + "/root"));
            Files.createDirectories(desk.folder.resolve(name + "/stick"));
            team("enrol team " + name + " --root " + name + "/root");
            radios.add(new LoadedRadio(
                    new Flasher(desk.folder.resolve(name)),
                    "--root root --usb stick --trial 600 -- --mic ../said.wav"));
        }
        for (LoadedRadio radio : radios) radio.await("ready");
    }

    private static long count(LoadedRadio radio, String counter) throws Exception {
        radio.send("status");
        return radio.await("status").number("counters", counter);
    }

    private static void talk(LoadedRadio talker, List<LoadedRadio> listeners) throws Exception {
        List<Long> before = new ArrayList<>();
        for (LoadedRadio listener : listeners) before.add(count(listener, "playout-played"));
        talker.send("ptt down");
        for (int i = 0; i < listeners.size(); i++) {
            LoadedRadio listener = listeners.get(i);
            long played = before.get(i);
            Desk.until("speech is played", () -> count(listener, "playout-played") > played + 10);
        }
        talker.send("ptt up");
        for (LoadedRadio listener : listeners) listener.await("floor-idle");
    }

    private static void awaitStep(LoadedRadio radio, String step) throws InterruptedException {
        while (!radio.next("team-bundle", REKEYED_WITHIN)
                .orElseThrow()
                .text("step")
                .equals(step)) {}
    }

    @Test
    void aRestartThatIsAskedForBeforeTheInstallHasEndedWaitsForTheNewKeys() throws Exception {
        LabDomain domain = LabDomain.create();
        McpttId ann = McpttId.of(LoopbackNet.idOf("ann"));
        domain.keyRadio(desk.folder.resolve("state"), ann, List.of());
        String team = "talkaround team 1\nsigner AAAA\nversion ";
        desk.file("state/team", team + "1\n");
        RadioProcess radio = desk.radio("ann", 1, "", "--state", "state");
        long now = Instant.now().getEpochSecond();
        Files.write(desk.folder.resolve("state/team-keys"), TeamKeys.issue(domain, ann, List.of(), now, now));
        radio.send("quit when-idle");
        assertThat(radio.process().waitFor(2, TimeUnit.SECONDS)).isFalse();
        desk.file("state/team", team + "2\n");
        radio.send("quit when-idle");
        assertThat(radio.await("team-bundle").text("step")).isEqualTo("ready");
    }

    @Test
    void oneStickRekeysTheTeamAndTheLostRadioIsNeitherHeardNorHearing() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        enrolAndBoot();
        LoadedRadio ann = radios.get(0), bob = radios.get(1), cat = radios.get(2), eve = radios.get(3);
        talk(eve, List.of(ann, bob, cat));
        ann.send("status");
        assertThat(ann.await("status").text("calls")).contains("protected=true");

        // What a thief would do, so that the bundle cannot wipe the keys.
        desk.shell(
                "mkdir thief; cp eve/root/var/lib/talkaround/keys thief; cp $(find eve/root -name 'codeplug*') thief.toml");
        team("lose team eve");
        team("bundle team --out new.bundle");
        desk.shell("mv new.bundle ann/stick");
        awaitStep(ann, "ready");
        talk(ann, List.of(bob, cat));
        for (LoadedRadio radio : List.of(ann, bob, cat)) awaitStep(radio, "done");
        eve.await("keys-wiped");
        eve.close();
        assertThat(desk.shell("ls eve/root/var/lib/talkaround")).doesNotContain("keys", "secret");

        // The group call is still on, so nobody has restarted yet.
        RadioProcess thief = desk.start(List.of(), "thief", "--state", "thief", "--mic", "said.wav");
        thief.await("ready");
        thief.send("ptt down");
        thief.await("floor-granted");
        long played = count(bob, "playout-played");
        Desk.until("the lost radio's speech is dropped", () -> count(bob, "unauthentic-media") > 20);
        assertThat(count(bob, "playout-played")).isEqualTo(played);
        thief.send("ptt up");
        talk(bob, List.of(ann, cat));
        RadioEvent deaf = thief.status();
        assertThat(deaf.number("counters", "unauthentic-media")).isPositive();
        assertThat(deaf.number("counters", "playout-played")).isZero();

        thief.send("call private " + id("bob"));
        assertThat(thief.await("call-ended", end -> end.text("kind").equals("private"))
                        .text("reason"))
                .contains("security failure");

        cat.send("hangup");
        cat.await("ready");
        cat.send("call private " + id("bob"));
        assertThat(bob.await("call-incoming").members())
                .containsEntry("peer", id("cat"))
                .containsEntry("protected", true);
    }
}
