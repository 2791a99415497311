package io.talkaround.hil;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.McpttId;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyedRadioTest extends DeskTest {
    @Test
    void aRadioShowsItsKeysWithoutTheirSecretsAndWipesThem() throws Exception {
        Path state = desk.folder.resolve("state");
        McpttId fire = McpttId.of("sip:fire@example.org");
        LabDomain lab = LabDomain.create();
        lab.keyRadio(state, McpttId.of("sip:ann@example.org"), List.of(fire));
        lab.keyRadio(state, McpttId.of("sip:ann@example.org"), List.of(fire));
        assertThat(state.resolve("keys.previous")).exists();

        RadioProcess ann = desk.radio("ann", 2, "", "--state", "state");
        assertThat(ann.status().toString())
                .contains(lab.groupKey(fire).name(), "until")
                .doesNotContainPattern("[0-9a-f]{32}");
        assertThatThrownBy(() -> lab.keyRadio(state, fire, List.of())).hasMessageContaining("stop any radio");

        ann.send("keys wipe");
        ann.await("keys-wiped");
        assertThat(state.toFile().list()).noneMatch(name -> name.startsWith("keys"));
        assertThat(ann.status().toString()).doesNotContain(lab.groupKey(fire).name());
    }
}
