package io.talkaround.hil.sim;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.time.MachineStatus;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks {@link Invariant#NEVER_STUCK} for one radio. */
final class Progress {
    /** The states that a radio may stay in for ever with no timer running. */
    private static final Set<String> AT_REST =
            Set.of("Start-stop", "S1: start-stop", "B1: start-stop", "P0: start-stop");

    /** Where a radio has to end up once the users have joined the group call and left their radios alone. */
    private static final Pattern SETTLED = Pattern.compile("(?i).*start-stop|O: silence|(S3|B2|B4): .*");

    /** A floor that was granted with PTT up is given back after T233, by a timer that is not the standard's. */
    private static final long LONGEST_WITHOUT_TIMER_NS =
            TimerName.T233.defaultValue().plusSeconds(2).toNanos();

    /** Speech that comes in holds a request up (TS 24.380 7.2.3.6.2), so a press may have to outlast one burst. */
    private static final long LONGEST_UNANSWERED_NS =
            OverlapWatch.LONGEST_BURST_NS + TimerName.T203.defaultValue().toNanos();

    private static final long OFF_AIR = -1;

    private final Run run;
    private final Station station;
    private long timedNs;
    private long burstSinceNs = OFF_AIR;

    Progress(Run run, Station station) {
        this.run = run;
        this.station = station;
    }

    /** The burst is over, or a new grant begins another. */
    void onOffAir() {
        burstSinceNs = OFF_AIR;
    }

    void onSpeechSent() {
        if (burstSinceNs == OFF_AIR) burstSinceNs = run.nowNs();
        if (run.nowNs() - burstSinceNs > OverlapWatch.LONGEST_BURST_NS)
            stuck("it has transmitted since " + Agenda.seconds(burstSinceNs) + " s");
    }

    void check(List<MachineStatus> machines) {
        MachineStatus untimed = null;
        for (MachineStatus machine : machines) {
            if (machine.timers().isEmpty() && waitsForOthers(machine) && !AT_REST.contains(machine.state()))
                untimed = machine;
        }
        if (untimed == null) timedNs = run.nowNs();
        else if (run.nowNs() - timedNs > LONGEST_WITHOUT_TIMER_NS) stuck(inWords(untimed) + " with no timer running");
        if (station.isRunning() && station.user.unansweredForNs() > LONGEST_UNANSWERED_NS)
            stuck("PTT has been down for " + Agenda.seconds(station.user.unansweredForNs()) + " s with no answer");
    }

    void checkSettled() {
        for (MachineStatus machine : station.status()) {
            // A user on dual watch has rejoined the call by the mode, and so may have stayed out of the direct one.
            boolean left = station.side == Side.BOTH && machine.state().startsWith("S6");
            if (waitsForOthers(machine)
                    && !left
                    && !SETTLED.matcher(machine.state()).matches())
                stuck(inWords(machine) + " long after the last user stopped");
        }
        for (MachineStatus machine : station.status(Via.NETWORK)) {
            if (machine.machine().equals("floor participant")
                    && !machine.state().equals("U: has no permission"))
                stuck(inWords(machine) + " long after the last user stopped");
        }
        if (station.isMicrophoneOpen()) stuck("its microphone is open long after PTT went up");
        if (station.showsAnAlert()) stuck("it shows an alert long after the last was cancelled");
    }

    private static boolean waitsForOthers(MachineStatus machine) {
        return machine.machine().equals("floor") || machine.machine().equals("call control");
    }

    private static String inWords(MachineStatus machine) {
        return "its " + machine.kind().name().toLowerCase(Locale.ROOT) + " " + machine.machine() + " is in '"
                + machine.state() + "'";
    }

    private void stuck(String what) {
        run.report(Invariant.NEVER_STUCK, station, what);
    }
}
