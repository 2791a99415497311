package io.talkaround.hil.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.junit.jupiter.api.Test;

class FrontsTest extends DeskTest {
    private static final String NO_TALK_LIMIT = "[timers]\nT206 = '120s'\n";

    @Test
    void aScriptGetsAnAnswerToEveryLine() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "");

        ann.send("STATUS\r\nsing\n".repeat(600) + "select \u001b[2J\u009b\n" + "x".repeat(100_000));
        assertThat(ann.stop()).isZero();

        Desk.until("all is read", () -> ann.events().size() == 2 + 1200 + 2);
        assertThat(ann.events().get(1202).text("message")).contains("no group '\u001b[2J\u009b'");
        assertThat(ann.events().get(1203).text("message")).contains("at most 1024 bytes");
    }

    @Test
    void socketClientsComeAndGoAndAllHearTheEvents() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(desk.folder.resolve("mmi"));
        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address).close(); // as a power cut leaves it
        RadioProcess ann = desk.start(List.of(), "ann", "--mmi", "unix:mmi");
        ann.process().getOutputStream().close();
        Desk.until("it is ready", () -> ann.log().contains("is ready"));
        for (int i = 0; i < 20; i++) {
            try (SocketChannel passing = SocketChannel.open(address)) {
                assertThat(new BufferedReader(Channels.newReader(passing, UTF_8)).readLine())
                        .contains("\"ready\"");
            }
        }

        try (SocketChannel watcher = SocketChannel.open(address)) {
            BufferedReader events = new BufferedReader(Channels.newReader(watcher, UTF_8));
            assertThat(events.readLine()).contains("\"ready\"");
            try (SocketChannel hasty = SocketChannel.open(address)) {
                hasty.write(UTF_8.encode("ptt down\n"));
            }
            assertThat(events.lines()
                            .filter(line -> line.contains("floor-granted"))
                            .findFirst())
                    .isPresent();
            watcher.write(UTF_8.encode("quit\n"));
            assertThat(ann.awaitExit()).isZero();
        }
        assertThat(address.getPath()).doesNotExist();
    }

    @Test
    @SuppressWarnings("try") // One client is closed early.
    void aHoldEndsWithItsClientAndAnotherClientsPressDoesNot() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1) + NO_TALK_LIMIT);
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(desk.folder.resolve("mmi"));
        RadioProcess ann = desk.start(List.of(), "ann", "--mmi", "unix:mmi");
        Desk.until("it is ready", () -> ann.log().contains("is ready"));
        for (String end : List.of("dies", "closes its output", "closes its input", "reads nothing")) {
            try (SocketChannel client = SocketChannel.open(address)) {
                client.write(UTF_8.encode("ptt hold\n"));
                Desk.until("it talks", () -> transmitsAfter("", address));
                switch (end) {
                    case "dies" -> client.close();
                    case "closes its output" -> client.shutdownOutput();
                    case "closes its input" -> client.shutdownInput();
                    default -> client.write(UTF_8.encode("sing\n".repeat(600)));
                }
                Desk.until("a client that " + end + " lets go", () -> !transmitsAfter("", address));
            }
        }
        try (SocketChannel client = SocketChannel.open(address)) {
            client.write(UTF_8.encode("ptt hold\n"));
            Desk.until("it talks", () -> transmitsAfter("", address));
            assertThat(transmitsAfter("ptt down\n", address)).isTrue();
        }
        Thread.sleep(600);
        assertThat(transmitsAfter("", address)).isTrue();
    }

    private static boolean transmitsAfter(String commands, UnixDomainSocketAddress address) throws IOException {
        try (SocketChannel client = SocketChannel.open(address)) {
            client.write(UTF_8.encode(commands + "status\n"));
            return new BufferedReader(Channels.newReader(client, UTF_8))
                    .lines()
                    .filter(line -> line.contains("\"transmitting\""))
                    .findFirst()
                    .orElseThrow()
                    .contains("\"transmitting\":true");
        }
    }

    @Test
    void aHoldOnStandardInputEndsWhenItsReaderHasGone() throws Exception {
        RadioProcess bob = desk.radio("bob", 2, "");
        desk.file("ann.toml", desk.net.codeplug("ann", 1) + NO_TALK_LIMIT);
        RadioProcess ann = desk.start(List.of("bash", "-c", "\"$@\" > >(sed -u /floor-granted/q)", "-"), "ann");
        ann.send("ptt hold");
        bob.await("floor-taken");
        Desk.until("ann lets go", () -> {
            ann.send("status");
            return bob.events().stream().anyMatch(event -> event.name().equals("talker-released"));
        });
        assertThat(ann.process().isAlive()).isTrue();
    }

    @Test
    void theDesktopBoardIsWorkedFromTheKeyboard() throws Exception {
        String medic =
                "[[group]]\nname = 'medic'\nid = 'sip:medic@example.org'\nmulticast = '%s'\nspeech-port = 20004\nfloor-port = 20006\n"
                        .formatted(desk.net.multicast());
        RadioProcess bob = desk.radio("bob", 2, medic);
        desk.file("ann.toml", desk.net.codeplug("ann", 1) + medic);
        MarkedSpeech.write(desk, "said.wav", "");
        String radio = String.join(
                " ",
                Launcher.talkaround(
                        List.of("run --codeplug ann.toml --board desktop --mic said.wav --speaker ann.wav")));
        desk.file("session", radio + "; echo exit $?; stty -a; read");
        String tmux = "tmux -S tmux.socket ";
        desk.shell(tmux + "new-session -d -x 120 -y 50 bash session");
        try {
            see(tmux, "fire | direct | no call");
            desk.shell(tmux + "send-keys Space");
            see(tmux, "YOU ARE TALKING");
            bob.await("floor-taken");
            // The end of another call changes neither the screen nor what the next tap does.
            bob.send("call broadcast medic");
            bob.await("floor-granted");
            see(tmux, "In broadcast call medic");
            bob.send("ptt up");
            see(tmux, "End of broadcast call medic");
            Thread.sleep(1000); // or the tap would count as the first one's repeat
            see(tmux, "fire | direct | group call fire | YOU ARE TALKING | in clear");
            desk.shell(tmux + "send-keys Space");
            bob.await("talker-released");
            bob.send("select fire");
            bob.send("ptt down");
            see(tmux, "| sip:bob@example.org is talking");
            desk.shell(tmux + "send-keys ':alert on' Enter");
            see(tmux, "ALERT YOUR OWN in fire");
            desk.shell(tmux + "send-keys q");
            see(tmux, "exit 0");
            see(tmux, " icanon");
        } finally {
            desk.shell(tmux + "kill-server");
        }
    }

    private void see(String tmux, String text) throws Exception {
        Desk.until(
                "the screen shows " + text,
                () -> desk.shell(tmux + "capture-pane -p").contains(text));
    }
}
