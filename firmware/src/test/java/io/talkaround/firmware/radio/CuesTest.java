package io.talkaround.firmware.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.playout.Tone;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import java.util.Locale;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CuesTest {
    private final StringJoiner heard = new StringJoiner(" ");
    private final Cues cues = new Cues(tone -> heard.add(tone.name()));

    /** A dot ends a cycle of the core. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a slow grant          | open . frame . GRANTED . frame          | frame GRANTED frame
            a slow microphone     | open GRANTED . . frame frame            | GRANTED frame frame
            a grant from a queue  | GRANTED open . TWO_TALKERS frame        | TWO_TALKERS GRANTED frame
            queued after all      | open GRANTED . QUEUED . frame           | QUEUED frame
            granted twice         | open GRANTED . frame GRANTED . frame    | GRANTED frame frame
            lost and won again    | open GRANTED frame DENIED GRANTED .     | GRANTED frame DENIED GRANTED
            each press            | open GRANTED frame close open GRANTED frame | GRANTED frame GRANTED frame
            a tap                 | open GRANTED . close . frame .          | frame
            a grant with PTT up   | open frame close GRANTED .              | frame GRANTED
            """)
    void theGrantedToneComesOnceAndOnlyWhenTheMicrophoneHears(String name, String steps, String expected) {
        for (String step : steps.split(" +", -1)) {
            switch (step) {
                case "open" -> cues.onOpened();
                case "close" -> cues.onClosed();
                case "." -> cues.settle();
                case "frame" -> {
                    cues.onFrame();
                    heard.add(step);
                }
                default -> cues.tone(Tone.valueOf(step));
            }
        }
        assertThat(heard).hasToString(expected);
    }

    /** The first news is Ann's emergency in the group "fire", heard directly. */
    @ParameterizedTest
    @CsvSource({
        "network, ann, fire, emergency, 900, 1",
        "network, ann, fire, emergency, 6000, 2",
        "network, bob, fire, emergency, 900, 2",
        "network, ann, medic, emergency, 900, 2",
        "network, ann, fire, imminent_peril, 900, 2",
        "direct, ann, fire, emergency, 900, 2"
    })
    void oneEmergencyThatComesBothWaysSoundsOnce(
            String via, String user, String group, String type, long ms, int warbles) {
        cues.emergency(notice("direct", "ann", "fire", "emergency"), 0);
        cues.emergency(notice(via, user, group, type), ms * 1_000_000);

        assertThat(heard.toString().split(" ", -1)).containsOnly("EMERGENCY").hasSize(warbles);
    }

    private static Notice notice(String via, String user, String group, String type) {
        return new Notice()
                .set(Event.CALL_INCOMING, CallKind.GROUP, CallType.valueOf(type.toUpperCase(Locale.ROOT)), group)
                .details(McpttId.of("sip:" + user + "@example.org"), 0, null)
                .by(Via.valueOf(via.toUpperCase(Locale.ROOT)));
    }
}
