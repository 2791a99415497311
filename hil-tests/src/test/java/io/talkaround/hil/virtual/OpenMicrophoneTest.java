package io.talkaround.hil.virtual;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.safety.OpenMicrophone;
import io.talkaround.hil.virtual.Crowd.Member;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.time.Timers;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenMicrophoneTest {
    private static final List<Group> GROUPS =
            List.of(PresenceTest.group("sip:fire@x", 1, false), PresenceTest.group("sip:ems@x", 2, false));

    private final Crowd crowd = new Crowd(HeldKeys.NONE, 1_800_000_000);
    private final Member ann = crowd.add("sip:ann@x", GROUPS, null), bob = crowd.add("sip:bob@x", GROUPS, null);
    private final Timers timers = new Timers(Timing.DEFAULTS);
    private final OpenMicrophone microphone = new OpenMicrophone(ann.client(), timers, ofSeconds(10));

    private void raiseAlert() throws Refusal {
        ann.client().raiseAlert("g1");
        microphone.open();
        crowd.run(ofSeconds(1));
        assertThat(ann.radio.isMicrophoneOpen()).isTrue();
        assertThat(typeAtBob()).isEqualTo(CallType.EMERGENCY);
    }

    private void cancelAlert() throws Refusal {
        microphone.before(Verb.ALERT_OFF);
        ann.client().cancelAlert();
        microphone.after(Verb.ALERT_OFF);
        crowd.run(ofSeconds(1));
        assertThat(ann.radio.isMicrophoneOpen()).isFalse();
    }

    private CallType typeAtBob() {
        return bob.client().view().calls().get(0).path().type();
    }

    @Test
    void theEmergencyCallEndsWithTheAlertWhereverTheKnobStands() throws Refusal {
        raiseAlert();
        ann.client().select("g2");
        cancelAlert();
        assertThat(bob.client().view().hasEmergency()).isFalse();
    }

    @Test
    void itStaysForAnotherUsersAlert() throws Refusal {
        raiseAlert();
        bob.client().raiseAlert("g1");
        crowd.run(ofSeconds(1));
        cancelAlert();
        assertThat(typeAtBob()).isEqualTo(CallType.EMERGENCY);
    }

    @Test
    void anEmergencyCallFromBeforeTheAlertStays() throws Refusal {
        ann.client().upgrade(CallType.EMERGENCY);
        crowd.run(ofSeconds(1));
        ann.client().releasePtt();
        ann.radio.finishRecording();
        raiseAlert();
        cancelAlert();
        assertThat(typeAtBob()).isEqualTo(CallType.EMERGENCY);
    }

    @Test
    void aPressThatIsRefusedLeavesTheTimerToCloseIt() throws Refusal {
        raiseAlert();
        microphone.before(Verb.PTT_HOLD);
        timers.setTime(ofSeconds(10).toNanos());
        timers.runExpired();
        assertThat(ann.radio.isMicrophoneOpen()).isFalse();
    }
}
