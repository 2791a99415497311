package io.talkaround.protocol.config;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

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
        Map<CallType, String> resourcePriorities,
        Consent consent) {
    public Network {
        resourcePriorities = Map.copyOf(resourcePriorities);
    }

    public Network(
            String psi,
            String clientId,
            boolean pinned,
            Duration stableFor,
            Duration keepAlive,
            boolean queueing,
            boolean keepQueuePlace,
            Map<CallType, String> resourcePriorities) {
        this(
                psi,
                clientId,
                pinned,
                stableFor,
                keepAlive,
                queueing,
                keepQueuePlace,
                resourcePriorities,
                Consent.DEFAULTS);
    }

    /** The defaults, for a client that has no other way. Its ID is the same after every restart (TS 24.379 4.10). */
    public static Network plain(String psi, @Nullable McpttId user) {
        UUID id = UUID.nameUUIDFromBytes(("talkaround " + Objects.toString(user, "")).getBytes(StandardCharsets.UTF_8));
        Map<CallType, String> priorities =
                Map.of(CallType.BASIC, "mcpttp.1", CallType.IMMINENT_PERIL, "mcpttp.5", CallType.EMERGENCY, "mcpttp.8");
        return new Network(
                psi, "urn:uuid:" + id, true, Duration.ofSeconds(10), Duration.ofSeconds(15), true, false, priorities);
    }

    public String resourcePriority(CallType type) {
        return requireNonNull(resourcePriorities.get(type));
    }

    public Network with(Map<CallType, String> priorities) {
        return new Network(psi, clientId, pinned, stableFor, keepAlive, queueing, keepQueuePlace, priorities, consent);
    }

    public Network with(Consent given) {
        return new Network(
                psi, clientId, pinned, stableFor, keepAlive, queueing, keepQueuePlace, resourcePriorities, given);
    }
}
