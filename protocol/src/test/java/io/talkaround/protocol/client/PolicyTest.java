package io.talkaround.protocol.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.floorbench.Setup;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PolicyTest {
    @Test
    void aRefusalNamesThePermissionAndWhoseItIs() throws Refusal {
        McpttId id = McpttId.of("sip:a@x.org");
        Group strict =
                new Group("fire", id, Setup.PORTS, false, 1, false, List.of(), 0, Set.of(Permission.ALERT), false);
        Policy policy = new Policy(Profile.plain(id, List.of(strict)));
        policy.require(Permission.ALERT, strict);
        assertThatThrownBy(() -> policy.require(Permission.BROADCAST, strict))
                .hasMessageContaining("'broadcast' in group fire");
        policy.setPermissions(Set.of(Permission.ALERT));
        assertThatThrownBy(() -> policy.require(Permission.BROADCAST)).hasMessageContaining("this user 'broadcast'");
    }
}
