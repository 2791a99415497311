package io.talkaround.hil.modem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole radios, {@code doctor} and libqmi, each against the simulator. */
class ModemRadioTest extends DeskTest {
    private ModemSimulator modem;

    @BeforeEach
    void plugIn() throws IOException {
        modem = new ModemSimulator(desk.folder.resolve("modem"));
    }

    @AfterEach
    void unplug() {
        modem.close();
    }

    @Test
    void aLateModemIsPickedUpAndAnAlertCarriesItsPosition() throws Exception {
        modem.unplug();
        modem.lockCard("47118150", 3);
        modem.setFix(48.5, -2.25);
        desk.file("board.toml", modem.boardFile(true) + """
                reset-utc = true
                [modem.sidelink]
                start = ['AT+XSLJOIN="{group-address}",{pppp},"{call-type}"']
                [link.priority]
                basic = 6
                """);
        RadioProcess bob = desk.radio("bob", 2, "");
        RadioProcess ann =
                desk.radio("ann", 1, "[sim]\npin = \"47118150\"\n", "--board", "board.toml", "--state", "state");
        ann.await("fault", fault -> fault.text("message").contains("modem/at is missing"));
        modem.plugIn();
        ann.await("coverage", event -> event.text("covered").equals("true"));
        assertThat(ann.status().number("modem", "rsrp")).isEqualTo(-95);
        String join = "AT+XSLJOIN=\"" + desk.net.multicast() + "\",";
        assertThat(modem.heard())
                .contains("AT+CUTCR", join + "1,\"emergency\"", join + "2,\"imminent-peril\"", join + "6,\"basic\"");

        Desk.until("there is a fix", () -> ann.status().text("gnss").contains("latitude"));
        ann.send("alert on");
        Map<?, ?> position = (Map<?, ?>) bob.await("alert").members().get("position");
        assertThat(((Number) position.get("latitude")).doubleValue()).isBetween(48.4999, 48.5001);
        assertThat(((Number) position.get("longitude")).doubleValue()).isBetween(-2.2501, -2.2499);
        assertThat(ann.stop()).isZero();
        assertThat(ann.log() + ann.events()).doesNotContain("47118150");
        Desk.until("the clients are released", () -> modem.qmiClients() == 0);
    }

    @Test
    void timeIsTakenOnlyWithAFixAndNeverFromBeforeTheRelease() throws Exception {
        Instant truth = Instant.parse("2031-05-06T07:00:00Z");
        modem.setGnssTime(Instant.parse("2044-01-01T00:00:00Z"));
        desk.file("board.toml", modem.boardFile(false));
        RadioProcess ann = desk.radio("ann", 1, "", "--board", "board.toml");
        ann.await("coverage", event -> event.text("covered").equals("true"));
        Thread.sleep(600); // two sentences with no fix
        modem.setGnssTime(truth.minus(Duration.ofDays(7 * 1024)));
        modem.setFix(1, 2);
        ann.await("fault", fault -> fault.text("message").contains("date"));
        assertThat(ann.status().text("clock")).contains("source=system");
        modem.setGnssTime(truth);
        ann.await("recovered");
        assertThat(ann.status().text("clock")).contains("source=gnss", "2031-05-06T07:0");
    }

    @Test
    void libqmiUnderstandsTheSimulatorAndDoctorClearsWhatItLeaks() throws Exception {
        modem.lockCard("4711", 2);
        assertThat(qmicli("--uim-get-card-status"))
                .contains("usim (2)", "pin1-or-upin-pin-required", "PIN1 retries: '2'");
        assertThat(qmicli("--uim-verify-pin=PIN1,4711")).contains("PIN verified successfully");
        assertThat(qmicli("--dms-get-model")).contains("'Simulator'");
        assertThat(qmicli("--nas-get-serving-system"))
                .contains("'registered'", "PS: 'attached'", "'lte'", "Roaming status: 'off'");
        assertThat(qmicli("--nas-get-signal-info")).contains("RSRP: '-95 dBm'");
        assertThat(qmicli("--wds-start-network=apn=mcptt --client-no-release-cid"))
                .contains("Network started");
        assertThat(qmicli("--wds-get-packet-service-status --client-no-release-cid"))
                .contains("'connected'");
        for (int i = 0; i < 6; i++) qmicli("--nas-noop --client-no-release-cid");
        assertThat(qmicli("--nas-noop 2>&1 || true")).contains("ClientIdsExhausted");

        desk.file("board.toml", modem.boardFile(true));
        Desk.Outcome doctor = desk.talkaround("doctor", "--board", "board.toml");
        assertThat(doctor.out())
                .contains("Talkaround Simulator 1 answers", "RSRP -95 dBm", "no fix yet", "is simulated")
                .doesNotContain("BAD");
    }

    @Test
    void libqmiReadsTheFormatTheLoginTheSettingsAndAnEmptySlotAsTheDriverDoes() throws Exception {
        assertThat(qmicli("--wda-get-data-format")).contains("'802-3'");
        assertThat(qmicli("--wda-set-data-format=raw-ip")).contains("'raw-ip'");
        modem.demandLogin("mcptt", "chap", "ann", "hydrant");
        String start = "--wds-start-network=apn=mcptt,username=ann,password=hydrant,auth=";
        assertThat(qmicli(start + "PAP 2>&1 || true")).contains("authentication-failed");
        qmicli(start + "CHAP,ip-type=4 --client-no-release-cid");
        assertThat(qmicli("--wds-get-current-settings"))
                .contains("address: 10.64.0.3", "gateway address: 10.64.0.1", "DNS: 198.51.100.54", "MTU: 1400");
        qmicli(start + "CHAP,ip-type=6 --client-no-release-cid");
        assertThat(qmicli("--wds-get-current-settings"))
                .contains("address: 2001:db8:64::4/64", "gateway address: 2001:db8:64::1/64", "DNS: 2001:db8::53");
        modem.setCardPresent(false);
        assertThat(qmicli("--uim-get-card-status")).contains("error: no-atr-received");
        assertThat(qmicli("--dms-set-operating-mode=reset 2>&1 || true")).contains("InvalidTransition");
        assertThat(qmicli("--dms-set-operating-mode=offline")).contains("successfully");
    }

    @Test
    void doctorNamesAProgramThatHasThePortAndLeavesItAlone() throws Exception {
        desk.file("board.toml", modem.boardFile(true));
        Process rival = new ProcessBuilder("sleep", "600")
                .redirectInput(modem.port("qmi").toFile())
                .start();
        try {
            assertThat(desk.talkaround("doctor", "--board", "board.toml").out())
                    .contains("sleep (process " + rival.pid() + ") has " + modem.port("qmi"));
            assertThat(modem.heard()).isEmpty();
        } finally {
            rival.destroy();
        }
    }

    @ParameterizedTest
    @CsvSource({"pi4-lte, 0", "desktop, 1"})
    void theUdevRuleKeepsModemManagerOffOnlyWhereTheBoardHasAModem(String board, int status) throws Exception {
        String rule = Files.readString(
                        Desk.CHECKOUT.resolve("flash-tools/debian/system/lib/udev/rules.d/77-talkaround-modem.rules"))
                .lines()
                .filter(line -> line.startsWith("PROGRAM==") && line.contains("ENV{ID_MM_DEVICE_IGNORE}=\"1\""))
                .findFirst()
                .orElseThrow();
        String program = rule.split("\"", -1)[1].replace("/etc/talkaround/", "");
        desk.file(
                "board.toml",
                Files.readString(Desk.CHECKOUT.resolve("board-configs/" + board + ".toml")) + "# [modem]\n");
        assertThat(desk.run(List.of(program.split(" ", -1))).status()).isEqualTo(status);
    }

    @Test
    void theManualsExampleIsABoardAndDoctorNamesAMissingPort() throws Exception {
        String manual = Files.readString(Desk.CHECKOUT.resolve("docs/modem.md"));
        String example = manual.split("```toml\n", -1)[1].split("```", -1)[0].replace("/dev/", desk.folder + "/");
        assertThat(Board.read(desk.file("ec25.toml", "format = 1\n" + example).toString())
                        .fittings())
                .hasSize(2)
                .flatMap(Fitting::examine)
                .allMatch(finding -> !finding.good() && finding.text().contains("is missing"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            apn = 'x'                                 | modem.at: missing
            at = 'a';apn = 'x",1'                     | is not an APN
            at = 'a';setup = ["AT\\rAT+CFUN=0"]       | is not an AT command
            at = 'a';password = "a\\rAT"               | printable ASCII
            at = 'a';auth = 'pap'                     | needs the APN's user
            at = 'a';interface = '../lo'              | is not the name of an interface
            qmi = 'q';setup = ['AT']                  | needs an AT port
            at = 'a';sidelink.start = ['AT+X={ppp}']  | unknown placeholder
            """)
    void aBadBoardFileIsExplained(String keys, String message) throws Exception {
        Path file = desk.file("bad.toml", "format = 1\n[modem]\n" + keys.replace(';', '\n'));
        assertThatThrownBy(() -> Board.read(file.toString()))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"47118150", "\"47118150x\"", "047118150"})
    void aBadPinIsNotRepeatedInTheError(String pin) throws Exception {
        Path file = desk.file("ann.toml", desk.net.codeplug("ann", 1) + "[sim]\npin = " + pin);
        assertThatThrownBy(() -> CodeplugReader.read(file))
                .hasMessageContaining("pin")
                .hasMessageNotContaining("7118150");
    }

    private String qmicli(String action) throws Exception {
        return desk.shell("qmicli -d $(readlink modem/qmi) --device-open-qmi " + action);
    }
}
