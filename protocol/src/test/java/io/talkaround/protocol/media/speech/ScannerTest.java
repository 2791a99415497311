package io.talkaround.protocol.media.speech;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** B talks in the group "fire", and C in a second call. */
class ScannerTest {
    private static final MediaAddress SECOND = new MediaAddress(Setup.address("239.255.0.2"), 40000, 40002);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # fire's type | second call | its type       | selected | after ms | C is heard
            BASIC         | GROUP       | BASIC          | fire     | 399      | false
            BASIC         | GROUP       | BASIC          | fire     | 400      | true
            BASIC         | GROUP       | BASIC          | third    | 20       | false
            BASIC         | GROUP       | BASIC          | second   | 20       | true
            BASIC         | GROUP       | IMMINENT_PERIL | fire     | 20       | true
            BASIC         | BROADCAST   | BASIC          | fire     | 20       | true
            BASIC         | PRIVATE     | BASIC          | fire     | 20       | true
            EMERGENCY     | PRIVATE     | BASIC          | second   | 20       | false
            """)
    void theMoreImportantCallIsPlayed(
            CallType first, CallKind kind, CallType type, String selected, long ms, boolean heard) {
        Bench radio = new Setup().with(first).inState(HAS_NO_PERMISSION);
        radio.parts.speech().scanner.select(selected);
        joinSecond(radio, kind, type);
        radio.waitMs(ms).receive(SECOND, "C: RTP");
        assertThat(radio.devices.user).isEqualTo(heard ? List.of("taken", "stops B", "plays C") : List.of("taken"));
    }

    @ParameterizedTest
    @CsvSource({"BASIC, false", "EMERGENCY, true"})
    void whileTheUserTalksOnlyAMoreUrgentCallIsPlayed(CallType type, boolean heard) {
        Bench radio = new Setup().inState(HAS_PERMISSION);
        joinSecond(radio, CallKind.PRIVATE, type);
        radio.receive(SECOND, "C: RTP");
        assertThat(radio.devices.user.contains("plays C")).isEqualTo(heard);
    }

    private static void joinSecond(Bench radio, CallKind kind, CallType type) {
        MediaSession second = radio.open(kind, "second", SECOND);
        second.setType(type);
        second.startFloorAsTerminator();
        radio.after();
    }
}
