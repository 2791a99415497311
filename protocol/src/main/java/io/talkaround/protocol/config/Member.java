package io.talkaround.protocol.config;

import io.talkaround.protocol.common.McpttId;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Another user of a group.
 *
 * @param priority UserPriority: the highest floor priority that the user's requests get (TS 24.380 7.2.1.2)
 * @param address where a private call to the user goes
 */
public record Member(McpttId id, int priority, @Nullable InetAddress address) {}
