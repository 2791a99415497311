package io.talkaround.firmware.prompts;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.playout.Prompt;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
    @ParameterizedTest
    @CsvSource({
        "deaffiliated, '', Removed from",
        "affiliated, '', Added to",
        "affiliation-request, join, Asked to join",
        "affiliation-request, leave, Asked to leave"
    })
    void aUserWithNoScreenIsToldOfAChangeOfGroups(String event, String to, String words) {
        Group fire = Group.plain(
                "fire", McpttId.of("sip:fire@example.org"), new MediaAddress(InetAddress.getLoopbackAddress(), 0, 0));
        Script script = new Script(Profile.plain(McpttId.of("sip:ann@example.org"), List.of(fire)), Labels.NONE);
        Map<String, String> members = Map.of("group", "fire", "to", to);
        assertThat(Script.covers(event)).isTrue();
        assertThat(script.lineFor(event, key -> members.getOrDefault(key, "")))
                .isEqualTo(new Line("affiliation fire", Prompt.Rank.NEWS, List.of(words, "Group fire")));
    }
}
