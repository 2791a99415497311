package io.talkaround.protocol.floorbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.media.speech.Transmitter;
import io.talkaround.protocol.offnetwork.session.FloorRules;
import io.talkaround.protocol.offnetwork.session.MediaPlane;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import java.nio.ByteBuffer;
import java.util.Random;

/** Radio A with one call, in virtual time. The test plays call control, the user and all the other radios. */
public final class Bench {
    public final Devices devices = new Devices();
    public final Parts parts;
    public final MediaPlane plane;
    public final Transmitter transmitter;
    public final MediaSession session;

    private static final long MS = 1_000_000;

    private final Setup setup;
    private long originMs;
    private int framesCaptured;

    Bench(Setup setup) {
        this.setup = setup;
        Host host = new Host(devices, devices, devices::onNotice, () -> 1_700_000_000, new Random(1), () -> null);
        parts = Parts.of(setup.profile("A"), host, null, mode -> {});
        plane = new MediaPlane(devices, FloorNotation.ssrc("A"), parts);
        transmitter = parts.speech().transmitter(Via.DIRECT);
        session = open(setup.kind, "fire", Setup.PORTS);
        session.setType(setup.type);
    }

    /** One more call on the same radio. */
    public MediaSession open(CallKind kind, String with, MediaAddress at) {
        MediaSession call = plane.newSession(kind, with);
        SessionDescription sdp = new SessionDescription(at, setup.format, true, false);
        assertThat(call.open(
                        sdp,
                        sdp,
                        FloorRules.of(
                                parts.policy().profile().groups().get(0),
                                parts.policy().profile().user())))
                .isTrue();
        return call;
    }

    /** Gives these inputs and forgets what came of them. Time counts from here. */
    public Bench after(String... inputs) {
        for (String input : inputs) give(input);
        originMs = devices.nowMs;
        forget();
        devices.datagrams.clear();
        return this;
    }

    void forget() {
        devices.sent.clear();
        devices.user.clear();
    }

    /** Runs the table (see {@link FloorTable}). */
    public void expect(String table) {
        FloorTable.run(this, table);
    }

    public void give(String input) {

        switch (input) {
            case "originates" -> {
                session.beginSetUp();
                transmitter.holdFor(session, false);
                session.startFloorAsOriginator();
            }
            case "joins" -> session.startFloorAsTerminator();
            case "call released" -> session.close();
            case "PTT pressed" -> session.press();
            case "PTT released" -> {
                parts.speech().release();
                parts.speech().onRecordingEnded();
            }
            case "speaks" -> capture(false);
            case "asks position" -> session.floor().askQueuePosition();
            case "cancels request" -> session.floor().cancelQueuedRequest();
            case "upgrades" -> {
                session.setType(CallType.EMERGENCY);
                session.upgrade(() -> devices.sent.add("announcement"));
                session.press();
            }
            default -> receive(Setup.PORTS, input);
        }
    }

    /** Takes "B: RTP" or "B: Release B" as a link hands over what waits at once: all speech first. */
    public void receive(MediaAddress at, String... arrivals) {
        MediaReceiver ports = devices.listening.get(at);
        for (String arrival : arrivals) {
            assertThat(arrival).matches("[A-E]: .*");
            if (arrival.endsWith("RTP")) ports.onSpeech(ByteBuffer.wrap(speech(arrival)));
        }
        for (String arrival : arrivals) {
            if (!arrival.endsWith("RTP"))
                ports.onFloorControl(ByteBuffer.wrap(FloorNotation.encode(arrival, arrival.substring(3))));
        }
        ports.onDrained();
    }

    /** One octet-aligned frame of mode 0, payload type 97, timestamp 1000. */
    public static byte[] speech(String sender) {
        return ByteBuffer.allocate(12 + 2 + 17)
                .putInt(0x80610001)
                .putInt(1000)
                .putInt(FloorNotation.ssrc(sender))
                .putShort((short) 0xF004)
                .array();
    }

    /** The microphone delivers a frame of mode 0 whose first two octets count the frames from 0. */
    public void capture(boolean pause) {
        byte[] frame = ByteBuffer.allocate(18)
                .put((byte) 0x04)
                .putShort((short) framesCaptured++)
                .array();
        parts.speech().onFrame(frame, frame.length, pause);
    }

    public Bench waitMs(long ms) {
        runUntilJustBefore(ms() + ms);
        parts.timers().runExpired();
        return this;
    }

    /** Moves the clock on as if the process had not been scheduled, and then runs the timers. */
    public void stallMs(long ms) {
        setClock(devices.nowMs + ms);
        parts.timers().runExpired();
    }

    void runUntilJustBefore(long ms) {
        assertThat(ms).isGreaterThanOrEqualTo(ms());
        while (parts.timers().nextDeadlineNs() < (originMs + ms) * MS) {
            setClock(parts.timers().nextDeadlineNs() / MS);
            parts.timers().runExpired();
        }
        setClock(originMs + ms);
    }

    private void setClock(long ms) {
        devices.nowMs = ms;
        parts.timers().setTime(ms * MS);
    }

    long ms() {
        return devices.nowMs - originMs;
    }

    public long count(String what) {
        return parts.tally().counts().get(what);
    }
}
