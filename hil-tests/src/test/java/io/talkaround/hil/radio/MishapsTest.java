package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioProcess;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whole radios, to which the kernel or a careless copy has done something. */
class MishapsTest extends DeskTest {
    @Test
    void aTalkerWhoseProcessStoodStillDoesNotTalkOverTheNext() throws Exception {
        String quick = "[timers]\nT203 = '2s'\n";
        desk.shell("sox -n -r 16000 -b 16 said.wav synth 60 sine 500 vol 0.3");
        RadioProcess ann = desk.radio("ann", 1, quick, "--mic", "said.wav");
        RadioProcess bob = desk.radio("bob", 2, quick, "--mic", "said.wav");
        ann.send("ptt down");
        bob.await("floor-taken");

        desk.shell("kill -STOP " + ann.process().pid());
        bob.await("floor-idle");
        bob.send("ptt down");
        bob.await("floor-granted");
        desk.shell("kill -CONT " + ann.process().pid());

        assertThat(ann.await("floor-revoked").text("reason")).isEqualTo("the radio stood still");
        ann.await("floor-taken");
        assertThat(ann.status().text("transmitting")).isEqualTo("false");
        assertThat(bob.status().text("transmitting")).isEqualTo("true");
        assertThat(bob.events()).noneMatch(event -> event.name().equals("two-talkers"));
    }

    @Test
    void aTwinsAlertIsShownAndNotStoredAsTheOwn() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "", "--state", "state");
        desk.file("copy.toml", desk.net.codeplug("ann", 2));
        RadioProcess copy = desk.start(List.of(), "copy");
        copy.await("ready");

        copy.send("alert on");
        assertThat(ann.await("fault").text("message")).contains("Another radio uses this one's ID");
        ann.await("alert");
        assertThat(ann.status().text("lamps")).contains("emergency");
        assertThat(ann.stop()).isZero();
        assertThat(desk.folder.resolve("state/alerts")).doesNotExist();
    }

    @Test
    void moreGroupsThanOpenFilesNameTheCauseAndTheMend() throws Exception {
        StringBuilder codeplug = new StringBuilder(desk.net.codeplug("ann", 1));
        for (int i = 1; i < 256; i++) {
            codeplug.append(
                    "[[group]]\nname = 'g%d'\nid = 'sip:g%d@x.org'\nmulticast = '%s'\nspeech-port = %d\nfloor-port = %d\n"
                            .formatted(i, i, desk.net.multicast(), 21000 + 4 * i, 21002 + 4 * i));
        }
        desk.file("ann.toml", codeplug.toString());
        List<String> command = new ArrayList<>(List.of("prlimit", "--nofile=256"));
        command.addAll(Launcher.talkaround(List.of("run", "--codeplug", "ann.toml")));
        Desk.Outcome outcome = desk.run(command);
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains("3 for each group", "ulimit -n");
    }
}
