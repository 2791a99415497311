package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.time.MachineStatus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which emergency calls stand, by what the users have done and by the true time. */
final class Emergencies {
    private static final long LIMIT_NS =
            TimerName.TFG13.defaultValue().minusSeconds(2).toNanos();

    /** An END is repeated for this long. */
    private static final long ENDS_LAST_NS = 6 * Agenda.SECOND;

    /** {@code agreedNs}: when all radios had last been of one mind before it. */
    record Raised(long atNs, long agreedNs) {}

    private final Run run;
    private final Map<MonpMessage.TypeChange, Raised> raised = new HashMap<>();
    private final Set<Object> opinions = new HashSet<>();
    private long agreedNs;
    private long endedNs = Long.MIN_VALUE / 2;

    Emergencies(Run run) {
        this.run = run;
    }

    void onSent(MonpMessage message) {
        if (message instanceof MonpMessage.Announcement sent
                && sent.lastChange().type() == CallType.EMERGENCY)
            raised.putIfAbsent(sent.lastChange(), new Raised(run.nowNs(), agreedNs));
    }

    void onDowngrade() {
        endedNs = run.nowNs();
    }

    /**
     * Null once it has run out or a user has downgraded. Messages name no emergency, so a downgrade or an expiry that
     * some radio had still to hear of when this one began may end it too.
     */
    @Nullable
    Raised standing(MonpMessage.TypeChange change) {
        Raised known = raised.get(change);
        return known != null && run.nowNs() - known.atNs() < LIMIT_NS && endedNs + ENDS_LAST_NS < known.agreedNs()
                ? known
                : null;
    }

    void count(Station station, List<MachineStatus> machines) {
        for (MachineStatus machine : machines) {
            if (machine.kind() == CallKind.GROUP
                    && machine.machine().equals("call type")
                    && !machine.stored().isEmpty()) opinions.add(machine.stored());
        }
        MonpMessage.TypeChange shown = station.display.emergency();
        Raised known = shown == null ? null : raised.get(shown);
        if (known != null && run.nowNs() - known.atNs() >= LIMIT_NS) endedNs = run.nowNs();
    }

    void endCensus() {
        if (opinions.size() <= 1 && !run.air().isSplit()) agreedNs = run.nowNs();
        opinions.clear();
    }
}
