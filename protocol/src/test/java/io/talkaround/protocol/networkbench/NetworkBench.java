package io.talkaround.protocol.networkbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Consent;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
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
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.onnetwork.call.NetworkBearer;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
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

    /** By mode (RFC 4867 5.3, TS 26.201 table 2). */
    private static final int[] FRAME_OCTETS = {18, 24, 33, 37, 41, 47, 51, 59, 61};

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
    public final Parts parts;
    public final Client radio;

    /** Null in a pinned radio. */
    public final DirectBearer direct;

    public final List<String> user = new ArrayList<>();
    public boolean microphoneOpen;
    public int played;
    public long clockStepSeconds;
    public String lastSentence;

    public boolean recodes = true;
    public Octets location;
    public Position position;
    private final byte[] frame = new byte[61];
    private int encoderMode;
    private long nowNs;
    private boolean marksDirect;

    private NetworkBench(boolean pinned, boolean keepQueuePlace) {
        this(pinned, keepQueuePlace, Consent.DEFAULTS, GroupType.PREARRANGED, GroupType.PREARRANGED);
    }

    private NetworkBench(boolean pinned, boolean keepQueuePlace, Consent consent, GroupType fire, GroupType medic) {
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
                        false,
                        name.equals("fire") ? fire : medic))
                .toList();
        Profile profile = new Profile(
                new User(id("A"), 0, "Fire", all, Set.of()),
                groups,
                255,
                PrivateCalls.DEFAULTS,
                Speech.DEFAULTS,
                Timing.DEFAULTS);
        Host host = new Host(
                this,
                this,
                this::note,
                () -> 1_700_000_000 + clockStepSeconds + nowNs / 1_000_000_000,
                new Random(1),
                () -> location,
                () -> position != null || location == null
                        ? position
                        : Position.ofUserLocation(location).orElse(null));
        parts = Parts.of(profile, host, null, mode -> user.add(mode.name()));
        radio = new Client(parts);
        try {
            direct = pinned ? null : new DirectBearer(parts, directLink, FloorNotation.ssrc("A"));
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
        new NetworkBearer(parts, network.with(consent), server, server);
        setDirectLink(true);
    }

    private void setDirectLink(boolean up) {
        if (direct == null) parts.modes().review();
        else direct.setLink(up);
    }

    public static NetworkBench switchedOn() {
        return new NetworkBench(false, false);
    }

    public static NetworkBench inService() {
        return switchedOn().after(SERVED);
    }

    /** In service. What the user is told of the direct bearer begins with "direct". */
    public static NetworkBench onDualWatch() {
        NetworkBench bench = inService();
        bench.marksDirect = true;
        return bench;
    }

    public static NetworkBench pinned() {
        return new NetworkBench(true, false).after(SERVED);
    }

    /** Not yet registered. */
    public static NetworkBench withGroups(GroupType fire, GroupType medic, boolean pinned) {
        return new NetworkBench(pinned, false, Consent.DEFAULTS, fire, medic);
    }

    public static NetworkBench consenting(Consent consent) {
        return new NetworkBench(false, false, consent, GroupType.PREARRANGED, GroupType.PREARRANGED).after(SERVED);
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
        for (MachineStatus machine : radio.view().machines().getOrDefault(Via.NETWORK, List.of())) {
            if (machine.machine().equals("floor participant")) state.add(FLOOR_STATES.get(machine.state()));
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

        switch (input) {
            case "press" -> radio.pressPtt();
            case "release" -> release();
            case "speaks" -> speak();
            case "call" -> radio.callGroup("fire");
            case "private" -> radio.callPrivate(id("B"));
            case "broadcast" -> radio.callBroadcast("fire");
            case "emergency" -> radio.upgrade(CallType.EMERGENCY);
            case "peril" -> radio.upgrade(CallType.IMMINENT_PERIL);
            case "downgrade" -> radio.downgrade();
            case "alert" -> radio.raiseAlert("fire");
            case "emergency button" -> {
                radio.selectGroupFor(Permission.ALERT);
                radio.raiseAlert(radio.selectedGroup());
            }
            case "cancel alert" -> radio.cancelAlert();
            case "accept" -> radio.accept();
            case "reject" -> radio.reject();
            case "hang up" -> radio.hangUp();
            case "fire", "medic" -> radio.select(input);
            case "position" -> radio.askQueuePosition();
            case "leave queue" -> radio.cancelQueuedRequest();
            case "link up", "link down" -> setDirectLink(input.equals("link up"));
            case "switch off" -> radio.switchOff();
            default -> {
                if (input.endsWith(" ms")) waitMs(Long.parseLong(input.replace(" ms", "")));
                else if (!input.matches(". \\w+ (directly|privately)")) server.give(input);
                else if (direct != null) DirectPeer.act(input, direct, directLink);
            }
        }
    }

    public void speak() {
        radio.onCapturedFrame(frame, code(encoderMode, frame), false);
    }

    private static int code(int mode, byte[] into) {
        into[0] = (byte) (mode << 3 | 0x04);
        return FRAME_OCTETS[mode];
    }

    public void release() {
        radio.releasePtt();
        radio.onCaptureEnded();
    }

    public void waitMs(long ms) {
        Timers timers = parts.timers();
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
        user.add((marksDirect && event != Event.FAULT && notice.via() == Via.DIRECT ? "direct " : "")
                + event.name()
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("floor_|call_|talker_", "")
                        .replace('_', ' ')
                + (notice.user() == null
                        ? ""
                        : " " + notice.user().toString().substring(4, 5).toUpperCase(Locale.ROOT))
                + (notice.number() == 0 ? "" : " " + notice.number())
                + (notice.isBroadcast() ? " broadcast" : "")
                + (typed ? " " + notice.type().name().toLowerCase(Locale.ROOT) : ""));
    }

    @Override
    public void open(int mode) {
        microphoneOpen = true;
        encoderMode = mode;
    }

    @Override
    public void setMode(int mode) {
        encoderMode = mode;
    }

    @Override
    public int recode(byte[] coded, int length, int mode, boolean follows, byte[] into) {
        return recodes ? code(mode, into) : 0;
    }

    @Override
    public void close() {
        microphoneOpen = false;
    }

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        played++;
        if (!server.quiet) user.add("plays " + voice(ssrc));
    }

    @Override
    public void endOfBurst(int ssrc) {
        if (!server.quiet) user.add("stops " + voice(ssrc));
    }

    /** The server numbers its streams by the user's letter. */
    private static String voice(int ssrc) {
        return ssrc >= 'A' && ssrc <= 'Z' ? Character.toString(ssrc) : "direct";
    }
}
