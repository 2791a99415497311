package io.talkaround.hil.sim;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.virtual.Datagram;
import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One radio in the simulation: its power switch, clock and microphone, and what can be seen of it from outside. */
final class Station implements VirtualRadio.Surroundings {
    interface Operation {
        void on(OffNetworkClient client) throws Refusal;
    }

    static final long FRAME_NS = 20 * Agenda.MS;

    static final long START_UTC_SECONDS = 1_800_000_000;
    /** About what a radio's sockets hold. */
    private static final int LONGEST_BACKLOG = 500;

    /** Speech has a pause of 200 ms in every second, in which the radio catches up on its wait for the floor. */
    private static final int FRAMES_PER_PHRASE = 50, FRAMES_OF_SPEECH = 40;

    final int number;
    final Profile profile;
    final RadioUser user;
    final Progress progress;
    final Display display;
    final Listening listening;

    /** Since it was last switched on. */
    int ssrc;

    private final Run run;
    private final Dice dice;
    private final OverlapWatch talkers;
    private final Warnings warnings;
    private final Emergencies emergencies;
    private final FirstWords words;
    private final List<Runnable> backlog = new ArrayList<>();
    private final long clockErrorNs;
    private @Nullable VirtualRadio radio;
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
            FirstWords words) {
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
    }

    /** Like the firmware, the radio comes up with a new SSRC and remembers nothing but its alert. */
    void switchOn() {
        int original = Fleet.originalOf(number, run.scenario().oddities().twins());
        // Every other pair of twins has its SSRC in the codeplug too.
        boolean fixed =
                original % 4 == 3 && original < 2 * run.scenario().oddities().twins();
        ssrc = fixed ? original : dice.random().nextInt();
        run.log(this, () -> "is on, SSRC " + Integer.toHexString(ssrc));
        radio = new VirtualRadio(
                profile, ssrc, Fleet.addressOf(number), dice.random().split(), this);
        stalled = false;
        if (hadAlert) command("alert on", client -> client.raiseAlert(Fleet.GROUP));
    }

    void cutPower() {
        run.log(this, () -> "loses power");
        hadAlert = isAlerting();
        radio = null;
        backlog.clear();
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
        overslept = isTransmitting() && forNs > TimerName.T203.defaultValue().toNanos();
        setTalksToGroup(false);
        progress.onOffAir();
        int stall = ++stalls;
        run.agenda().after(forNs, () -> {
            if (stall != stalls) return; // a power cut has ended it, and another has begun
            stalled = false;
            List<Runnable> waiting = List.copyOf(backlog);
            backlog.clear();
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
        if (groupTalker != null && inGroupCall) warnings.onSpeechFrom(groupTalker);
    }

    /** One turn of the firmware's event loop. */
    private void drive(VirtualRadio on, Runnable input) {
        OffNetworkClient client = on.client();
        try {
            client.setTime(run.nowNs());
            input.run();
            if (!catchingUp) client.runTimers();
        } catch (RuntimeException bug) {
            run.report(Invariant.NEVER_STUCK, this, Failure.describeBug(bug));
            cutPower();
            return;
        }
        if (!client.isTransmitting()) {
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
            drive(on, () -> on.speak(frames++ % FRAMES_PER_PHRASE >= FRAMES_OF_SPEECH));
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
            if (overslept)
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
        display.onNotice(notice);
        listening.onNotice(notice);
        user.onNotice(notice);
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
        return radio != null && !radio.client().usersInEmergency().isEmpty();
    }

    boolean hasPlayedSince(long sinceNs) {
        return playedNs >= sinceNs;
    }

    List<MachineStatus> status() {
        return radio == null || stalled ? List.of() : radio.client().status();
    }
}
