package io.talkaround.hal.cellular;

import io.talkaround.hal.Driver;
import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.Pulse;
import java.io.IOException;

/** The {@code modem} thread: opens the modem, has it tended, and gets it back when it is lost. */
public final class ModemDriver implements Driver {
    /** In retries: how long a modem is left to boot before it is hit again. */
    private static final int BOOT = 20;

    private final ModemSettings settings;
    private final Sidelink sidelink;
    private final ModemListener listener;
    private final Pulse pulse = new Pulse();
    private final ModemState state;
    private final Complaint lost;
    private final Complaint noPowerCycle;
    private final DataPath path;
    private final Upkeep upkeep;
    private int failures;
    private boolean restarted;
    private long spareUntilMs;
    private int spareFactor = 1;

    /** The bearer's recovery has taken the modem down, so its going is no news. */
    private boolean expectedToGo;

    public ModemDriver(ModemSettings settings, Sidelink sidelink, CardKeeper keeper, ModemListener listener) {
        this.settings = settings;
        this.sidelink = sidelink;
        this.listener = listener;
        state = new ModemState(listener::onCoverage);
        lost = new Complaint(listener::onFault, listener::onRecovered);
        noPowerCycle = new Complaint(listener::onFault, listener::onRecovered);
        path = new DataPath(settings, pulse);
        upkeep = new Upkeep(settings, sidelink, keeper, listener, state, path);
    }

    public ModemState state() {
        return state;
    }

    @Override
    public void run() {
        listener.onCoverage(false);
        spareUntilMs = Pulse.nowMs() + BOOT * settings.retryMs();
        while (!pulse.isStopped()) {
            try (ModemPorts ports = new ModemPorts(settings, state, pulse)) {
                serve(ports);
            } catch (HalException trouble) {
                onLost(trouble.getMessage());
                if (isTimeToHit()) powerCycle();
            }
            pulse.sleep(settings.retryMs());
        }
    }

    @Override
    public long poke() {
        return pulse.beats();
    }

    @Override
    public void shutdown() {
        pulse.stop();
    }

    private void serve(ModemPorts ports) throws HalException {
        try {
            state.setIdentity(ports.greet());
            upkeep.bringUp(ports);
            Upkeep.Remedy remedy = upkeep.tend(ports, this::onHealthy);
            expectedToGo = true;
            forgetModem();
            if (remedy == Upkeep.Remedy.RESTART) restart(ports);
            else powerCycle();
            return;
        } catch (ModemRefusal refusal) {
            onLost("The modem does not work: " + refusal.getMessage()
                    + ". The radio keeps trying; if this lasts, run doctor.");
        } catch (HalException trouble) {
            if (pulse.isStopped() && state.hasSidelink()) ports.runBlind(sidelink.stop());
            onLost(trouble.getMessage());
        }
        if (!isTimeToHit()) return;
        if (restarted && !settings.powerCycle().isEmpty()) powerCycle();
        else restart(ports);
    }

    private void onHealthy() {
        failures = 0;
        restarted = false;
        expectedToGo = false;
        spareFactor = 1;
        lost.clear("The modem works again.");
    }

    private void onLost(String cause) {
        forgetModem();
        if (pulse.isStopped()) return;
        // One that has just gone may be booting by itself.
        if (failures++ == 0) spareUntilMs = Pulse.nowMs() + BOOT * settings.retryMs();
        if (!expectedToGo || isTimeToHit()) lost.raise("Modem: " + cause);
    }

    private void forgetModem() {
        state.loseService();
        state.setCard(Card.STARTING);
        state.setIdentity("");
        path.withdraw();
        listener.onNoService();
    }

    private boolean isTimeToHit() {
        return !pulse.isStopped() && Pulse.nowMs() >= spareUntilMs;
    }

    private void spare() {
        spareUntilMs = Pulse.nowMs() + BOOT * settings.retryMs() * spareFactor;
        spareFactor = Math.min(2 * spareFactor, 16);
    }

    private void restart(ModemPorts ports) throws HalException {
        listener.onRecoveryStep("restart");
        restarted = true;
        spare();
        ports.restart();
        pulse.sleep(settings.retryMs()); // so that closing the port does not discard the order
    }

    private void powerCycle() {
        if (settings.powerCycle().isEmpty()) return;
        listener.onRecoveryStep("power-cycle");
        restarted = false;
        String name = "The modem's power-cycle program " + settings.powerCycle().get(0);
        try {
            Process program = new ProcessBuilder(settings.powerCycle())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            long deadlineMs = Pulse.nowMs() + 10 * settings.timeoutMs();
            // Not ended at power-off: that could leave the modem without power.
            while (program.isAlive() && !pulse.isStopped() && Pulse.nowMs() < deadlineMs) pulse.sleep(50);
            if (pulse.isStopped()) return;
            if (!program.isAlive() && program.exitValue() == 0) noPowerCycle.clear(name + " works again.");
            else noPowerCycle.raise(name + " failed. Try it by hand, as the radio's user.");
            program.destroyForcibly();
        } catch (IOException missing) {
            noPowerCycle.raise(name + " cannot be run. Correct the board file.");
        }
        spare();
    }
}
