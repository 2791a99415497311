package io.talkaround.firmware.keys.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.offnetwork.spread.Changeover.Step;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyBridgeTest {
    private static final McpttId FIRE = McpttId.of("sip:fire@x.org");

    @ParameterizedTest
    @ValueSource(longs = {0, 1_800_000_000, 9_000_000_000L})
    void radiosOneStepApartHearEachOtherWhateverTheClockSaysAndTheLastStepShutsTheFirstOut(long clock) throws Refusal {
        LabDomain team = LabDomain.create();
        team.groupKey(FIRE);
        HeldKeys before = team.keys();
        team.shutOut(List.of(FIRE));
        KeyBridge bridge = new KeyBridge(before, team.keys());
        List<HeldKeys> steps = List.of(before, bridge.at(Step.READY), bridge.at(Step.SWITCHED), team.keys());

        StringBuilder heard = new StringBuilder();
        for (HeldKeys talker : steps) {
            TrafficKey spoken = talker.activeGroupKey(FIRE, clock);
            for (HeldKeys listener : steps) {
                boolean opens =
                        listener.groupKeys(FIRE).stream().anyMatch(key -> key.id() == spoken.id() && !key.isRevoked());
                heard.append(opens ? 'y' : '-');
            }
            heard.append(' ');
        }
        assertThat(heard).hasToString("yyy- yyy- -yyy -yyy ");
    }
}
