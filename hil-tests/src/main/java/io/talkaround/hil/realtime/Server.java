package io.talkaround.hil.realtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.ssserver.ScriptedServer;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import java.util.List;
import java.util.Map;

/** The scripted server. The device's media ports are those that a table of contents has kept from its SDP. */
final class Server implements Peer {
    private static final String SIP = "$address-B:" + ScriptedServer.SIP_PORT;

    @Override
    public String name() {
        return "SS";
    }

    @Override
    public List<String> command(Board board, String multicast) {
        return List.of("hil", "ss-server", "--address", board.address());
    }

    @Override
    public Map<String, Object> names() {
        return Map.ofEntries(
                Map.entry("priority", 5),
                Map.entry("sip-port", ScriptedServer.SIP_PORT),
                Map.entry("password", ScriptedServer.PASSWORD),
                Map.entry("psi", ScriptedServer.PSI),
                Map.entry("impu", "sip:radio-a@example.org"),
                Map.entry("client", "urn:uuid:00000000-0000-4000-8000-00000000000a"),
                Map.entry("icsi", "urn:urn-7:3gpp-service.ims.icsi.mcptt"),
                Map.entry("session", "sip:session-1@" + SIP + ";transport=tcp"),
                Map.entry("version-B", 0),
                Map.entry("private-protection", "$protection"),
                Map.entry("sequence", 0));
    }

    /** The device gets the server's certificate and addresses. Its keys it has to fetch. */
    @Override
    public Map<String, byte[]> protect(Message setUp, Simulator simulator, Contents contents, Scratch scratch)
            throws BrokenRig {
        Message server = simulator.protect(setUp);
        contents.define("provisioning", server.get("Table"));
        return Map.of("server.pem", server.get("Certificate").getBytes(UTF_8));
    }

    @Override
    public String sendsTo(String message) {
        return address(message, "A");
    }

    @Override
    public String hearsAt(String message) {
        return address(message, "B");
    }

    /** SIP has one connection, whichever way it goes. */
    private static String address(String message, String side) {
        return switch (Channel.of(message)) {
            case CALL_CONTROL -> SIP;
            case HTTPS -> "$address-B:" + Ports.SS_UE1.of(Channel.HTTPS);
            case FLOOR_CONTROL -> "$address-" + side + ":$floor-port-" + side;
            case SPEECH -> "$address-" + side + ":$speech-port-" + side;
        };
    }

    @Override
    public boolean takesTurns() {
        return true;
    }

    @Override
    public boolean isLogOff(Message message) {
        return "0".equals(message.fields().get("Expires"))
                || "0".equals(message.fields().get("Contact expires"));
    }
}
