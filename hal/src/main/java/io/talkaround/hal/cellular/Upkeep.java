package io.talkaround.hal.cellular;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.modem.Registration;
import io.talkaround.hal.wire.Pulse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks after a modem that answers: its sidelink, its card and its bearer. It outlasts the modem's restarts. */
final class Upkeep {
    /** What only the owner of the ports can do for the bearer. */
    enum Remedy {
        RESTART,
        POWER_CYCLE
    }

    private static final int MAX_UNANSWERED = 3;

    // After how many failures of the bearer each step is taken. Each cuts direct mode too, so once an outage.
    private static final int RADIO_CYCLE_AFTER = 3;
    private static final int RESTART_AFTER = 5;
    private static final int POWER_CYCLE_AFTER = 7;

    /** In retries: the longest pause, and how long a bearer has to last for its outage to be over. */
    private static final int LONG = 30;

    /** In retries: how long the system is given to set the interface up by itself. */
    private static final int DHCP = 10;

    private final ModemSettings settings;
    private final Sidelink sidelink;
    private final CardKeeper keeper;
    private final ModemListener listener;
    private final ModemState state;
    private final DataPath path;
    private final Complaint pathTrouble;
    private final Complaint setupTrouble;
    private final Complaint sidelinkTrouble;
    private final Complaint cardTrouble;
    private final Complaint denial;
    private final Complaint bearerTrouble;
    private long cardSinceMs;
    private long connectAtMs = Pulse.nowMs();
    private long connectedAtMs = Pulse.nowMs();
    private int attempts;
    private int bearerFailures;
    private boolean isSetUp;
    private boolean isTied;

    Upkeep(
            ModemSettings settings,
            Sidelink sidelink,
            CardKeeper keeper,
            ModemListener listener,
            ModemState state,
            DataPath path) {
        this.settings = settings;
        this.sidelink = sidelink;
        this.keeper = keeper;
        this.listener = listener;
        this.state = state;
        this.path = path;
        pathTrouble = new Complaint(listener::onFault, listener::onRecovered);
        setupTrouble = new Complaint(listener::onFault, listener::onRecovered);
        sidelinkTrouble = new Complaint(listener::onFault, listener::onRecovered);
        cardTrouble = new Complaint(listener::onFault, listener::onRecovered);
        denial = new Complaint(listener::onFault, listener::onRecovered);
        bearerTrouble = new Complaint(listener::onFault, listener::onRecovered);
    }

    void bringUp(ModemPorts ports) throws HalException, ModemRefusal {
        state.setBlocked(true);
        ports.modem().setRadio(true);
        cardSinceMs = Pulse.nowMs();
        isSetUp = false;
        isTied = false;
    }

    /** Returns only when the bearer needs more than this class can do. */
    Remedy tend(ModemPorts ports, Runnable onHealthy) throws HalException, ModemRefusal {
        int unanswered = 0;
        while (true) {
            long pauseMs = settings.retryMs();
            try {
                if (!isSetUp) setUp(ports);
                if (!state.hasSidelink()) openSidelink(ports); // first: direct mode needs neither card nor network
                if (!state.registration().isRegistered() || !state.hasBearer()) tendCard(ports.modem());
                if (state.card() == Card.READY) ports.modem().refresh();
                unanswered = 0;
                onHealthy.run();
                tendRegistration();
                Remedy remedy = tendBearer(ports);
                if (remedy != null) return remedy;
                if (state.isBlocked()) listener.onNoService();
                if (isSettled()) pauseMs = settings.checkMs();
            } catch (ModemRefusal refusal) {
                if (++unanswered == MAX_UNANSWERED) throw refusal;
            }
            long nextMs = Pulse.nowMs() + pauseMs;
            while (!state.takeChange() && Pulse.nowMs() < nextMs) ports.listen(nextMs);
        }
    }

    private boolean isSettled() {
        if (state.card() != Card.READY) return Pulse.nowMs() - cardSinceMs > LONG * settings.retryMs();
        return (state.hasBearer() && !state.isBlocked())
                || !state.registration().isRegistered();
    }

    /** A command that is refused is told once and not repeated: many refuse to switch on what is already on. */
    private void setUp(ModemPorts ports) throws HalException {
        List<String> refused = new ArrayList<>();
        for (String command : settings.setup()) {
            try {
                ports.run(List.of(command.replaceFirst("^-", "")));
            } catch (ModemRefusal refusal) {
                if (!command.startsWith("-")) refused.add(refusal.getMessage());
            }
        }
        isSetUp = true;
        if (refused.isEmpty()) setupTrouble.clear("The modem has taken its setup.");
        else
            setupTrouble.raise("The modem's setup failed: " + String.join(", ", refused) + ". Correct the board file.");
    }

    private void openSidelink(ModemPorts ports) throws HalException {
        if (sidelink.start().isEmpty()) return;
        try {
            ports.run(sidelink.start());
            state.setSidelink(true);
            sidelinkTrouble.clear("The sidelink is up.");
        } catch (ModemRefusal refusal) {
            sidelinkTrouble.raise("The sidelink does not start: " + refusal.getMessage()
                    + ". Check [modem.sidelink] in the board file against the modem's manual.");
        }
    }

    private void tendCard(Modem modem) throws HalException, ModemRefusal {
        Card card = modem.card();
        if (card != state.card()) cardSinceMs = Pulse.nowMs();
        state.setCard(card);
        if (card == Card.READY) {
            cardTrouble.clear("The SIM is ready.");
            return;
        }
        state.setRegistration(Registration.NONE);
        // A card that is still starting may look locked or absent, so nothing is believed at first sight.
        if (Pulse.nowMs() - cardSinceMs < settings.retryMs() * (card == Card.STARTING ? LONG : 2)) return;
        switch (card) {
            case NEEDS_PIN ->
                keeper.unlock(modem).ifPresentOrElse(cardTrouble::raise, () -> cardSinceMs = Pulse.nowMs());
            case BLOCKED -> cardTrouble.raise("The SIM is blocked. Unblock it with its PUK in a phone.");
            case ABSENT -> cardTrouble.raise("The modem has no SIM. Put one in; until then only direct mode works.");
            default -> cardTrouble.raise("The SIM does not start. Clean its contacts, or replace it.");
        }
    }

    private void tendRegistration() {
        if (state.registration() == Registration.DENIED) {
            denial.raise("The network has denied registration. Ask its operator about this SIM.");
        } else if (state.registration().isRegistered()) {
            denial.clear("The network has accepted the SIM.");
        }
    }

    /** Being out of coverage is no fault, and is never escalated: that is when the sidelink is needed. */
    private @Nullable Remedy tendBearer(ModemPorts ports) throws HalException, ModemRefusal {
        if (!state.hasBearer()) {
            state.setBlocked(true);
            path.withdraw();
        }
        if (!state.registration().isRegistered()) return null;
        try {
            if (!state.hasBearer()) {
                if (Pulse.nowMs() < connectAtMs) return null;
                connect(ports.modem());
            }
            if (!isTied) ports.run(settings.afterConnect());
            isTied = true;
            tendPath(ports.modem());
            bearerTrouble.clear("The data bearer is up.");
            if (Pulse.nowMs() - connectedAtMs > LONG * settings.retryMs()) {
                attempts = 0;
                bearerFailures = 0;
            }
            return null;
        } catch (ModemRefusal refusal) {
            if (!state.registration().isRegistered()) return null;
            boolean escalates = !refusal.blamesSubscription() && !state.hasBearer();
            bearerTrouble.raise("The modem has no working data bearer: " + refusal.getMessage() + ". "
                    + (escalates ? "The radio keeps trying." : refusal.mend()));
            return escalates ? escalate(ports) : null;
        }
    }

    private void tendPath(Modem modem) throws HalException, ModemRefusal {
        Optional<String> flaw = path.tend(modem);
        state.setBlocked(flaw.isPresent());
        if (flaw.isEmpty()) pathTrouble.clear("The bearer carries packets.");
        else if (path.isOurs() || Pulse.nowMs() - connectedAtMs > DHCP * settings.retryMs())
            pathTrouble.raise("The bearer carries no packets. " + flaw.get());
    }

    private void connect(Modem modem) throws HalException, ModemRefusal {
        if (attempts > 0 || isTied) listener.onRecoveryStep("reconnect");
        isTied = false;
        connectAtMs = Pulse.nowMs() + settings.retryMs() * Math.min(++attempts, LONG);
        path.prepare(modem);
        modem.connect(settings.connectTimeoutMs());
        if (!state.hasBearer()) throw new ModemRefusal("The bearer", ModemRefusal.UNSPECIFIED, 0);
        connectedAtMs = Pulse.nowMs();
    }

    private @Nullable Remedy escalate(ModemPorts ports) throws HalException, ModemRefusal {
        bearerFailures++;
        if (bearerFailures == RADIO_CYCLE_AFTER) {
            listener.onRecoveryStep("radio-cycle");
            state.loseService();
            try {
                ports.modem().setRadio(false);
            } finally {
                switchOnOrGiveUp(ports);
            }
        }
        if (bearerFailures == RESTART_AFTER) return Remedy.RESTART;
        return bearerFailures == POWER_CYCLE_AFTER && !settings.powerCycle().isEmpty() ? Remedy.POWER_CYCLE : null;
    }

    /** A modem must never be left with its radio off, so a failure here starts the whole bring-up again. */
    private void switchOnOrGiveUp(ModemPorts ports) throws HalException {
        try {
            bringUp(ports);
        } catch (ModemRefusal refusal) {
            throw new HalException("Its radio does not switch on: " + refusal.getMessage() + ".", refusal);
        }
    }
}
