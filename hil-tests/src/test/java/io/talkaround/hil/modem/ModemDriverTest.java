package io.talkaround.hil.modem;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.modem.PinGuard;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.hal.cellular.ModemDriver;
import io.talkaround.hal.cellular.ModemListener;
import io.talkaround.hal.cellular.Sidelink;
import io.talkaround.hal.modem.DataSettings;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.Pin;
import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The real drivers, on the simulator's pseudo-terminals. */
@ParameterizedClass
@ValueSource(strings = {"at", "qmi"})
class ModemDriverTest implements ModemListener {
    @Parameter
    String protocol;

    @TempDir
    Path folder;

    private final List<String> news = new CopyOnWriteArrayList<>();
    private int awaited;
    private long timeoutMs = 3000;
    private ModemSimulator modem;
    private Disk disk;
    private ModemDriver driver;
    private Thread thread;

    @BeforeEach
    void plugIn() throws Exception {
        modem = new ModemSimulator(folder.resolve("modem"));
        disk = new StateDirectory(folder.resolve("state"));
    }

    @AfterEach
    void unplug() throws Exception {
        stop();
        modem.close();
    }

    @Test
    void coverageFollowsTheNetworkAndItsLossIsNoFault() throws Exception {
        modem.chatter("+CGEV: NW PDN DEACT 7");
        start(null);
        await("covered");
        assertThat(driver.state().identity()).isEqualTo("Talkaround Simulator 1");
        assertThat(driver.state().rsrpDbm()).isEqualTo(-95);
        modem.loseCoverage();
        await("uncovered");
        modem.restoreCoverage();
        await("covered");
        assertThat(news).containsExactly("uncovered", "covered", "uncovered", "covered");
    }

    @Test
    void aModemThatVanishesOrRestartsIsBroughtUpAgain() throws Exception {
        modem.lockCard("4711", 3);
        start("4711");
        await("covered");
        modem.unplug();
        await("uncovered");
        await("fault");
        modem.plugIn();
        await("covered");
        modem.restart();
        await("uncovered");
        await("fault Modem: The modem has restarted");
        await("covered");
        assertThat(pinsSent()).isEqualTo(3);
        assertThat(modem.heard()).filteredOn("AT+XSL=1"::equals).hasSize(3);
    }

    @Test
    void aHungModemHasItsPowerCycled() throws Exception {
        timeoutMs = 200;
        modem.hang();
        start(null);
        await("fault");
        await("step power-cycle");
        await("covered");
    }

    @Test
    void aDroppedBearerIsRaisedAgainByEverStrongerMeans() throws Exception {
        start(null);
        await("covered");
        modem.dropBearer();
        await("uncovered");
        await("covered");
        assertThat(steps()).containsExactly("reconnect");
        modem.dropBearerUntil(ModemSimulator.Cure.POWER_CYCLE);
        await("uncovered");
        assertThat(driver.state().hasBearer()).isFalse();
        await("covered");
        assertThat(steps()).containsExactly("reconnect", "radio-cycle", "restart", "power-cycle");
    }

    @Test
    void aWrongApnNeverCostsTheSidelink() throws Exception {
        modem.dropBearerUntil(ModemSimulator.Cure.ANOTHER_APN);
        start(null);
        assertThat(await("fault")).contains("ESM cause 33", "APN");
        for (int i = 0; i < 4; i++) await("step");
        assertThat(steps()).containsExactly("reconnect");
        assertThat(driver.state().hasSidelink()).isTrue();
    }

    @Test
    void aWrongPinIsTriedOnceEvenAcrossARebootAndTheLastTryIsKept() throws Exception {
        modem.lockCard("4711", 3);
        for (int boot = 0; boot < 2; boot++) {
            start("9998");
            assertThat(await("fault")).contains("has refused");
        }
        assertThat(pinsSent()).isEqualTo(1);
        start("9997");
        await("fault");
        start("9996");
        assertThat(await("fault")).contains("only 1 try");
        assertThat(pinsSent()).isEqualTo(2);
        assertThat(news).noneMatch(line -> line.contains("999"));
    }

    @Test
    void withNoStorageTheCardsCountIsTheMemory() throws Exception {
        disk = null;
        modem.lockCard("4711", 2);
        start("9998");
        assertThat(await("fault")).contains("only 2 tries");
        assertThat(pinsSent()).isZero();
    }

    @Test
    void aCardThatIsStillStartingGetsNoPin() throws Exception {
        modem.unsettleCard();
        start("9998");
        await("covered");
        assertThat(pinsSent()).isZero();
        assertThat(news).noneMatch(line -> line.startsWith("fault"));
    }

    @Test
    void aLateOkIsNotTakenForTheNextCommands() throws Exception {
        timeoutMs = 400;
        modem.answerLate("AT+XSL");
        start(null);
        assertThat(await("fault The sidelink")).contains("AT+XSL got no answer");
        await("recovered The sidelink");
        Desk.until("the bearer is up", driver.state()::hasBearer);
    }

    @Test
    void aRestartMendsExhaustedClientsAndNoneIsLeftBehind() throws Exception {
        boolean qmi = protocol.equals("qmi");
        modem.leakClients();
        start(null);
        await("covered");
        assertThat(steps()).isEqualTo(qmi ? List.of("restart") : List.of());
        assertThat(modem.qmiClients()).isEqualTo(qmi ? 4 : 0);
        stop();
        Desk.until("the clients are released", () -> modem.qmiClients() == 0);
        Desk.until("the sidelink is closed", () -> modem.heard().contains("AT+XSL=0"));
    }

    @Test
    void anEmptySlotIsNoFaultyCard() throws Exception {
        modem.setCardPresent(false);
        start(null);
        assertThat(await("fault")).contains("has no SIM");
    }

    @Test
    void aRestartIsOrderedInAWayThatTheModemTakes() throws Exception {
        modem.dropBearerUntil(ModemSimulator.Cure.RESTART);
        start(null);
        await("covered");
        assertThat(steps()).containsExactly("reconnect", "radio-cycle", "restart");
        assertThat(modem.heard().contains("AT+CFUN=1,1")).isEqualTo(protocol.equals("at"));
    }

    @Test
    void aBearerFromTheAttachDoesNotPassForTheBoards() throws Exception {
        protocol = "at"; // QMI names the APN in each request
        modem.attachWith(2, "internet");
        start(null);
        await("covered");
        assertThat(modem.heard()).containsSubsequence("AT+CFUN=4", "AT+CGDCONT=2,\"IP\",\"mcptt\"", "AT+CFUN=1");
    }

    private void start(String pin) throws Exception {
        stop();
        ModemSettings settings = new ModemSettings(
                modem.port("at"),
                protocol.equals("qmi") ? modem.port("qmi") : null,
                115_200,
                "mcptt",
                2,
                false,
                DataSettings.LEFT_TO_THE_SYSTEM,
                "AT+CPINR=\"SIM PIN\"",
                List.of(),
                List.of(),
                List.of("touch", modem.port("power-cycle").toString()),
                timeoutMs,
                30,
                600_000);
        PinGuard guard = new PinGuard(pin == null ? null : new Pin(pin), disk, this::onFault);
        driver = new ModemDriver(settings, new Sidelink(List.of("AT+XSL=1"), List.of("AT+XSL=0")), guard, this);
        thread = new Thread(driver);
        thread.start();
    }

    private void stop() throws InterruptedException {
        if (driver == null) return;
        driver.shutdown();
        thread.join();
    }

    private String await(String start) throws Exception {
        long deadlineNs = System.nanoTime() + RadioProcess.PATIENCE.toNanos();
        while (true) {
            while (awaited < news.size()) {
                String line = news.get(awaited++);
                if (line.startsWith(start)) return line;
            }
            assertThat(System.nanoTime()).as("'%s' among %s", start, news).isLessThan(deadlineNs);
            Thread.sleep(5);
        }
    }

    private List<String> steps() {
        return news.stream()
                .filter(line -> line.startsWith("step "))
                .map(line -> line.substring(5))
                .distinct()
                .toList();
    }

    private int pinsSent() {
        return Collections.frequency(modem.heard(), "PIN");
    }

    @Override
    public void onCoverage(boolean covered) {
        news.add(covered ? "covered" : "uncovered");
    }

    @Override
    public void onFault(String message) {
        news.add("fault " + message);
    }

    @Override
    public void onRecovered(String message) {
        news.add("recovered " + message);
    }

    @Override
    public void onRecoveryStep(String step) {
        news.add("step " + step);
    }
}
