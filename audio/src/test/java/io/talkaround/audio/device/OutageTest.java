package io.talkaround.audio.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutageTest {
    @Test
    void triesBackOffToFourSecondsAndStartAfreshAfterAReturn() {
        List<String> told = new ArrayList<>();
        Outage outage = new Outage("speaker", told::add, told::add);
        outage.worked();
        for (int round = 0; round < 2; round++) {
            outage.report(new AudioException("Gone."), 0);
            for (long ms : List.of(250L, 500L, 1000L, 2000L, 4000L, 4000L)) {
                assertThat(outage.untilRetryNs(0)).isEqualTo(ms * 1_000_000);
                outage.failed(0);
            }
            outage.worked();
            outage.worked();
        }
        assertThat(told).containsExactly("Gone.", "The speaker works again.", "Gone.", "The speaker works again.");
    }
}
