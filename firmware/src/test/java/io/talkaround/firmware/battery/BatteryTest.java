package io.talkaround.firmware.battery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.NotingChassis;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.hal.Lamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatteryTest {
    private static final long SECOND = 1_000_000_000;

    @TempDir
    Path folder;

    private final NotingChassis radio = new NotingChassis();
    private long nowNs;
    private long dueNs;

    private Battery read(String keys) throws Failure {
        String text = "voltage = '" + folder.resolve("voltage_now") + "'\nlow-mv = 3500\nempty-mv = 3300\n" + keys;
        TomlFile file = TomlFile.read("board.toml", text.getBytes(UTF_8), "board file");
        Battery battery = Battery.read(file.root());
        file.finish();
        return battery;
    }

    private void boot(String keys, int millivolts) throws Exception {
        radio.clockNs = () -> nowNs;
        Files.writeString(folder.resolve("voltage_now"), "0\n");
        read(keys).fit(radio);
        hold(millivolts, 10);
        assertThat(radio.told).containsExactly("4000 battery {level=good, millivolts=" + millivolts + "}");
        radio.told.clear();
    }

    private void hold(int millivolts, int seconds) throws IOException {
        Files.writeString(folder.resolve("voltage_now"), millivolts + "000\n");
        for (int i = 0; i < seconds; i++, nowNs += SECOND) {
            if (nowNs >= dueNs) dueNs = ((BatteryWatch) radio.driver).sample(nowNs);
        }
    }

    @Test
    void sagUnderTransmitLoadAndBriefDipsRaiseNoAlarm() throws Exception {
        boot("transmit-sag-mv = 400\nswitch-off-after = '10s'", 3650);
        radio.lamps.accept(Lamp.TRANSMIT, true);
        hold(3250, 60);
        radio.lamps.accept(Lamp.TRANSMIT, false);
        for (int i = 0; i < 30; i++) {
            hold(3000, 2);
            hold(3650, 23);
        }
        assertThat(radio.told).isEmpty();
    }

    @Test
    void aVoltageThatHoversWarnsOnceAndARealShutdownIsWarnedOf() throws Exception {
        boot("switch-off-after = '30s'", 3700);
        for (int i = 0; i < 5; i++) {
            hold(3480, 60);
            hold(3560, 60);
        }
        hold(3250, 60);
        assertThat(radio.told.stream().map(line -> line.split(" ", 2)[1]))
                .containsExactly(
                        "battery {level=low, millivolts=3480}",
                        "fault The battery is low. Charge or change it.",
                        "battery {level=empty, millivolts=3250}",
                        "fault The battery is empty. Change it now: the radio switches off in 30 s.",
                        "QUIT");
        assertThat(timeOf(4) - timeOf(3)).isEqualTo(30_000);
    }

    private long timeOf(int line) {
        return Long.parseLong(radio.told.get(line).split(" ", 2)[0]);
    }

    @Test
    void aRadioInAnEmergencyDoesNotSwitchItselfOff() throws Exception {
        boot("switch-off-after = '10s'", 3700);
        radio.warning = true;
        hold(3100, 60);
        radio.warning = false;
        radio.alerting = true;
        hold(3100, 300);
        assertThat(radio.told).last().asString().contains("The battery is empty");
    }

    @Test
    void noWriteStartsOnADyingBattery() throws Exception {
        radio.disk = new StateDirectory(folder.resolve("state"));
        DurableFile file = new DurableFile(radio.disk, "alerts", 1);
        boot("", 3700);
        file.save(List.of("old"));
        hold(3200, 15);
        assertThatThrownBy(() -> file.save(List.of("new"))).hasMessage("the battery is empty");
        assertThat(folder.resolve("state").toFile().list()).containsExactlyInAnyOrder("lock", "alerts");
        assertThat(file.load(radio::fault)).containsExactly("old");
        hold(3800, 15);
        file.save(List.of("new"));
        assertThat(file.load(radio::fault)).containsExactly("new");
    }

    @Test
    void aGaugeThatFailsIsOneFaultAndNotAnEmptyBattery() throws Exception {
        boot("switch-off-after = '10s'", 3700);
        hold(0, 120);
        hold(3700, 20);
        assertThat(radio.told.stream().map(line -> line.split(" ", 3)[1]))
                .containsExactly("fault", "battery", "recovered", "battery");
        assertThat(radio.told.get(1)).endsWith("{level=unknown}");
    }

    @Test
    void doctorScalesAConvertersCountAndAMissingFileIsNamedAtStart() throws Exception {
        Battery battery = read("microvolts-per-unit = 2000");
        assertThatThrownBy(() -> battery.fit(radio))
                .hasMessageContaining("voltage_now: there is no such file")
                .isInstanceOfSatisfying(
                        Failure.class,
                        failure -> assertThat(failure.exitStatus()).isEqualTo(2));
        Files.writeString(folder.resolve("voltage_now"), "1900\n");
        assertThat(battery.examine()).containsExactly(new Finding("battery", true, "It reads 3800 mV."));
        assertThat(read("").examine().get(0).text()).contains("microvolts-per-unit");
    }
}
