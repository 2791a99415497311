package io.talkaround.hil.sim;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.host.Notice;
import java.util.List;

/**
 * The person who holds one radio, and knows only what it tells them. A notice arrives while the radio is at work, so
 * every reaction to one goes on the agenda.
 */
final class RadioUser {
    private enum Doing {
        NOTHING,
        WAITING,
        QUEUEING,
        TALKING,
        LETTING_GO
    }

    /** For the whole group, so that the floor is as busy with 200 radios as with 2. */
    private static final double WHIMS_PER_MINUTE = 10, REPLIES_PER_BURST = 0.6;

    private final Run run;
    private final Station station;
    private final Dice dice;
    private Doing doing = Doing.NOTHING;
    private long pressedNs;
    private boolean timesThePress;
    private boolean inPrivateCall;
    private boolean working = true;

    /** Counts the changes of mind: what was planned before one is dropped. */
    private int plan;

    RadioUser(Run run, Station station, Dice dice) {
        this.run = run;
        this.station = station;
        this.dice = dice;
    }

    void startWork() {
        run.agenda().after(dice.untilNext(WHIMS_PER_MINUTE / run.scenario().radios()), () -> {
            if (!working) return;
            if (doing == Doing.NOTHING) followWhim();
            startWork();
        });
    }

    /** Ends what only the user can end. A queued request is left for the radio to see to. */
    void stopWork() {
        working = false;
        letGo();
        hangUpPrivateCall();
        station.command("alert off", Client::cancelAlert);
    }

    /** The wait for an answer counts from here. */
    void onRadioWoke() {
        pressedNs = run.nowNs();
        timesThePress = false;
    }

    /** A command that waited for a stalled radio has been turned down. */
    void onRefused() {
        if (doing == Doing.WAITING) letGoSoon();
    }

    void onPowerCut() {
        inPrivateCall = false;
        turnTo(Doing.NOTHING);
    }

    /** For how long PTT has been down without the radio saying anything to it. */
    long unansweredForNs() {
        return doing == Doing.WAITING ? run.nowNs() - pressedNs : 0;
    }

    private void followWhim() {
        int percent = dice.below(100);
        if (percent < 64) press();
        else if (percent < 68) upgrade("upgrade emergency", CallType.EMERGENCY);
        else if (percent < 72) upgrade("upgrade imminent-peril", CallType.IMMINENT_PERIL);
        else if (percent < 80) station.command("downgrade", Client::downgrade);
        else if (percent < 83) alert();
        else if (percent < 94 && station.side.hasServer()) press(); // the server has group calls alone
        else if (percent < 88) broadcast();
        else if (percent < 94) callPrivately();
        else if (station.command("hangup", Client::hangUp)) run.figures().count(Figures.Count.HANG_UPS);
    }

    void press() {
        if (!working || doing != Doing.NOTHING || !station.isOn()) return;
        if (!inPrivateCall) run.figures().count(Figures.Count.PRESSES);
        ask("ptt down", Client::pressPtt, !inPrivateCall);
        if (doing == Doing.WAITING && dice.chance(0.1)) then(dice.between(10, 300), this::letGo);
    }

    private void upgrade(String command, CallType type) {
        if (ask(command, client -> client.upgrade(type), false)) run.figures().count(Figures.Count.UPGRADES);
    }

    private void broadcast() {
        if (ask("call broadcast", client -> client.callBroadcast(Fleet.GROUP), false))
            run.figures().count(Figures.Count.BROADCASTS);
    }

    private void callPrivately() {
        List<Member> crew = station.profile.groups().get(0).members();
        McpttId peer = crew.get(dice.below(crew.size())).id();
        if (!ask("call private " + peer, client -> client.callPrivate(peer), false)) return;
        inPrivateCall = true;
        run.figures().count(Figures.Count.PRIVATE_CALLS);
    }

    private void alert() {
        if (!station.command("alert on", client -> client.raiseAlert(Fleet.GROUP))) return;
        run.figures().count(Figures.Count.ALERTS);
        run.agenda().after(dice.between(2_000, 40_000), () -> station.command("alert off", Client::cancelAlert));
    }

    /** Gives a command that asks for the floor, and waits for the answer with PTT down. */
    private boolean ask(String command, Station.Operation operation, boolean timed) {
        turnTo(Doing.WAITING);
        pressedNs = run.nowNs();
        timesThePress = timed;
        boolean taken = station.command(command, operation);
        if (!taken) turnTo(Doing.NOTHING);
        else if (doing == Doing.WAITING && station.isTransmitting()) talk();
        return taken;
    }

    void onNotice(Notice notice) {
        boolean privateCall = notice.kind() == CallKind.PRIVATE;
        switch (notice.event()) {
            case FLOOR_GRANTED -> {
                if (doing == Doing.WAITING) talk();
                else if (doing == Doing.QUEUEING || (doing == Doing.NOTHING && privateCall)) takeUpOffer();
            }
            case FLOOR_OFFERED -> {
                if (doing == Doing.QUEUEING || doing == Doing.WAITING) takeUpOffer();
            }
            case FLOOR_QUEUED -> {
                if (doing == Doing.WAITING || doing == Doing.TALKING) queue();
            }
            case FLOOR_DENIED -> {
                if (doing == Doing.WAITING && timesThePress) run.figures().count(Figures.Count.DENIED);
                letGoSoon();
            }
            case FLOOR_REVOKED, CALL_RINGING -> letGoSoon();
            case FLOOR_IDLE -> {
                double replies =
                        privateCall ? 0.4 : REPLIES_PER_BURST / run.scenario().radios();
                if (dice.chance(replies)) run.agenda().after(dice.between(200, 800), this::press);
            }
            case TWO_TALKERS -> {
                if (doing == Doing.TALKING && dice.chance(0.5)) letGoSoon();
            }
            case CALL_INCOMING -> {
                inPrivateCall |= privateCall;
                if (notice.awaitsUser()) run.agenda().after(dice.between(500, 5_000), this::answer);
            }
            case CALL_STARTED -> {
                if (privateCall) run.agenda().after(dice.between(1_000, 20_000), this::hangUpPrivateCall);
            }
            case CALL_ENDED -> {
                if (privateCall) inPrivateCall = false;
                then(0, () -> {
                    if (doing == Doing.WAITING && !station.isMicrophoneOpen()) letGoSoon();
                });
            }
            default -> {}
        }
    }

    /** One burst in a hundred is a jammed button, which only the talk limit ends. */
    private void talk() {
        if (timesThePress) run.figures().access.add(run.nowNs() - pressedNs);
        timesThePress = false;
        turnTo(Doing.TALKING);
        then(dice.chance(0.01) ? dice.between(35_000, 45_000) : dice.between(300, 5_000), this::letGo);
    }

    private void queue() {
        if (timesThePress) run.figures().count(Figures.Count.QUEUED);
        turnTo(Doing.QUEUEING);
        then(dice.between(150, 600), () -> station.command("ptt up", Client::releasePtt));
        if (dice.chance(0.2))
            then(dice.between(700, 3_000), () -> station.command("queue position", Client::askQueuePosition));
        then(dice.between(2_000, 40_000), () -> {
            turnTo(Doing.NOTHING);
            station.command("queue cancel", Client::cancelQueuedRequest);
        });
    }

    private void takeUpOffer() {
        if (doing == Doing.QUEUEING && timesThePress) run.figures().queueWait.add(run.nowNs() - pressedNs);
        turnTo(Doing.LETTING_GO);
        if (working && dice.chance(0.9)) then(dice.between(200, 1_200), () -> ask("ptt down", Client::pressPtt, false));
        else then(dice.between(3_000, 4_000), this::letGo);
    }

    private void answer() {
        if (dice.chance(0.8)) station.command("accept", Client::accept);
        else if (dice.chance(0.5)) station.command("reject", Client::reject);
    }

    private void hangUpPrivateCall() {
        if (inPrivateCall) station.command("hangup", Client::hangUp);
    }

    private void letGoSoon() {
        if (doing == Doing.NOTHING || doing == Doing.LETTING_GO) return;
        turnTo(Doing.LETTING_GO);
        then(dice.between(150, 600), this::letGo);
    }

    private void letGo() {
        turnTo(Doing.NOTHING);
        station.command("ptt up", Client::releasePtt);
    }

    private void turnTo(Doing next) {
        doing = next;
        plan++;
    }

    private void then(long waitNs, Runnable action) {
        int planned = plan;
        run.agenda().after(waitNs, () -> {
            if (plan == planned) action.run();
        });
    }
}
