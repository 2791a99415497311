package io.talkaround.hil.sim;

import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Packets and notices in a few words, for {@code --trace}. */
final class Trace {
    private Trace() {}

    static String of(Datagram datagram) {
        if (datagram.channel() == Datagram.Channel.CALL_CONTROL) {
            return MonpReader.read(datagram.payload()).map(Trace::of).orElse("malformed call control");
        }
        if (RtcpPacket.isReport(datagram.payload(), 0)) return "loss report";
        FloorMessage message = new FloorMessage();
        if (message.wrap(datagram.payload(), 0) == FloorMessage.MALFORMED) return "malformed floor control";
        return "floor " + message.type() + " " + message.user() + " to "
                + datagram.to().getAddress().getHostAddress() + (message.isBroadcast() ? " (broadcast)" : "");
    }

    private static String of(MonpMessage message) {
        String name = message.getClass().getSimpleName();
        if (message instanceof MonpMessage.Announcement announcement)
            return name + " " + announcement.call().callId() + " "
                    + announcement.lastChange().type();
        if (message instanceof MonpMessage.PrivateSignal signal) return name + " " + signal.kind();
        if (message instanceof MonpMessage.AlertSignal signal) return name + " " + signal.kind();
        return name;
    }

    static String ofNetworkFloor(byte[] packet) {
        return FloorCoding.decodeOnNetwork(packet).name();
    }

    static String of(McpttInfo info) {
        return Stream.of(
                        McpttInfo.Parameter.EMERGENCY,
                        McpttInfo.Parameter.IMMINENT_PERIL,
                        McpttInfo.Parameter.ALERT,
                        McpttInfo.Parameter.ORIGINATED_BY)
                .flatMap(name -> info.text(name).map(value -> " " + name + "=" + value).stream())
                .collect(Collectors.joining());
    }

    static String of(Notice notice) {
        return Stream.of(
                        notice.via() == Via.NETWORK ? Via.NETWORK : null,
                        notice.event(),
                        notice.kind(),
                        notice.type(),
                        notice.user(),
                        notice.number(),
                        notice.text())
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }
}
