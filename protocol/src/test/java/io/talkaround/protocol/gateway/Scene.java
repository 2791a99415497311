package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.rtp.RtpStream;
import io.talkaround.protocol.networkbench.FakeServer;
import io.talkaround.protocol.networkbench.ServerNotation;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.onnetwork.call.NetworkBearer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gateway A in virtual time. Inside are the whole radios C and D, on a clean link. The test plays the server, where B
 * talks. Each spoken frame holds its talker's letter and its number.
 */
final class Scene {
    static final McpttId FIRE = FloorNotation.id("fire");
    private static final MediaAddress PORTS = Setup.PORTS;
    private static final MediaAddress MEDICS_PORTS = new MediaAddress(Setup.address("239.1.2.9"), 7000, 7002);
    private static final AmrFormat SERVERS_FORMAT = new AmrFormat(97, false, 1, AmrFormat.ALL_MODES);
    private static final long MS = 1_000_000;
    private static final byte[] SID = {0x4C, 0, 0, 0, 0, 0}, NO_DATA = {0x7C};

    final FakeServer server = new FakeServer();
    final Station a, c, d;
    final Gateway gateway;

    /** Which direct datagrams are lost. */
    Predicate<byte[]> loses = datagram -> false;

    /** Which of B's frames do not reach the gateway. */
    IntPredicate serverLoses = number -> false;

    /** Whose frames the server sends: B's, or those of a radio inside that talks both ways. */
    String serversVoice = "B";

    /** Changes each of B's packets, given its number. */
    ObjIntConsumer<ByteBuffer> serverChanges = (packet, number) -> {};
    /** By the gateway, while it takes packets and runs its timers. */
    long allocatedBytes;

    private final List<Station> stations = new ArrayList<>();
    private final Queue<Runnable> air = new ArrayDeque<>();
    private final RtpStream fromServer = new RtpStream('B', new Random(2));
    private final com.sun.management.ThreadMXBean threads =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    private final boolean withMedic;
    private boolean serverTalks;
    private boolean measuring;
    private int spokenAtServer;
    private long nowNs = 1000 * MS;

    Scene() {
        this(0, Timing.DEFAULTS);
    }

    /** C has that floor priority too, and D has none. */
    Scene(int gatewaysPriority, Timing timing) {
        this(gatewaysPriority, timing, false);
    }

    /** With the second gateway group medic, if that is wanted. */
    Scene(int gatewaysPriority, Timing timing, boolean withMedic) {
        this.withMedic = withMedic;
        a = new Station("A", gatewaysPriority, timing);
        c = new Station("C", gatewaysPriority, timing);
        d = new Station("D", 0, timing);
        Network plain = Network.plain("sip:s@x.org", null);
        new NetworkBearer(
                a.parts,
                new Network(
                        plain.psi(),
                        "urn:uuid:1",
                        false,
                        Duration.ZERO,
                        plain.keepAlive(),
                        true,
                        false,
                        plain.resourcePriorities()),
                server,
                server);
        gateway = new Gateway(a.parts, a.direct, a.parts.policy().profile().groups());
        stations.forEach(station -> station.direct.setLink(true));
        gateway.start();
        server("registered, 200, 200, 200, NOTIFY fire" + (withMedic ? " medic" : ""))
                .waitMs(500)
                .forget();
    }

    /** With an idle call on both sides. */
    Scene inCall() {
        c.press().waitMs(200).server("200 granted");
        return c.release().waitMs(300).server("Idle").waitMs(500).forget();
    }

    Scene forget() {
        server.sent.clear();
        server.speech.clear();
        for (Station station : stations) {
            station.told.clear();
            station.heard.clear();
            station.spoken = 0;
        }
        spokenAtServer = 0;
        return this;
    }

    // ---- The server

    /** Inputs in the notation of {@link FakeServer}. */
    Scene server(String inputs) {
        for (String input : inputs.split(", ", -1)) {
            if (input.matches("(Granted|Taken|Idle).*")) {
                ByteBuffer message = Wire.datagram(ServerNotation.floor(input));
                MediaReceiver ports = newestPorts();
                measured(() -> ports.onFloorControl(message));
            } else {
                server.give(input);
            }
            settle();
        }
        return this;
    }

    Scene serverTalks(boolean talks) {
        serverTalks = talks;
        if (talks) fromServer.startBurst(nowNs, false);
        return this;
    }

    private void speakAtServer() {
        AmrFrames frames = new AmrFrames();
        byte[] frame = frame(serversVoice, spokenAtServer);
        frames.add(frame, frame.length);
        ByteBuffer packet = fromServer.write(frames, 0, SERVERS_FORMAT, ByteBuffer.allocate(100));
        serverChanges.accept(packet, spokenAtServer);
        if (serverLoses.test(spokenAtServer++) || server.ports.isEmpty()) return;
        MediaReceiver ports = newestPorts();
        measured(() -> ports.onSpeech(packet));
    }

    private MediaReceiver newestPorts() {
        return server.ports.get(server.ports.size() - 1).receiver;
    }

    /** What the server has got since it was last asked, but for speech. */
    String serverGot() {
        String got = server.sent.stream().filter(what -> !what.equals("RTP")).collect(Collectors.joining(", "));
        server.sent.clear();
        return got;
    }

    List<String> serverHeard() {
        List<String> heard = new ArrayList<>();
        RtpPacket packet = new RtpPacket();
        AmrFrames frames = new AmrFrames();
        for (byte[] octets : server.speech) {
            assertThat(packet.wrap(ByteBuffer.wrap(octets)) && frames.unpack(packet, false))
                    .isTrue();
            for (int i = 0; i < frames.count(); i++) {
                if (frames.length(i) > SID.length) heard.add(nameOf(frames.frame(i)));
            }
        }
        return heard;
    }

    List<String> saidAtServer() {
        return said("B", spokenAtServer);
    }

    private static List<String> said(String talker, int frames) {
        return IntStream.range(0, frames).mapToObj(number -> talker + number).toList();
    }

    private static byte[] frame(String talker, int number) {
        return ByteBuffer.allocate(33)
                .put((byte) 0x14)
                .put((byte) talker.charAt(0))
                .putInt(number)
                .array();
    }

    private static String nameOf(byte[] frame) {
        return Character.toString(frame[1]) + ByteBuffer.wrap(frame).getInt(2);
    }

    // ---- Time

    Scene waitMs(long ms) {
        for (long step = 0; step < ms; step++) {
            nowNs += MS;
            stations.forEach(station -> station.client.setTime(nowNs));
            if (nowNs % (20 * MS) == 0) {
                stations.forEach(Station::speak);
                if (serverTalks) speakAtServer();
            }
            settle();
        }
        return this;
    }

    private Scene settle() {
        do {
            while (!air.isEmpty()) air.remove().run();
            measured(a.runTimers);
            stations.forEach(station -> station.client.runTimers());
        } while (!air.isEmpty());
        return this;
    }

    private void measured(Runnable work) {
        long before = threads.getCurrentThreadAllocatedBytes();
        measuring = true;
        work.run();
        measuring = false;
        allocatedBytes += threads.getCurrentThreadAllocatedBytes() - before;
    }

    /** The scene's own garbage is not the gateway's. */
    private void unmeasured(long sinceBytes) {
        if (measuring) allocatedBytes -= threads.getCurrentThreadAllocatedBytes() - sinceBytes;
    }

    interface Command {
        void on(Client client) throws Refusal;
    }

    final class Station implements Link, SpeechInput, SpeechOutput {
        final Parts parts;
        final Client client;
        final DirectBearer direct;
        final List<String> told = new ArrayList<>();
        final List<String> heard = new ArrayList<>();
        final List<Integer> timestamps = new ArrayList<>();
        final List<byte[]> floorControl = new ArrayList<>();
        Position place;
        boolean inRange = true;
        /** As with DTX: one frame of comfort noise, and then nothing. */
        boolean pauses;

        private final String name;
        private final Runnable runTimers;
        private final Map<Integer, MediaReceiver> listening = new HashMap<>();
        private boolean recording, closing, paused;
        private int spoken;

        Station(String name, int priority, Timing timing) {
            this.name = name;
            Set<Permission> all = EnumSet.allOf(Permission.class);
            List<Member> members = List.of(new Member(FloorNotation.id("C"), 12, null));
            Group group = new Group("fire", FIRE, PORTS, true, 8, false, members, 0, all, false);
            User user = new User(FloorNotation.id(name), priority, "Fire", all, Set.of());
            Group medic =
                    new Group("medic", FloorNotation.id("medic"), MEDICS_PORTS, true, 8, false, members, 0, all, false);
            Profile profile = new Profile(
                    user,
                    withMedic ? List.of(group, medic) : List.of(group),
                    255,
                    PrivateCalls.DEFAULTS,
                    Speech.DEFAULTS,
                    timing);
            Host host = new Host(
                    this,
                    this,
                    this::note,
                    () -> 1_700_000_000 + nowNs / (1000 * MS),
                    new Random(name.charAt(0)),
                    () -> place == null ? null : place.toUserLocation(Instant.EPOCH));
            parts = Parts.of(profile, host, null, mode -> {});
            client = new Client(parts);
            client.setTime(nowNs);
            runTimers = client::runTimers;
            try {
                direct = new DirectBearer(parts, this, FloorNotation.ssrc(name));
            } catch (IOException impossible) {
                throw new AssertionError(impossible);
            }
            stations.add(this);
        }

        Scene does(Command command) {
            try {
                command.on(client);
            } catch (Refusal refusal) {
                told.add(refusal.getMessage());
            }
            return settle();
        }

        Scene press() {
            return does(Client::pressPtt);
        }

        Scene release() {
            return does(Client::releasePtt);
        }

        List<String> said() {
            return Scene.said(name, spoken);
        }

        private void speak() {
            if (recording && !pauses) client.onCapturedFrame(frame(name, spoken++), 33, false);
            else if (recording) client.onCapturedFrame(paused ? NO_DATA : SID, paused ? 1 : 6, false);
            paused = pauses;
            if (closing) client.onCaptureEnded();
            closing = false;
        }

        private void note(Notice notice) {
            long before = threads.getCurrentThreadAllocatedBytes();
            told.add(notice.event()
                            .name()
                            .toLowerCase(Locale.ROOT)
                            .replace("floor_", "")
                            .replace('_', ' ')
                    + (notice.user() == null
                            ? ""
                            : " "
                                    + Character.toUpperCase(
                                            notice.user().toString().charAt(4)))
                    + (notice.event() == Event.CALL_TYPE ? " " + notice.type() : "")
                    + (notice.event() == Event.GATEWAY ? " " + notice.text() : "")
                    + (notice.position() == null
                            ? ""
                            : " at " + Math.round(notice.position().latitude())));
            unmeasured(before);
        }

        private void send(ByteBuffer datagram, int port) {
            long before = threads.getCurrentThreadAllocatedBytes();
            byte[] octets = Wire.octets(datagram);
            if (port == PORTS.floorPort()) floorControl.add(octets);
            for (Station other : stations) {
                if (other != this && inRange && other.inRange && !loses.test(octets))
                    air.add(() -> other.receive(ByteBuffer.wrap(octets), port, address()));
            }
            unmeasured(before);
        }

        private void receive(ByteBuffer datagram, int port, InetAddress from) {
            MediaReceiver ports = listening.getOrDefault(port, listening.get(PORTS.speechPort()));
            Runnable delivery = () -> {
                if (port == PORTS.speechPort() || port == MEDICS_PORTS.speechPort()) ports.onSpeech(datagram);
                else if (port == PORTS.floorPort() || port == MEDICS_PORTS.floorPort()) ports.onFloorControl(datagram);
                else direct.onCallControl(datagram, from);
                ports.onDrained();
            };
            if (this == a) measured(delivery);
            else delivery.run();
        }

        @Override
        public InetAddress address() {
            return Setup.address("192.0.2." + (int) name.charAt(0));
        }

        @Override
        public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(message, to.getPort());
        }

        @Override
        public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
            send(message, to.getPort());
        }

        @Override
        public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
            send(packet, to.getPort());
        }

        @Override
        public void listen(MediaAddress at, MediaReceiver receiver) {
            listening.put(at.speechPort(), receiver);
            listening.put(at.floorPort(), receiver);
        }

        @Override
        public void stopListening(MediaAddress at) {}

        @Override
        public void open(int mode) {
            recording = true;
        }

        @Override
        public void setMode(int mode) {}

        @Override
        public void close() {
            closing = recording;
            recording = false;
        }

        @Override
        public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
            long before = threads.getCurrentThreadAllocatedBytes();
            if (length > 1) {
                heard.add(nameOf(frame));
                timestamps.add(rtpTimestamp);
            }
            unmeasured(before);
        }

        @Override
        public void endOfBurst(int ssrc) {}
    }
}
