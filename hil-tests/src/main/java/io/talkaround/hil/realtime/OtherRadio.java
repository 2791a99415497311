package io.talkaround.hil.realtime;

import io.talkaround.hil.rig.Board;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import java.util.List;
import java.util.Map;

/** SS-UE1. It talks to the group, except in a private call. */
final class OtherRadio implements Peer {
    private boolean privateCall;

    @Override
    public String name() {
        return "SS-UE1";
    }

    @Override
    public List<String> command(Board board, String multicast) {
        return List.of(
                "hil", "ss-ue1", "--interface", board.link(), "--address", board.address(), "--group", multicast);
    }

    @Override
    public Map<String, Object> names() {
        return Map.of("priority", 0);
    }

    @Override
    public String sendsTo(String message) {
        if (Channel.of(message) == Channel.CALL_CONTROL) privateCall = message.startsWith("PRIVATE");
        return address(Channel.of(message), "$address-A:", Ports.DEVICE);
    }

    @Override
    public String hearsAt(String message) {
        return address(Channel.of(message), "$address-B:", Ports.SS_UE1);
    }

    private String address(Channel channel, String host, Ports ports) {
        return privateCall ? host + ports.of(channel) : "$multicast:" + Ports.GROUP.of(channel);
    }

    @Override
    public boolean takesTurns() {
        return false;
    }

    @Override
    public boolean isLogOff(Message message) {
        return false;
    }
}
