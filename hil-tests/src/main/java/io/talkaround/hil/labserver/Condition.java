package io.talkaround.hil.labserver;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import java.util.HashSet;
import java.util.Set;

/** Whether a group, or a private call, is in an emergency or in imminent peril, and who said so. */
public final class Condition {
    private final Set<String> inEmergency = new HashSet<>();
    private final Set<String> inPeril = new HashSet<>();

    public CallType type() {
        if (!inEmergency.isEmpty()) return CallType.EMERGENCY;
        return inPeril.isEmpty() ? CallType.BASIC : CallType.IMMINENT_PERIL;
    }

    /** Takes a user's indications. True if the type has changed. */
    public boolean follow(String user, McpttInfo request) {
        CallType before = type();
        request.flag(Parameter.EMERGENCY).ifPresent(on -> set(inEmergency, user, on));
        request.flag(Parameter.IMMINENT_PERIL).ifPresent(on -> set(inPeril, user, on));
        if (!inEmergency.isEmpty()) inPeril.clear();
        return type() != before;
    }

    private static void set(Set<String> users, String user, boolean on) {
        if (on) users.add(user);
        else users.clear();
    }

    /** Added to a floor priority, so that a user in trouble outranks all who are not. */
    int precedenceOf(String user) {
        return inEmergency.contains(user) || inPeril.contains(user) ? 256 : 0;
    }

    public McpttInfo describe() {
        return new McpttInfo()
                .set(Parameter.EMERGENCY, type() == CallType.EMERGENCY)
                .set(Parameter.IMMINENT_PERIL, type() == CallType.IMMINENT_PERIL);
    }
}
