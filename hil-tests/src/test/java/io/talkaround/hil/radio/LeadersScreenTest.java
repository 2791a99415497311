package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.Position;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** tmux is the terminal, and so the judge of what is wide and what has scrolled. */
class LeadersScreenTest extends DeskTest {
    private static final String TMUX = "tmux -u -S tmux.socket ";
    private static final String PRESENCE = "[presence]\nevery = '1s'\n[timers]\nTFE1 = '10min'\n";

    /** From 48.137 N 11.575 E, GeographicLib makes it 1338 m at 33.8°. */
    private static final Position THERE = new Position(48.147, 11.585);

    private static final String FACTS = " +\\d+ (s|min) +48.14700N 11.58500E +1.3 km 034° NE";

    private String screen = "";

    @Test
    void itShowsTheTeamAndEveryEmergencyAtAnySize() throws Exception {
        RadioProcess bob = desk.radio("bob", 2, PRESENCE);
        desk.file(
                "ann.toml",
                desk.net.codeplug("ann", 1)
                        + "label = 'Fire crew'\nmembers = [{ id = 'sip:bob@example.org', label = 'Pump' }]\n"
                        + PRESENCE);
        try (ModemSimulator gnss = new ModemSimulator(desk.folder.resolve("modem"))) {
            gnss.setFix(48.137, 11.575);
            desk.file("board.toml", "format = 1\nkeyboard = true\n[gnss]\nport = '" + desk.folder + "/modem/nmea'\n");
            desk.file(
                    "session",
                    String.join(" ", Launcher.talkaround(List.of("run --codeplug ann.toml --board board.toml"))));
            desk.shell("LC_ALL=C.UTF-8 " + TMUX + "new-session -d -x 80 -y 24 bash session");
            try {
                watch(bob);
            } finally {
                desk.shell(TMUX + "kill-server");
            }
        }
    }

    private void watch(RadioProcess bob) throws Exception {
        see("(?s)Fire crew \\| direct.*1 in range.*\nPump +\\d+ s ago.*\n\\d\\d:\\d\\d:\\d\\d Pump is in range");
        desk.sendAlert("sip:carol@x", THERE);
        see("\nALERT sip:carol@x in Fire crew" + FACTS);
        see("from sip:carol@x. Position: 48.147, 11.585");
        readTheStatus();
        bob.send("upgrade emergency");
        see("(?s)Pump is talking.*2 EMERGENCIES.*EMERGENCY CALL Fire crew.*\nPump +TALKING");
        bob.send("ptt up\ndowngrade");
        see(" 1 EMERGENCY");

        desk.sendAlert("sip:\u001b[2J\n@x", THERE);
        for (int n = 0; n < 19; n++) desk.sendAlert("sip:" + "消防🚒".repeat(20) + n + "@example.org", THERE);
        see("21 EMERGENCIES\n(ALERT .*\n){21}");
        assertThat(screen.lines().filter(row -> row.matches("ALERT .*" + FACTS)))
                .as(screen)
                .hasSize(21);
        assertThat(screen).contains("\\u001b[2J", "🚒18 ").startsWith(" Fire crew");

        desk.shell(TMUX + "resize-window -x 50 -y 12");
        see("(?s)21 EMERGENCIES, each in turn.*\nALERT .*" + FACTS);
        desk.shell(TMUX + "resize-window -x 120 -y 80");
        see("(?s)(消防🚒){10}.*\\d in range.*-- Log");
    }

    /** Its pages leave the emergency in sight, and add up to the line that a script finds behind the screen. */
    private void readTheStatus() throws Exception {
        desk.shell(TMUX + "send-keys :status Enter");
        StringBuilder pages = new StringBuilder();
        for (String page = "\0"; !screen.contains("closes it"); desk.shell(TMUX + "send-keys Enter")) {
            see("\nALERT sip:carol@x.*\n-- Status.*\n(?!" + Pattern.quote(page) + ")");
            page = screen.substring(screen.indexOf("-\n") + 2, screen.indexOf("\n SPACE talk"));
            pages.append(page);
        }
        see("-- Log");
        assertThat(RadioEvent.parse(pages.toString().replace("\n", "")).members())
                .containsKeys("mode", "counters", "in-range", "allocated-bytes");
        assertThat(desk.shell(TMUX + "capture-pane -paJ")).contains("\"allocated-bytes\"");
    }

    private void see(String pattern) throws Exception {
        try {
            Desk.until(pattern, () -> {
                screen = desk.shell(TMUX + "capture-pane -p");
                return Pattern.compile(pattern).matcher(screen).find();
            });
        } catch (AssertionError unseen) {
            throw new AssertionError(screen, unseen);
        }
    }
}
