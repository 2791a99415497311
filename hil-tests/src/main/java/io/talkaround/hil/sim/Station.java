package io.talkaround.hil.sim;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.virtual.Datagram;
import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.gateway.Gateway;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One radio in the simulation: its power switch, clock and microphone, and what can be seen of it from outside. */
final class Station implements VirtualRadio.Surroundings {
    interface Operation {
        void on(Client client) throws Refusal;
    }

    static final long FRAME_NS = 20 * Agenda.MS;

    static final long START_UTC_SECONDS = 1_800_000_000;
    /** About what a radio's sockets hold. */
    private static final int LONGEST_BACKLOG = 500;

    /** Speech has a pause of 200 ms in every second, in which the radio catches up on its wait for the floor. */
    private static final int FRAMES_PER_PHRASE = 50, FRAMES_OF_SPEECH = 40;

    final int number;
    final Profile profile;
    final Side side;
    final RadioUser user;
    final Progress progress;
    final Display display;
    final Listening listening;

    /** Since it was last switched on. */
    int ssrc;

    long runningSinceNs;

    private final Run run;
    private final Dice dice;
    private final OverlapWatch talkers;
    private final Warnings warnings;
    private final Emergencies emergencies;
    private final FirstWords words;
    private final @Nullable BothSides sides;
    private final @Nullable Coverage coverage;
    private final List<Runnable> backlog = new ArrayList<>();
    private final long clockErrorNs;
    private @Nullable VirtualRadio radio;
    private @Nullable SipAgent agent;
    private @Nullable Gateway gateway;
    private long wakeNs = Timers.NEVER;
    private boolean stalled;
    private int stalls;
    private boolean catchingUp;

    /** It has stood still for longer than T203, and has had no floor since. */
    private boolean overslept;

    private boolean recording;
    private int frames;
    private boolean inGroupCall;
    private boolean broadcasting;
    private boolean talksToGroup;
    private boolean inBurst;
    private boolean startedTheCall;
    private boolean inPrivateCall;
    private @Nullable Datagram endOfBurst;
    private boolean hadAlert;
    private long playedNs = -1;

    Station(
            int number,
            Profile profile,
            Run run,
            Dice dice,
            OverlapWatch talkers,
            Emergencies emergencies,
            FirstWords words,
            @Nullable BothSides sides) {
        this.sides = sides;
        side = Side.of(number, run.scenario().sides().gateways());
        this.words = words;
        this.emergencies = emergencies;
        this.number = number;
        this.profile = profile;
        this.run = run;
        this.dice = dice;
        this.talkers = talkers;
        // As likely to be out by seconds as by minutes or by years
        double mostNs = (double) run.scenario().oddities().clockErrorSeconds() * Agenda.SECOND;
        double share = dice.random().nextDouble(-1, 1);
        clockErrorNs = (long) (Math.signum(share)
                * Agenda.SECOND
                * StrictMath.expm1(Math.abs(share) * StrictMath.log1p(mostNs / Agenda.SECOND)));
        display = new Display(run, this, emergencies);
        listening = new Listening(run, this);
        warnings = new Warnings(run, this);
        progress = new Progress(run, this);
        user = new RadioUser(run, this, dice.split());
        coverage = sides != null && side.hasServer() ? sides.cover(this) : null;
    }

    /** Like the firmware, the radio comes up with a new SSRC and remembers nothing but its alert. */
    void switchOn() {
        runningSinceNs = run.nowNs();
        int original = Fleet.originalOf(number, run.scenario().oddities().twins());
        // Every other pair of twins has its SSRC in the codeplug too.
        boolean fixed =
                original % 4 == 3 && original < 2 * run.scenario().oddities().twins();
        ssrc = fixed ? original : dice.random().nextInt();
        run.log(this, () -> "is on, SSRC " + Integer.toHexString(ssrc));
        radio = new VirtualRadio(
                profile, ssrc, Fleet.addressOf(number), dice.random().split(), this);
        stalled = false;
        if (side == Side.GATEWAY) {
            gateway = new Gateway(radio.parts(), radio.direct(), profile.groups());
            input(gateway::start);
        }
        onCoverageReport();
        if (hadAlert) command("alert on", client -> client.raiseAlert(Fleet.GROUP));
    }

    void cutPower() {
        run.log(this, () -> "loses power");
        hadAlert = isAlerting();
        radio = null;
        backlog.clear();
        if (agent != null) agent.hangUp();
        agent = null;
        display.onPowerCut();
        listening.onPowerCut();
        inBurst = false;
        inPrivateCall = false;
        inGroupCall = false;
        broadcasting = false;
        setTalksToGroup(false);
        progress.onOffAir();
        user.onPowerCut();
    }

    /** The process stands still. Packets and commands wait for it. */
    void stall(long forNs) {
        if (!isRunning()) return;
        run.log(this, () -> "stands still for " + Agenda.seconds(forNs) + " s");
        stalled = true;
        overslept = isUserOnAir() && forNs > TimerName.T203.defaultValue().toNanos();
        setTalksToGroup(false);
        progress.onOffAir();
        int stall = ++stalls;
        run.agenda().after(forNs, () -> {
            if (stall != stalls) return; // a power cut has ended it, and another has begun
            stalled = false;
            List<Runnable> waiting = List.copyOf(backlog);
            backlog.clear();
            runningSinceNs = run.nowNs();
            user.onRadioWoke();
            catchingUp = true;
            waiting.forEach(Runnable::run);
            catchingUp = false;
            wakeNs = Timers.NEVER;
            if (radio != null) drive(radio, () -> {});
        });
    }

    /** Returns whether the radio took the command, or has yet to see it. */
    boolean command(String name, Operation operation) {
        VirtualRadio on = radio;
        if (on == null) return false;
        if (stalled) {
            backlog.add(() -> {
                if (!command(name, operation)) user.onRefused();
            });
            return true;
        }
        run.log(this, () -> "user: " + name);
        if (run.defect().ignores(name)) return true;
        boolean[] taken = {true};
        drive(on, () -> {
            try {
                operation.on(on.client());
            } catch (Refusal refusal) {
                run.log(this, () -> "refuses: " + refusal.getMessage());
                taken[0] = false;
            }
        });
        if (taken[0] && name.equals("downgrade")) emergencies.onDowngrade();
        return taken[0];
    }

    /** The {@code groupTalker} is the sender, if the datagram is speech of the group call. */
    void receive(Datagram datagram, @Nullable Station groupTalker) {
        VirtualRadio on = radio;
        if (on == null) return;
        if (stalled) {
            if (backlog.size() < LONGEST_BACKLOG) backlog.add(() -> receive(datagram, null));
            return;
        }
        if (datagram.channel() == Datagram.Channel.CALL_CONTROL)
            MonpReader.read(datagram.payload()).ifPresent(display::onReceived);
        if (datagram.channel() == Datagram.Channel.SPEECH) words.onReceived(this, datagram);
        drive(on, () -> on.receive(datagram));
        if (groupTalker != null && inGroupCall && !isRelaying()) warnings.onSpeechFrom(groupTalker);
        Datagram echo = run.defect().echoOf(datagram, side);
        if (echo != null) onSent(echo);
    }

    /** Something from the server or the modem. It waits for a radio that stands still. */
    void input(Runnable input) {
        if (radio == null) return;
        if (stalled) backlog.add(() -> input(input));
        else drive(radio, input);
    }

    void onCoverageReport() {
        if (agent != null) input(agent::onCoverageReport);
    }

    /** One turn of the firmware's event loop. */
    private void drive(VirtualRadio on, Runnable input) {
        Client client = on.client();
        try {
            client.setTime(run.nowNs());
            input.run();
            if (!catchingUp) client.runTimers();
        } catch (RuntimeException bug) {
            run.report(Invariant.NEVER_STUCK, this, Failure.describeBug(bug));
            cutPower();
            return;
        }
        if (!isUserOnAir() && !isRelaying()) {
            inBurst = false;
            setTalksToGroup(false);
            progress.onOffAir();
        }
        if (!recording && on.isMicrophoneOpen()) {
            recording = true;
            frames = 0;
            run.agenda().after(FRAME_NS, this::record);
        }
        // A timer that is put off, as T203 is by every packet, costs one early wake-up and no more.
        long deadlineNs = client.nextDeadlineNs();
        if (deadlineNs < wakeNs && !catchingUp) {
            wakeNs = deadlineNs;
            run.agenda().at(deadlineNs, () -> wake(deadlineNs));
        }
    }

    private void wake(long plannedNs) {
        if (plannedNs != wakeNs) return;
        wakeNs = Timers.NEVER;
        if (radio != null && !stalled) drive(radio, () -> {});
    }

    private void record() {
        VirtualRadio on = radio;
        recording = on != null && on.isMicrophoneOpen();
        if (on == null) return;
        if (stalled) {
            recording = true;
            run.agenda().after(FRAME_NS, this::record);
        } else if (recording) {
            run.agenda().after(FRAME_NS, this::record);
            boolean pause = frames % FRAMES_PER_PHRASE >= FRAMES_OF_SPEECH;
            long mark = sides == null ? 0 : sides.frames.onSaid(this, frames, pause);
            frames++;
            if (!run.defect().hasDeadMicrophone()) drive(on, () -> on.speak(pause, mark));
        } else {
            drive(on, on::finishRecording);
        }
    }

    private void setTalksToGroup(boolean talks) {
        if (talks == talksToGroup) return;
        talksToGroup = talks;
        run.log(this, () -> talks ? "starts talking to the group" : "stops talking to the group");
        if (talks) talkers.add(this);
        else talkers.remove(this);
        warnings.onRoleChanged();
    }

    @Override
    public long utcSeconds() {
        return START_UTC_SECONDS + Math.floorDiv(run.nowNs() + clockErrorNs, Agenda.SECOND);
    }

    @Override
    public void onSent(Datagram datagram) {
        boolean speech = datagram.channel() == Datagram.Channel.SPEECH;
        if (speech) {
            setTalksToGroup(!broadcasting && datagram.to().getAddress().isMulticastAddress());
            progress.onSpeechSent();
            if (!inBurst) words.onBurst(this, datagram, broadcasting, startedTheCall);
            inBurst = true;
            startedTheCall = false;
            words.onSent(this, datagram);
            if (sides != null) sides.frames.onSent(this, Via.DIRECT, datagram.payload(), datagram.priority());
            if (overslept && !isRelaying())
                run.report(Invariant.ONE_TALKER, this, "it talks on after standing still for longer than T203");
        } else {
            if (inBurst && isRelease(datagram)) endOfBurst = datagram;
            run.log(this, () -> "sends " + Trace.of(datagram));
        }
        if (run.defect().withholds(datagram)) return;
        if (datagram.channel() == Datagram.Channel.CALL_CONTROL)
            MonpReader.read(datagram.payload()).ifPresent(display::onSent);
        run.air().send(this, datagram, speech && talksToGroup);
    }

    void onSentToServer(Channel channel, byte[] packet) {
        if (channel != Channel.SPEECH) run.log(this, () -> "sends the server " + Trace.ofNetworkFloor(packet));
        else if (sides != null) sides.frames.onSent(this, Via.NETWORK, ByteBuffer.wrap(packet), CallType.BASIC);
    }

    private static boolean isRelease(Datagram datagram) {
        FloorMessage message = new FloorMessage();
        return datagram.channel() == Datagram.Channel.FLOOR_CONTROL
                && message.wrap(datagram.payload(), 0) != FloorMessage.MALFORMED
                && message.type() == FloorMessageType.RELEASE;
    }

    @SuppressWarnings("ReferenceEquality") // a repeat has the same octets
    boolean endedItsBurstWith(Datagram datagram) {
        return datagram == endOfBurst;
    }

    @Override
    public void onNotice(Notice notice) {
        if (run.defect().hides(notice)) return;
        run.log(this, () -> "tells " + Trace.of(notice));
        if (sides != null) sides.onNotice(this, notice);
        if (notice.via() == Via.DIRECT) followDirectCalls(notice);
        display.onNotice(notice);
        listening.onNotice(notice);
        user.onNotice(notice);
    }

    private void followDirectCalls(Notice notice) {
        Event event = notice.event();
        if (notice.kind() == CallKind.GROUP && (event == Event.CALL_STARTED || event == Event.CALL_ENDED))
            inGroupCall = event == Event.CALL_STARTED;
        if (notice.kind() == CallKind.GROUP && (event == Event.CALL_STARTED || event == Event.FLOOR_IDLE))
            startedTheCall = event == Event.CALL_STARTED;
        if (notice.kind() == CallKind.PRIVATE) followPrivateCall(notice);
        if (notice.kind() == CallKind.BROADCAST) {
            if (event == Event.FLOOR_GRANTED) broadcasting = true;
            if (event == Event.FLOOR_IDLE || event == Event.CALL_ENDED) broadcasting = false;
        }
        if (event == Event.FLOOR_GRANTED) {
            progress.onOffAir();
            overslept = false;
        }
        if (event == Event.TWO_TALKERS) warnings.onWarned();
    }

    private void followPrivateCall(Notice notice) {
        Event event = notice.event();
        if (event == Event.CALL_INCOMING || event == Event.CALL_STARTED) inPrivateCall = true;
        if (event != Event.CALL_ENDED) return;
        if (!inPrivateCall && Listening.isUnanswered(notice)) words.onUnanswered(this, notice.with());
        inPrivateCall = false;
    }

    @Override
    public void onPlayed(int ssrc) {
        playedNs = run.nowNs();
        listening.onPlayed(ssrc);
    }

    @Override
    public void onFramePlayed(int ssrc, int rtpTimestamp, byte[] frame) {
        words.onPlayed(this, ssrc, rtpTimestamp, frame);
        if (sides != null) sides.frames.onPlayed(this, ssrc, rtpTimestamp, frame);
    }

    @Override
    public void onBurstEnded(int ssrc) {
        listening.onBurstEnded();
    }

    /** As the firmware has it. */
    @Override
    public boolean mayBeSlow() {
        return true;
    }

    @Override
    public boolean hasDirectLink() {
        return side.hasDirectLink();
    }

    @Override
    public void equip(Parts parts) {
        if (coverage != null) agent = new SipAgent(run, coverage, parts);
    }

    @Override
    public @Nullable Octets location() {
        return sides == null
                ? null
                : Fleet.placeOf(number).toUserLocation(Instant.ofEpochSecond(Math.max(0, utcSeconds())));
    }

    McpttId id() {
        return profile.user().id();
    }

    /** Whether it has service, and is right in thinking so. */
    boolean reachesServer() {
        return isRunning() && agent != null && agent.isInService() && coverage != null && coverage.isUp();
    }

    boolean isActiveGateway() {
        return isRunning() && gateway != null && gateway.role(profile.groups().get(0)) == Gateway.Role.ACTIVE;
    }

    private @Nullable Call groupCall(Via via) {
        return radio == null ? null : radio.parts().calls().find(via, CallKind.GROUP, Fleet.GROUP);
    }

    boolean isInGroupCall(Via via) {
        Call call = groupCall(via);
        return call != null && call.phase().isAnswered();
    }

    boolean talksBothWays() {
        return radio != null
                && radio.parts().speech().transmitter(Via.DIRECT).path() != null
                && radio.parts().speech().transmitter(Via.NETWORK).path() != null;
    }

    private boolean isUserOnAir() {
        return radio != null && radio.parts().speech().transmitter(Via.DIRECT).onAir() != null;
    }

    /** Whether it has the direct floor for a talker on the server's side. */
    private boolean isRelaying() {
        Call call = gateway == null ? null : groupCall(Via.DIRECT);
        return call != null && call.path().access() == Talkpath.Access.GRANTED && !isUserOnAir();
    }

    boolean isInEmergency(Via via) {
        return status(via).stream()
                .anyMatch(machine ->
                        machine.kind() == CallKind.GROUP && machine.state().matches("(T1|MEG 2): .*"));
    }

    boolean isOn() {
        return radio != null;
    }

    boolean isRunning() {
        return radio != null && !stalled;
    }

    boolean isAlerting() {
        return radio != null && !radio.client().ownAlerts().isEmpty();
    }

    boolean talksToGroup() {
        return talksToGroup;
    }

    boolean isMicrophoneOpen() {
        return radio != null && radio.isMicrophoneOpen();
    }

    boolean isTransmitting() {
        return radio != null && radio.client().isTransmitting();
    }

    boolean showsAnAlert() {
        return radio != null
                && radio.client().usersInEmergency().stream()
                        .anyMatch(shown -> !display.mayHaveMissedTheEndOf(shown.user()));
    }

    boolean showsAlertFrom(int other) {
        return radio != null
                && radio.client().usersInEmergency().stream()
                        .anyMatch(shown -> Fleet.radioAt(shown.location()) == other);
    }

    boolean hasPlayedSince(long sinceNs) {
        return playedNs >= sinceNs;
    }

    /** Of the direct bearer. */
    List<MachineStatus> status() {
        return status(Via.DIRECT);
    }

    List<MachineStatus> status(Via via) {
        return radio == null || stalled
                ? List.of()
                : radio.client().view().machines().getOrDefault(via, List.of());
    }
}
