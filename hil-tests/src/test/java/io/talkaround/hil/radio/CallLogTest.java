package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.Position;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallLogTest extends DeskTest {
    private static final String HOSTILE = "=1+1;@SUM(A1),\"x\"\u001b[2J\r\n";

    private String group(String name, String id, int port) {
        return "[[group]]\nname = '%s'\nid = 'sip:%s@example.org'\nmulticast = '%s'\nspeech-port = %d\nfloor-port = %d\n"
                .formatted(name, id, desk.net.multicast(), port, port + 2);
    }

    @Test
    void theLogAndTheGroupOutlastAPowerCutAndOthersTextStaysText() throws Exception {
        String bob = "members = [{ id = 'sip:bob@example.org', label = 'Bob' }]\n";
        RadioProcess ann = desk.radio("ann", 1, bob + group("medic", "medic", 20004), "--state", "state");
        ann.send("ptt down");
        ann.await("floor-granted");
        ann.send("ptt up\nselect medic");
        desk.sendAlert("sip:bob@example.org", new Position(-33.5, 151.25));
        desk.sendAlert(HOSTILE, null);
        Desk.until(
                "all is on the card",
                () -> Files.exists(desk.folder.resolve("state/settings"))
                        && desk.run(List.of("grep", "-q", "SUM", "state/log-0")).status() == 0);
        ann.close();

        // The group has another name and place in the new codeplug.
        ann = desk.radio("ann", 1, group("pump", "pump", 20008) + group("ems", "medic", 20004), "--state", "state");
        assertThat(ann.await("selected").text("group")).isEqualTo("ems");
        assertThat(ann.stop()).isZero();
        ann = desk.radio("ann", 1, "", "--state", "state");
        assertThat(ann.status().text("selected")).isEqualTo("fire");
        assertThat(ann.events()).map(RadioEvent::name).doesNotContain("fault");

        String printed = desk.talkaround("log", "--state", "state").out();
        assertThat(printed)
                .containsSubsequence(
                        "Z  Ready.\n",
                        "Z  In group call fire, in clear. By sip:ann@example.org.\n",
                        "Z  EMERGENCY ALERT from Bob. Position: -33.5, 151.25.\n",
                        "\\u001b[2J\\u000d\\u000a",
                        "Z  Ready.\n",
                        "Z  Selected ems.\n")
                .doesNotContain("\u001b", "\r");
        assertThat(Instant.parse(printed.substring(0, 20)))
                .isBetween(Instant.now().minusSeconds(600), Instant.now());

        desk.file("log.csv", desk.talkaround("log", "--state", "state", "--csv").out());
        assertThat(desk.shell("sqlite3 :memory: '.import --csv log.csv log'"
                        + " \"select user, [user-label], latitude from log where event = 'alert'\" 2>&1"))
                .isEqualTo("sip:bob@example.org|Bob|-33.5\n'=1+1;'@SUM(A1),\"x\"\\u001b[2J\\u000d\\u000a||\n");
        assertThat(desk.talkaround("log", "--state", "nowhere").status()).isEqualTo(2);
    }
}
