package io.talkaround.hil.realtime;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Files;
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
        return Map.of("priority", 0, "private-protection", "none");
    }

    /** Both sides are given one new GMK. */
    @Override
    public Map<String, byte[]> protect(Message setUp, Simulator simulator, Contents contents, Scratch scratch)
            throws BrokenRig, IOException {
        HeldKeys keys =
                HeldKeys.NONE.with(McpttId.of(setUp.get("Group")), TrafficKey.create(Purpose.GMK, Entropy.SOURCE));
        simulator.protect(setUp.with("Keys", String.join("\n", KeyStore.lines(keys))));
        try {
            StateDirectory state = new StateDirectory(scratch.resolve("state"));
            new KeyStore(state).save(keys);
            state.release();
        } catch (Failure unusable) {
            throw new IOException(unusable.getMessage(), unusable);
        }
        return Map.of("keys", Files.readAllBytes(scratch.resolve("state").resolve("keys")));
    }

    @Override
    public String sendsTo(String message) {
        return address(message, "$address-A:", Ports.DEVICE);
    }

    @Override
    public String hearsAt(String message) {
        return address(message, "$address-B:", Ports.SS_UE1);
    }

    private String address(String message, String host, Ports ports) {
        Channel channel = Channel.of(message);
        if (channel == Channel.CALL_CONTROL) privateCall = message.startsWith("PRIVATE");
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
