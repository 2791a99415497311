package io.talkaround.firmware.codeplug;

import io.talkaround.hal.modem.Pin;
import io.talkaround.protocol.config.Profile;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * A checked codeplug.
 *
 * @param interfaceName the interface of direct mode
 * @param address the own address on it; null to take one of the interface's
 * @param ssrc a fixed SSRC, as conformance tests want; null for a random one
 * @param prompts whether the radio speaks; null leaves that to the board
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
        Welfare welfare) {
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
                welfare);
    }
}
