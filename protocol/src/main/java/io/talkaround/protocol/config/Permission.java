package io.talkaround.protocol.config;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** What a user may do: the authorisations of the user profile and the group configuration (TS 24.483). */
public enum Permission {
    EMERGENCY_CALL("start an emergency group call (EmergencyCall/Enabled; AllowedEmergencyCall)"),
    EMERGENCY_UPGRADE("upgrade a group call to emergency (EmergencyCallChange)"),
    EMERGENCY_CANCEL("end a group emergency that another user began (CancelMCPTTGroup)"),
    IMMINENT_PERIL_CALL("start an imminent peril call (ImminentPerilCall/Authorised; AllowedImminentPerilCall)"),
    IMMINENT_PERIL_UPGRADE("upgrade a group call to imminent peril (ImminentPerilCallChange)"),
    IMMINENT_PERIL_CANCEL("end an imminent peril that another user began (ImminentPerilCall/Cancel)"),
    BROADCAST("start a broadcast call"),
    ALERT("raise an emergency alert (EmergencyAlert/Authorised; AllowedEmergencyAlert)"),
    ALERT_CANCEL("cancel the own alert (EmergencyAlert/Cancel)"),
    PRIVATE_CALL("start a private call (PrivateCall/Authorised)"),
    PRIVATE_EMERGENCY("start or upgrade to an emergency private call (PrivateCall/EmergencyCall/Authorised)"),
    PRIVATE_EMERGENCY_CANCEL(
            "end a private emergency that the other user began (PrivateCall/EmergencyCall/CancelPriority)");

    private final String purpose;

    Permission(String purpose) {
        this.purpose = purpose;
    }

    /** Those that a group has to give as well as the user profile. */
    public static Set<Permission> ofGroups() {
        return EnumSet.of(EMERGENCY_CALL, IMMINENT_PERIL_CALL, BROADCAST, ALERT);
    }

    /** The name that users know it by, such as {@code emergency-call}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String purpose() {
        return purpose;
    }
}
