package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.time.MachineStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks {@link Invariant#CALLS_MERGE}, from a census of the radios' calls that is taken again and again. */
final class Merging {
    /** TS 24.379 10.2.2.4.1.1.1: a call is announced at least every 4/3 of its refresh interval. */
    private static final long ANNOUNCED_EVERY_NS = TimerName.TFG2.defaultValue().toNanos() * 4 / 3;

    /** The chance of missing so many announcements in a row that a sound radio is blamed. */
    private static final double BAD_LUCK = 1e-9;

    private record Call(long sinceNs, Station member) {}

    private final Run run;
    private Map<String, Call> calls = new LinkedHashMap<>();
    private Map<String, Call> census = new LinkedHashMap<>();
    private final Map<String, Station> types = new LinkedHashMap<>();
    private long oneCallNs;
    private long oneTypeNs;
    private @Nullable Station ofAnotherType;

    Merging(Run run) {
        this.run = run;
    }

    void count(Station station, List<MachineStatus> machines) {
        for (MachineStatus machine : machines) {
            if (machine.kind() != CallKind.GROUP) continue;
            if (machine.state().startsWith("S3")) {
                String name = machine.stored().get("call identifier") + " of "
                        + machine.stored().get("originating user");
                Call known = calls.get(name);
                census.putIfAbsent(name, new Call(known == null ? run.nowNs() : known.sinceNs(), station));
            } else if (machine.machine().equals("call type") && !machine.state().startsWith("T0")) {
                types.putIfAbsent(machine.state(), station);
            }
        }
    }

    void endCensus() {
        if (census.size() <= 1 && calls.size() > 1 && !run.air().isSplit())
            run.figures().merge.add(Math.min(run.nowNs() - oneCallNs, run.air().steadyForNs()));
        calls = census;
        census = new LinkedHashMap<>();
        if (calls.size() <= 1) oneCallNs = run.nowNs();
        if (types.size() <= 1) oneTypeNs = run.nowNs();
        ofAnotherType = types.values().stream().skip(1).findFirst().orElse(null);
        types.clear();

        long patienceNs = patienceNs(run.air().worstChanceToMiss());
        if (run.air().steadyForNs() > patienceNs) reportSecondCall(patienceNs);
    }

    /** After a long quiet on a clear link there is one call, and its members agree on its type. */
    void checkSettled() {
        reportSecondCall(0);
        // A late joiner keeps an emergency that has just run out: it may announce it once, and then waits two
        // periods for another to do so, and one for a basic announcement.
        if (ofAnotherType != null && run.nowNs() - oneTypeNs > 4 * ANNOUNCED_EVERY_NS)
            run.report(
                    Invariant.CALLS_MERGE,
                    ofAnotherType,
                    "it has disagreed with others on the call type since " + Agenda.seconds(oneTypeNs) + " s");
    }

    private void reportSecondCall(long ageNs) {
        List<Map.Entry<String, Call>> old = calls.entrySet().stream()
                .filter(call -> run.nowNs() - call.getValue().sinceNs() >= ageNs)
                .toList();
        if (old.size() < 2) return;
        run.report(
                Invariant.CALLS_MERGE,
                old.get(1).getValue().member(),
                "it is still in call " + old.get(1).getKey() + ", and radio "
                        + old.get(0).getValue().member().number + " in call "
                        + old.get(0).getKey());
    }

    /** Two announcements, since a change of type can change the winner, and as many more as may be lost. */
    private static long patienceNs(double loss) {
        if (loss >= 1) return Long.MAX_VALUE;
        double lost = Math.ceil(StrictMath.log(BAD_LUCK) / StrictMath.log(loss));
        return (long) ((2 + lost) * ANNOUNCED_EVERY_NS);
    }
}
