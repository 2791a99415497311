package io.talkaround.firmware.codeplug;

import io.talkaround.hal.modem.Pin;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked codeplug.
 *
 * @param interfaceName the interface of direct mode
 * @param address the own address on it; null to take one of the interface's
 * @param ssrc a fixed SSRC, as conformance tests want; null for a random one
 * @param prompts whether the radio speaks; null leaves that to the board
 * @param gateway the names of the groups whose direct and network calls the radio joins
 */
public record Codeplug(
        Profile profile,
        String interfaceName,
        @Nullable InetAddress address,
        @Nullable Integer ssrc,
        boolean gainControl,
        boolean noiseSuppression,
        @Nullable Pin simPin,
        @Nullable NetworkSettings network,
        Labels labels,
        @Nullable Boolean prompts,
        Welfare welfare,
        List<String> gateway) {
    /** A server's documents may have taken some of them away. */
    public List<Group> gatewayGroups() {
        return profile.groups().stream()
                .filter(group -> gateway.contains(group.name()))
                .toList();
    }

    Codeplug with(Profile otherProfile, @Nullable NetworkSettings otherNetwork) {
        return new Codeplug(
                otherProfile,
                interfaceName,
                address,
                ssrc,
                gainControl,
                noiseSuppression,
                simPin,
                otherNetwork,
                labels,
                prompts,
                welfare,
                gateway);
    }
}
