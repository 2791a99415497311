package io.talkaround.protocol.networkbench;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.net.InetAddress;
import java.nio.ByteBuffer;

/** Another radio of group fire on the direct link, as in "C talks directly". */
final class DirectPeer {
    private static final McpttId FIRE = McpttId.of("sip:fire@x.org");
    private static final MediaAddress PORTS = new MediaAddress(Setup.address("239.255.0.4"), 40000, 40002);
    private static final InetAddress HERE = Setup.address("192.0.2.2");
    private static final long NOW = 1_700_000_000;

    private DirectPeer() {}

    static void act(String input, DirectBearer radio, Devices link) {
        String name = input.substring(0, 1);
        McpttId user = FloorNotation.id(name);
        MediaReceiver ports = link.listening.get(PORTS);
        switch (input.substring(2)) {
            case "alerts directly" -> send(radio, new MonpMessage.Alert(FIRE, user, Octets.of("Fire"), null));
            case "calls directly" ->
                send(
                        radio,
                        new MonpMessage.Announcement(
                                FIRE,
                                new MonpMessage.Call(1, 10_000, NOW, sdp(PORTS), user),
                                new MonpMessage.TypeChange(CallType.BASIC, NOW, user),
                                false,
                                false));
            case "upgrades directly" ->
                send(
                        radio,
                        new MonpMessage.Announcement(
                                FIRE,
                                new MonpMessage.Call(1, 10_000, NOW, sdp(PORTS), user),
                                new MonpMessage.TypeChange(CallType.EMERGENCY, NOW + 1, user),
                                false,
                                false));
            case "broadcasts directly" -> send(radio, new MonpMessage.Broadcast(FIRE, 2, user, sdp(PORTS)));
            case "calls privately" ->
                send(
                        radio,
                        new MonpMessage.SetupRequest(
                                3,
                                user,
                                FloorNotation.id("A"),
                                true,
                                CallType.BASIC,
                                sdp(new MediaAddress(HERE, 8810, 8812)),
                                null));
            case "talks directly" -> {
                ports.onFloorControl(Wire.datagram(FloorNotation.encode(name, "Taken ssrc=" + name + " " + name)));
                ports.onSpeech(ByteBuffer.wrap(ServerNotation.speech(name)).putInt(8, FloorNotation.ssrc(name)));
            }
            case "stops directly" -> ports.onFloorControl(Wire.datagram(FloorNotation.encode(name, "Release " + name)));
            default -> throw new AssertionError("no such input: " + input);
        }
        ports.onDrained();
    }

    private static Octets sdp(MediaAddress at) {
        return new SessionDescription(at, AmrFormat.of(Speech.DEFAULTS), true, false).write(HERE, 1);
    }

    private static void send(DirectBearer radio, MonpMessage message) {
        radio.onCallControl(new MonpWriter().write(message), HERE);
    }
}
