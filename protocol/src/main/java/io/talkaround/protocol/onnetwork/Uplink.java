package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.floormessage.FloorWriter;
import io.talkaround.protocol.floormessage.ServerMessage;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.rtp.AmrFrames;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Signalling;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** The way to the server, and what all on-network machines share. */
final class Uplink {
    /** As long as SIP can say (TS 24.379 7.2.2). */
    static final String FOR_EVER = "4294967295";

    final Ue ue;
    final Network network;
    final Signalling signalling;
    final MediaChannel.Opener channels;

    // One message or packet is in hand at a time, so one of each serves every call.
    final ServerMessage floorMessage = new ServerMessage();
    final FloorWriter floorWriter = new FloorWriter();
    final RtpPacket packet = new RtpPacket();
    final AmrFrames receivedFrames = new AmrFrames();
    final AmrFrames unsentFrames = new AmrFrames();
    final ByteBuffer packetOut = ByteBuffer.allocate(RtpPacket.MAX_OCTETS);

    Uplink(Ue ue, Network network, Signalling signalling, MediaChannel.Opener channels) {
        this.ue = ue;
        this.network = network;
        this.signalling = signalling;
        this.channels = channels;
    }

    static Content request() {
        return Content.NONE.with("P-Preferred-Service", Signalling.ICSI);
    }

    /** TS 24.379 10.1.1.2.1.1 steps 5 to 7. */
    static Content requestToClients() {
        return request()
                .with("Accept-Contact", "*;" + Signalling.MCPTT_TAG + ";require;explicit")
                .with("Accept-Contact", "*;" + Signalling.ICSI_TAG + ";require;explicit");
    }

    McpttInfo infoFor(McpttId addressee) {
        return new McpttInfo().set(Parameter.REQUEST_URI, addressee).set(Parameter.CLIENT_ID, network.clientId());
    }

    void send(String method, Content content, Consumer<Reply> onReply) {
        signalling.send(method, network.psi(), content, onReply);
    }

    Content prioritised(Content request, CallType type) {
        return request.with("Resource-Priority", network.resourcePriority(type));
    }

    void refused(Party party, String what, Reply reply) {
        ue.tell(ue.notice(Event.REFUSED, party.kind(), party.urgency().type(), party.name())
                .details(null, reply.status(), "The server has refused " + what + ": " + reply.explanation() + "."));
    }

    Reply malformedXml() {
        ue.tally().count(Tally.Of.MALFORMED_XML);
        return Reply.BAD_REQUEST;
    }
}
