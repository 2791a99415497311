package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.calllog.CallLog;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.NetworkSettings;
import io.talkaround.firmware.keys.air.TeamRadio;
import io.talkaround.firmware.keys.ring.CallKeys;
import io.talkaround.firmware.keys.ring.KeyExpiry;
import io.talkaround.firmware.link.OpenFiles;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.link.UdpLink;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.Front;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.pcap.PcapRecorder;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StoredAlerts;
import io.talkaround.firmware.state.StoredCause;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Log;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.gateway.Gateway;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.offnetwork.Rehearsal;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One radio from boot to power-off. The thread that runs it is the core, the only owner of protocol state. */
final class Radio {
    private final Setup setup;
    private final PowerSwitch power = new PowerSwitch(this::askToQuit);
    private final Threads threads = new Threads(power::onThreadDeath);
    private final Worker worker = new Worker();
    private final Lamps lamps = new Lamps();
    private final HealthCheck health = new HealthCheck();
    private final Whereabouts whereabouts = new Whereabouts();
    private final EventLoop loop;
    private final Mounting board;
    private final Traffic traffic;
    private final Supervisor supervisor;
    private final Log log;
    private final Events events;
    private final Sound sound;
    private final StoredAlerts alerts;
    private final @Nullable Keeper keeper;
    private final CallKeys keys;
    private final Announcer announcer;
    private final @Nullable PcapRecorder pcap;
    private final UdpLink link;
    private final Parts parts;
    private final Client client;

    /** Null in a radio that is pinned to the network. */
    private final @Nullable DirectBearer direct;

    private final Lookout lookout;
    private final Controls controls;
    private final @Nullable NetworkService network;

    private final @Nullable Gateway gateway;

    /** Null in a radio that is in no team. */
    private final @Nullable TeamRadio team;

    Radio(Setup setup) throws Failure {
        this.setup = setup;
        Codeplug codeplug = setup.codeplug();
        Profile profile = codeplug.profile();
        NetworkSettings server = codeplug.network();
        if (profile.groups().size() >= OpenFiles.MANY_GROUPS) OpenFiles.requireEnoughFor(profile);
        try {
            loop = new EventLoop();
            log = new Log(worker, setup.logs());
            events = new Events(setup.fronts(), setup.startNs());
            board = new Mounting(setup, loop, lamps, whereabouts);
            for (Fitting part : setup.board().fittings()) part.fit(board);
            traffic = new Traffic(board::fault);
            link = new UdpLink(profile, setup.board().link()::trafficClassOf, loop, traffic);
            // The ports come before any file: a radio that is started twice must not empty the first one's recordings.
            DirectService.attach(link, codeplug, setup.board().link().comesLate());
            sound = new Sound(setup, board, lamps, loop::wake);
            pcap = setup.pcap() == null ? null : new PcapRecorder(setup.pcap(), worker, board::fault);
            if (pcap != null) traffic.tap(pcap);
            alerts = new StoredAlerts(setup.disk(), profile.groups(), worker, board::fault);
            RandomGenerator random = new SplittableRandom(seed());
            keys = new CallKeys(profile, setup.disk(), worker, loop, whereabouts::utcSeconds, random, board::fault);
            announcer =
                    new Announcer(profile.user().id(), events, sound, alerts, log, lamps, this::view, this::standing);

            Host host = new Host(
                    sound,
                    sound,
                    this::onNotice,
                    whereabouts::utcSeconds,
                    random,
                    whereabouts::userLocation,
                    whereabouts::position);
            parts = Parts.of(profile, host, keys.vault(), this::onMode);
            client = new Client(parts);
            direct = server != null && server.service().pinned()
                    ? null
                    : new DirectBearer(parts, link, codeplug.ssrc() == null ? random.nextInt() : codeplug.ssrc());
            team = joinTeam(random);
            keys.serve(parts.security());
        } catch (IOException trouble) {
            throw Failure.jobFailed(String.valueOf(trouble.getMessage()));
        }
        link.onCallControl(
                direct != null
                        ? direct::onCallControl
                        : (datagram, from) -> parts.tally().count(Tally.Of.IGNORED_CALL_CONTROL));
        network = server == null || !server.used()
                ? null
                : new NetworkService(
                        server, setup.board().link(), parts, loop, traffic, keys.ring, setup.documents(), announcer);
        gateway = direct == null || codeplug.gateway().isEmpty()
                ? null
                : new Gateway(parts, direct, codeplug.gatewayGroups());
        Disk disk = setup.disk();
        keeper = disk == null
                ? null
                : new Keeper(
                        new CallLog(disk, codeplug.labels(), board::fault),
                        board.settings(),
                        parts.timers(),
                        worker,
                        whereabouts::utcSeconds);
        if (keeper != null) events.listen(keeper::onEvent);
        lookout = new Lookout(
                setup,
                client,
                parts.timers(),
                board,
                whereabouts,
                sound,
                events,
                announcer,
                new StoredCause(setup.disk(), worker, board::fault));
        controls = new Controls(
                client,
                parts.timers(),
                sound,
                events,
                announcer,
                new StatusReport(events, threads, this::status),
                keys.ring,
                lookout,
                this::quit);
        if (team != null) controls.holdRestartWhile(team::holdsRestart);
        DirectService attachment = new DirectService(codeplug, link, loop, announcer, this::onDirectLink);
        if (direct != null) board.addNeed("the interface " + codeplug.interfaceName(), attachment::isAttached);
        supervisor = new Supervisor(
                threads.watchdog(), health, board::missing, () -> onNetworkChange(attachment), board::fault);
    }

    private @Nullable TeamRadio joinTeam(RandomGenerator random) {
        Disk disk = setup.disk();
        try {
            if (disk == null || disk.read(TeamRadio.FILE).isEmpty()) return null;
            return new TeamRadio(
                    disk,
                    new TeamRadio.Core(
                            keys.ring,
                            parts.timers(),
                            random,
                            loop,
                            worker,
                            traffic,
                            view()::isConversing,
                            announcer::tell,
                            board::fault));
        } catch (IOException trouble) {
            board.fault("The radio cannot take part in its team: " + FileTrouble.cause(trouble)
                    + ". Install the team's bundle again.");
            return null;
        }
    }

    /** Radios that boot alike, with no clock, must still draw different SSRCs. SecureRandom costs megabytes. */
    private static long seed() throws IOException {
        try (DataInputStream random = new DataInputStream(new FileInputStream("/dev/urandom"))) {
            return random.readLong();
        }
    }

    /** Returns the exit status. */
    int run() throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(power::onSignal, "shutdown"));
        try {
            boot();
            while (!power.isDone(client.isTransmitting())) cycle();
        } catch (IOException trouble) {
            announcer.fault("The radio cannot wait for its sockets: " + trouble.getMessage() + ".");
            power.fail();
        } finally {
            powerOff();
        }
        return power.exitStatus();
    }

    /** What is left of the start is collected now, so that no call has to wait for that. */
    private void rehearse() {
        Rehearsal.run(parts.host().random());
        try {
            controls.obey(MmiCommand.parse("ptt up"), this);
        } catch (Refusal impossible) {
            throw new IllegalStateException(impossible);
        }
        System.gc();
    }

    private void boot() {
        rehearse();
        threads.watchdog().watch("core", loop::poke);
        setup.fronts().forEach(front -> front.locate(whereabouts::fix, whereabouts::utcSeconds));
        threads.start("events", events, events::poke);
        threads.start("worker", worker, worker::poke);
        board.start(
                new Mounting.Core(
                        command -> obey(command, board), view(), sound, announcer, events, lookout, this::onCoverage),
                threads);
        sound.start(threads);
        Supplier<Operator> operators =
                () -> new CoreOperator(loop, events, this::obey, controls::onGone, announcer::error);
        for (Front front : setup.fronts()) {
            threads.start(front.name(), () -> front.serve(operators));
        }
        if (network != null) network.start(threads);
        threads.start("supervisor", supervisor);
        sound.setTime(System.nanoTime());
        client.setTime(System.nanoTime());
        boolean reselected = selectFormerGroup();
        sound.startPrompts(threads, events, client.selectedGroup());
        Profile profile = setup.codeplug().profile();
        String address = IpLiteral.format(link.address());
        events.send(events.event("ready")
                .with("user", profile.user().id())
                .with("address", address)
                .with(
                        "version",
                        System.getProperty(
                                "talkaround.version", Radio.class.getPackage().getImplementationVersion())));
        lookout.start(direct, traffic);
        onDirectLink(link.attachment() != null);
        if (gateway != null) gateway.start();
        if (reselected) events.send(events.event("selected").with("group", client.selectedGroup()));
        supervisor.tell("READY=1");
        if (setup.documents() != null) setup.documents().faultsAtStart().forEach(announcer::fault);
        if (team != null) team.start();
        // A radio that logs in is sent its next keys in time.
        if (profile.protectsCalls() && setup.documents() == null)
            new KeyExpiry(profile, keys.ring::stored, whereabouts::utcSeconds, parts.timers(), announcer::keysExpiring)
                    .check();
        for (String group : alerts.restore()) {
            try {
                client.raiseAlert(group);
            } catch (Refusal refusal) {
                announcer.fault("The alert from before the restart cannot be raised again. " + refusal.getMessage());
            }
        }
        log.info(profile.user().id() + " is ready at " + address + " on "
                + setup.codeplug().interfaceName());
        show();
        worker.submit(Threads::allocatedByThisThread);
    }

    /** Returns whether that is another than the first. */
    private boolean selectFormerGroup() {
        int former = board.settings().group();
        try {
            client.select(setup.codeplug().profile().groups().get(former).name());
        } catch (Refusal impossible) {
            throw new IllegalStateException(impossible);
        }
        return former > 0;
    }

    private void cycle() throws IOException {
        loop.await(Math.min(
                Math.min(client.nextDeadlineNs(), lamps.nextDeadlineNs()),
                Math.min(sound.nextDeadlineNs(), power.nextDeadlineNs())));
        long nowNs = System.nanoTime();
        sound.setTime(nowNs);
        client.setTime(nowNs);
        try {
            loop.dispatch();
            sound.deliverTo(client);
            client.runTimers();
            lamps.runTimers(nowNs);
            show();
        } catch (RuntimeException bug) {
            // One packet that trips a bug must not take the radio away from its user.
            announcer.fault(Failure.describeBug(bug));
            health.onBug(Failure.describeBug(bug));
        }
    }

    private View view() {
        return client.view();
    }

    private Standing standing() {
        return lookout.standing();
    }

    private void onNotice(Notice notice) {
        announcer.accept(notice);
        lookout.onNotice(notice);
    }

    private void show() {
        sound.settle();
        lamps.follow(view());
        events.follow(view());
    }

    private void onMode(Mode mode) {
        controls.onMode(mode);
    }

    private void onDirectLink(boolean available) {
        if (direct == null) parts.modes().review();
        else direct.setLink(available);
        if (team != null && direct != null) team.onLink(link.attachment());
    }

    private void onCoverage(boolean covered) {
        if (network != null) network.setCoverage(covered);
    }

    private void onNetworkChange(DirectService attachment) {
        attachment.onNetworkChange();
        if (network != null) network.onNetworkChange();
    }

    private void obey(MmiCommand command, Object from) {
        if (team != null && command.verb() == Verb.QUIT_WHEN_IDLE) team.onRestartAsked();
        if (power.isOn()) controls.obey(command, from);
        show(); // before the front that gave the command takes its next key
    }

    private void quit() {
        power.turnOff();
        client.releasePtt();
    }

    private void askToQuit() {
        loop.post(this::quit);
    }

    private void powerOff() throws InterruptedException {
        try {
            supervisor.tell("STOPPING=1");
            if (gateway != null) gateway.switchOff();
            client.switchOff();
            if (network != null) network.logOff();
            link.detach();
            sound.stop(threads);
        } catch (AudioException trouble) {
            announcer.fault(String.valueOf(trouble.getMessage()));
            power.fail();
        } finally {
            board.stop(threads);
            if (keeper != null) keeper.powerOff();
            worker.shutdown();
            threads.awaitEnd("worker");
            events.shutdown();
            threads.awaitEnd("events");
            setup.fronts().forEach(Front::close);
            power.onStopped();
        }
    }

    private Map<String, Object> status() {
        Map<String, Object> status = new LinkedHashMap<>();
        lamps.follow(view());
        status.put("lamps", lamps.status());
        status.put(
                "link-hold-ms",
                TimeUnit.NANOSECONDS.toMillis(parts.timers().link().holdNs()));
        status.put(
                "link-loss-percent",
                Math.round(100
                        * Math.max(
                                parts.speech().lossOn(Via.DIRECT),
                                parts.speech().lossOn(Via.NETWORK))));
        status.put("clock", whereabouts.status());
        if (network != null) network.reportIn(status);
        if (gateway != null) status.put("gateway", gateway.status());
        status.put("keys", keys.ring.status());
        if (team != null) status.put("team", team.status());
        board.reportIn(status);
        sound.reportIn(status);
        lookout.reportIn(status);
        status.put("counters", counters());
        return status;
    }

    private Map<String, Long> counters() {
        Map<String, Long> counters = new TreeMap<>(client.counters());
        counters.putAll(sound.counters());
        traffic.counters().forEach((name, count) -> counters.put("packets-" + name, count));
        if (network != null) counters.putAll(network.counters());
        if (team != null) counters.putAll(team.counters());
        lookout.countIn(counters);
        counters.put("faults", announcer.faults());
        counters.put("events-dropped", events.dropped());
        counters.put("jobs-dropped", loop.dropped() + worker.dropped());
        if (keeper != null) counters.put("log-dropped", keeper.dropped());
        if (pcap != null) counters.put("pcap-dropped", pcap.dropped());
        return counters;
    }
}
