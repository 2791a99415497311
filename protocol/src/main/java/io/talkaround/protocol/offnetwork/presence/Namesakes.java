package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.List;

/** Looks for a group whose ID differs from one of ours only in case: a slip that leaves two radios deaf to each other. */
public final class Namesakes {
    private final List<Group> groups;
    private final Timers timers;
    private final Notices notices;
    private final Throttle faults = new Throttle(1, Duration.ofMinutes(5));

    public Namesakes(List<Group> groups, Timers timers, Notices notices) {
        this.groups = groups;
        this.timers = timers;
        this.notices = notices;
    }

    /** For an ID that is none of the codeplug's. */
    public void onOtherGroup(McpttId heard) {
        for (Group group : groups) {
            if (group.id().toString().equalsIgnoreCase(heard.toString()))
                tell(group, "the group ID " + heard + ", which");
        }
    }

    void onNamesakeOf(Group group) {
        tell(group, "a group ID that");
    }

    private void tell(Group group, String theirs) {
        if (!faults.admits(timers.nowNs())) return;
        notices.fault("Another radio uses " + theirs + " differs from this one's " + group.id()
                + " only in letter case, so the two cannot talk. Write it alike in both codeplugs.");
    }
}
