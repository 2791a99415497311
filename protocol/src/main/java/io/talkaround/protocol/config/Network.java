package io.talkaround.protocol.config;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallType;
import java.time.Duration;
import java.util.Map;

/**
 * How the radio works through a server.
 *
 * @param psi the public service identity of the participating MCPTT function
 * @param pinned whether the radio never falls back to direct mode
 * @param stableFor how long service has to last before the radio returns to it
 * @param keepAlive the longest that a port of the radio stays silent
 * @param queueing whether the radio offers {@code mc_queueing}
 * @param keepQueuePlace whether a queued request outlasts the release of PTT, as it does off-network
 * @param resourcePriorities the Resource-Priority for each call type (TS 24.379 6.2.8.1.2)
 */
public record Network(
        String psi,
        String clientId,
        boolean pinned,
        Duration stableFor,
        Duration keepAlive,
        boolean queueing,
        boolean keepQueuePlace,
        Map<CallType, String> resourcePriorities) {
    public Network {
        resourcePriorities = Map.copyOf(resourcePriorities);
    }

    public String resourcePriority(CallType type) {
        return requireNonNull(resourcePriorities.get(type));
    }

    public Network with(Map<CallType, String> priorities) {
        return new Network(psi, clientId, pinned, stableFor, keepAlive, queueing, keepQueuePlace, priorities);
    }
}
