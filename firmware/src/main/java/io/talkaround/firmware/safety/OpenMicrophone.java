package io.talkaround.firmware.safety;

import io.talkaround.firmware.mmi.Verb;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Holds PTT for a while after an alert, for a user who has no hand free. */
public final class OpenMicrophone {
    private final Client client;
    private final Timer held;

    /** The group whose call is an emergency call only because of the alert. */
    private @Nullable String upgraded;

    public OpenMicrophone(Client client, Timers timers, Duration time) {
        this.client = client;
        held = timers.timer("open microphone", time, client::releasePtt);
    }

    /** As an emergency call, if that is allowed, so that it takes the floor from any other talker. */
    public void open() throws Refusal {
        if (client.view().isPttDown()) return;
        String group = client.selectedGroup();
        boolean calm = client.view().calls().stream()
                .noneMatch(
                        call -> call.path().with().equals(group) && call.path().type() != CallType.BASIC);
        try {
            client.upgrade(CallType.EMERGENCY);
            if (calm) upgraded = group;
        } catch (Refusal notAllowed) {
            client.pressPtt();
        }
        held.start();
    }

    /** Before the command is carried out. */
    public void before(Verb verb) {
        if (!held.isRunning()) return;
        switch (verb) {
            case ALERT_OFF,
                    HANGUP,
                    CALL_GROUP,
                    CALL_BROADCAST,
                    CALL_PRIVATE,
                    UPGRADE_EMERGENCY,
                    UPGRADE_IMMINENT_PERIL -> {
                held.stop();
                client.releasePtt();
            }
            default -> {}
        }
    }

    /** Once the command has been carried out: a press that is refused must leave the timer to close the microphone. */
    public void after(Verb verb) throws Refusal {
        switch (verb) {
            case PTT_DOWN, PTT_HOLD, PTT_UP -> held.stop(); // The burst is the user's now.
            case UPGRADE_EMERGENCY, UPGRADE_IMMINENT_PERIL, DOWNGRADE -> upgraded = null;
            case ALERT_OFF -> takeBack();
            default -> {}
        }
    }

    /** No button downgrades a call, so the emergency ends with the alert, unless another user has need of it. */
    private void takeBack() throws Refusal {
        String group = upgraded;
        upgraded = null;
        if (group != null
                && client.usersInEmergency().stream()
                        .noneMatch(other -> other.group().equals(group))) client.downgradeOwn(group);
    }
}
