package io.talkaround.firmware.safety;

import io.talkaround.firmware.mmi.Verb;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/** Holds PTT for a while after an alert, for a user who has no hand free. */
public final class OpenMicrophone {
    private final Client client;
    private final Timer held;

    public OpenMicrophone(Client client, Timers timers, Duration time) {
        this.client = client;
        held = timers.timer("open microphone", time, client::releasePtt);
    }

    /** As an emergency call, if that is allowed, so that it takes the floor from any other talker. */
    public void open() throws Refusal {
        if (client.view().isPttDown()) return;
        try {
            client.upgrade(CallType.EMERGENCY);
        } catch (Refusal notAllowed) {
            client.pressPtt();
        }
        held.start();
    }

    /** Before the command is carried out. */
    public void onCommand(Verb verb) {
        if (!held.isRunning()) return;
        switch (verb) {
            case PTT_DOWN, PTT_HOLD, PTT_UP -> held.stop(); // The burst is the user's now.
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
}
