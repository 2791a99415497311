package io.talkaround.protocol.config;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import java.util.Set;

/**
 * The user profile.
 *
 * @param priority the floor priority asked for
 * @param organization sent with an emergency alert; not empty
 * @param askBefore the kinds of incoming call that wait for the user to accept
 */
public record User(
        McpttId id, int priority, String organization, Set<Permission> permissions, Set<CallKind> askBefore) {
    public User {
        permissions = Set.copyOf(permissions);
        askBefore = Set.copyOf(askBefore);
    }
}
