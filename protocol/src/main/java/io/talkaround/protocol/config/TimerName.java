package io.talkaround.protocol.config;

import java.time.Duration;

/** The timers of TS 24.380 11.1 and TS 24.379 annex B, with their defaults. */
public enum TimerName {
    T100(1_000, "on-network: repeat Floor Release"),
    T101(1_000, "on-network: repeat Floor Request"),
    T103(4_000, "on-network: end of received speech"),
    T104(1_000, "on-network: repeat Floor Queue Position Request"),
    T132(2_000, "on-network: time to take up a grant from the queue"),
    T201(40, "repeat Floor Request"),
    T203(4_000, "end of received speech"),
    T204(80, "repeat Floor Queue Position Request"),
    T205(80, "repeat Floor Granted"),
    T206(27_000, "talk time until the warning"),
    T207(3_000, "from the warning to the talk limit"),
    T230(600_000, "floor inactivity"),
    T233(3_000, "time to take up a grant from the queue"),
    TFG1(150, "wait for an announcement after the first probe"),
    TFG2(10_000, "refresh interval of calls this radio starts; each period is drawn around it"),
    TFG3(40, "repeat the probe"),
    TFG4(30_000, "wait for the user to accept a group call"),
    TFG5(30_000, "ignore a group call that was left or refused"),
    TFG6(65_535_000, "longest group call, from its start (MaxDuration)"),
    TFG11(1_000, "repeat GROUP CALL EMERGENCY END"),
    TFG12(1_000, "repeat GROUP CALL IMMINENT PERIL END"),
    TFG13(255_000, "an emergency group call falls back to basic (EmergencyCallCancel)"),
    TFG14(255_000, "an imminent peril call falls back to basic (ImminentPerilCallCancel)"),
    TFB1(300_000, "longest broadcast call"),
    TFB2(3_000, "repeat GROUP CALL BROADCAST"),
    TFB3(30_000, "wait for the user to accept a broadcast call"),
    TFP1(40, "repeat PRIVATE CALL SETUP REQUEST"),
    TFP2(30_000, "ringing time"),
    TFP3(40, "repeat PRIVATE CALL RELEASE"),
    TFP4(40, "repeat PRIVATE CALL ACCEPT"),
    TFP5(255_000, "longest private call"),
    TFP6(40, "repeat PRIVATE EMERGENCY CALL CANCEL"),
    TFP7(1_000, "ignore the ID of a finished private call"),
    TFP8(180_000, "an emergency private call falls back to basic"),
    TFP9(30_000, "wait for the called user to answer"),
    TFE1(30_000, "forget another user's alert"),
    TFE2(5_000, "repeat the own alert");

    private final long defaultMs;
    private final String purpose;

    TimerName(long defaultMs, String purpose) {
        this.defaultMs = defaultMs;
        this.purpose = purpose;
    }

    public Duration defaultValue() {
        return Duration.ofMillis(defaultMs);
    }

    public String purpose() {
        return purpose;
    }
}
