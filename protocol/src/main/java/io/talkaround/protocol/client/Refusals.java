package io.talkaround.protocol.client;

import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import java.util.List;
import java.util.stream.Collectors;

/** What either mode says to a command that has nothing to act on. */
public final class Refusals {
    private static final int GROUPS_NAMED = 10;

    private Refusals() {}

    public static Refusal noGroup(String name, List<Group> groups) {
        String known = groups.stream().limit(GROUPS_NAMED).map(Group::name).collect(Collectors.joining(", "));
        return new Refusal("The codeplug has no group '" + name + "'. It has: " + known
                + (groups.size() > GROUPS_NAMED ? ", ..." : "."));
    }

    public static Refusal notQueued() {
        return new Refusal("No request for the floor is queued.");
    }

    public static Refusal noIncomingCall(String verb) {
        return new Refusal("There is no incoming call to " + verb + ".");
    }

    public static Refusal noCall() {
        return new Refusal("There is no call to hang up.");
    }

    public static Refusal noAlert() {
        return new Refusal("There is no alert to cancel.");
    }
}
