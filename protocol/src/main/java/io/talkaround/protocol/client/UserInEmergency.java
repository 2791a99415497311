package io.talkaround.protocol.client;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import org.jspecify.annotations.Nullable;

/** Another user whose emergency alert is being heard. */
public record UserInEmergency(
        McpttId user,
        String group,
        String organization,
        @Nullable Octets location) {}
