package io.talkaround.protocol.networkbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.mode.ModeSelector;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpWriter;
import io.talkaround.protocol.onnetwork.OnNetworkClient;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Radio A, in groups fire and medic, in virtual time. The test plays its user and the server. */
public final class NetworkBench implements SpeechInput, SpeechOutput {
    /** From no registration to affiliation. */
    public static final String SERVED = "registered, 200, 200, 200, NOTIFY fire medic";

    private static final byte[] FRAME = Arrays.copyOf(new byte[] {0x04}, 18);
    private static final Map<String, String> FLOOR_STATES = Map.of(
            "U: has no permission",
            "NP",
            "U: pending Request",
            "PR",
            "U: has permission",
            "HP",
            "U: pending Release",
            "PL",
            "U: queued",
            "Q",
            "Start-stop",
            "SS");

    public final FakeServer server = new FakeServer();
    public final Devices directLink = new Devices();
    public final ModeSelector radio;
    public final List<String> user = new ArrayList<>();
    public boolean microphoneOpen;
    public int played;
    public long clockStepSeconds;
    public String lastSentence;

    private long nowNs;

    private NetworkBench(boolean pinned, boolean keepQueuePlace) {
        Set<Permission> all = EnumSet.allOf(Permission.class);
        List<Group> groups = Stream.of("fire", "medic")
                .map(name -> new Group(
                        name,
                        id(name),
                        new MediaAddress(Setup.address("239.255.0." + name.length()), 40000, 40002),
                        true,
                        8,
                        false,
                        List.of(),
                        0,
                        all,
                        false))
                .toList();
        Profile profile = new Profile(
                new User(id("A"), 0, "Fire", all, Set.of()),
                groups,
                255,
                PrivateCalls.DEFAULTS,
                Speech.DEFAULTS,
                Timing.DEFAULTS);
        Host host = new Host(
                directLink,
                this,
                this,
                this::note,
                () -> 1_700_000_000 + clockStepSeconds + nowNs / 1_000_000_000,
                new Random(1),
                () -> null,
                null);
        try {
            radio = new ModeSelector(profile, FloorNotation.ssrc("A"), host, mode -> user.add(mode.name()));
        } catch (IOException impossible) {
            throw new AssertionError(impossible);
        }
        Network network = new Network(
                "sip:s@x.org",
                "urn:uuid:1",
                pinned,
                Duration.ofSeconds(10),
                Duration.ofSeconds(15),
                true,
                keepQueuePlace,
                Map.of(
                        CallType.BASIC,
                        "mcpttp.1",
                        CallType.IMMINENT_PERIL,
                        "mcpttp.5",
                        CallType.EMERGENCY,
                        "mcpttp.8"));
        radio.use(new ModeSelector.Server(network, server, server));
        radio.setDirectLink(true);
    }

    public static NetworkBench switchedOn() {
        return new NetworkBench(false, false);
    }

    public static NetworkBench inService() {
        return switchedOn().after(SERVED);
    }

    public static NetworkBench pinned() {
        return new NetworkBench(true, false).after(SERVED);
    }

    public static NetworkBench keepingItsQueuePlace() {
        return new NetworkBench(false, true).after(SERVED);
    }

    private static McpttId id(String name) {
        return McpttId.of(ServerNotation.uri(name));
    }

    /** Gives these inputs and forgets what came of them. */
    public NetworkBench after(String inputs) {
        give(inputs);
        server.sent.clear();
        user.clear();
        return this;
    }

    /** From now on the bench notes nothing, and so allocates nothing. */
    public void hush() {
        server.quiet = true;
    }

    /** Runs rows of "given | sends | user | state" below a heading. Anything that is not listed fails the row. */
    public NetworkBench expect(String table) {
        table.lines().skip(1).forEach(this::expectRow);
        return this;
    }

    public void expectRow(String row) {
        List<String> cells = Stream.of(row.split("\\|", -1)).map(String::strip).toList();
        give(cells.get(0));
        assertThat(String.join(" | ", String.join(", ", server.sent), String.join(", ", user), state()))
                .as("given %s", cells.get(0))
                .isEqualTo(String.join(" | ", cells.subList(1, 4)));
        server.sent.clear();
        user.clear();
    }

    /** The floor state of each call, the states of annex G other than 1, and "mic" while the microphone is open. */
    public String state() {
        StringJoiner state = new StringJoiner(" ");
        for (MachineStatus machine : radio.client().status()) {
            if (radio.client() instanceof OnNetworkClient && machine.machine().equals("floor participant"))
                state.add(FLOOR_STATES.get(machine.state()));
            if (machine.state().matches("M[A-Z]+ [2-4]:.*"))
                state.add(machine.state().replaceAll(" |:.*", ""));
        }
        return (microphoneOpen ? state.add("mic") : state).toString();
    }

    public NetworkBench give(String inputs) {
        for (String input : inputs.split(", ", -1)) {
            try {
                take(input);
            } catch (Refusal refusal) {
                lastSentence = refusal.getMessage();
                user.add("error");
            }
        }
        return this;
    }

    private void take(String input) throws Refusal {
        Client client = radio.client();
        switch (input) {
            case "press" -> client.pressPtt();
            case "release" -> release();
            case "speaks" -> speak();
            case "call" -> client.callGroup("fire");
            case "private" -> client.callPrivate(id("B"));
            case "broadcast" -> client.callBroadcast("fire");
            case "emergency" -> client.upgrade(CallType.EMERGENCY);
            case "peril" -> client.upgrade(CallType.IMMINENT_PERIL);
            case "downgrade" -> client.downgrade();
            case "alert" -> radio.raiseAlert("fire");
            case "cancel alert" -> radio.cancelAlert();
            case "accept" -> client.accept();
            case "reject" -> client.reject();
            case "hang up" -> client.hangUp();
            case "fire", "medic" -> client.select(input);
            case "position" -> client.askQueuePosition();
            case "leave queue" -> client.cancelQueuedRequest();
            case "link up", "link down" -> radio.setDirectLink(input.equals("link up"));
            case "switch off" -> radio.switchOff();
            case "B alerts directly" ->
                radio.onCallControl(
                        new MonpWriter().write(new MonpMessage.Alert(id("fire"), id("B"), Octets.of("Fire"), null)),
                        Setup.address("192.0.2.2"));
            default -> {
                if (input.endsWith(" ms")) waitMs(Long.parseLong(input.replace(" ms", "")));
                else server.give(input);
            }
        }
    }

    public void speak() {
        radio.ue().transmitter().onFrame(FRAME, FRAME.length, false);
    }

    public void release() {
        radio.client().releasePtt();
        radio.ue().transmitter().onRecordingEnded();
    }

    public void waitMs(long ms) {
        Timers timers = radio.ue().timers();
        long until = nowNs + ms * 1_000_000;
        do {
            nowNs = Math.max(nowNs, Math.min(until, timers.nextDeadlineNs()));
            timers.setTime(nowNs);
            timers.runExpired();
        } while (nowNs < until);
    }

    private void note(Notice notice) {
        if (server.quiet) return;
        Event event = notice.event();
        if (event == Event.REFUSED || event == Event.FAULT) lastSentence = notice.text();
        boolean typed = (event == Event.CALL_STARTED && notice.type() != CallType.BASIC) || event == Event.CALL_TYPE;
        user.add(event.name()
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("floor_|call_|talker_", "")
                        .replace('_', ' ')
                + (notice.user() == null
                        ? ""
                        : " " + notice.user().toString().substring(4, 5).toUpperCase(Locale.ROOT))
                + (notice.number() == 0 ? "" : " " + notice.number())
                + (typed ? " " + notice.type().name().toLowerCase(Locale.ROOT) : ""));
    }

    @Override
    public void open(int mode) {
        microphoneOpen = true;
    }

    @Override
    public void setMode(int mode) {}

    @Override
    public void close() {
        microphoneOpen = false;
    }

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        played++;
        if (!server.quiet) user.add("plays " + (char) ssrc);
    }

    @Override
    public void endOfBurst(int ssrc) {
        if (!server.quiet) user.add("stops " + (char) ssrc);
    }
}
