package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.networkbench.NetworkBench;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 4867 4.3.1 and 8.3.1. The codeplug's mode is 2. */
class SpeechModesTest {
    private final NetworkBench bench = NetworkBench.inService();

    private void describe(String line) {
        bench.server.sdp = sdp -> sdp.replace("16000\r\n", "16000\r\n" + line + "\r\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=fmtp:97 mode-set=0,1 | 1
            a=fmtp:97 mode-set=7,8 | 7
            a=fmtp:97 mode-set=0,2 | 2
            b=AS:26                | 1
            b=AS:30                | 2
            """)
    void whatWasSaidBeforeTheAnswerGoesOutInAnAllowedMode(String line, int mode) {
        describe(line);
        bench.give("press, speaks, speaks, 200 granted, speaks");
        assertThat(bench.server.modes).containsExactly(mode, mode, mode);
    }

    @Test
    void aHostThatCannotRecodeLeavesThoseFramesOut() {
        describe("a=fmtp:97 mode-set=0,1");
        bench.recodes = false;
        bench.give("press, speaks, speaks, 200 granted, speaks");
        assertThat(bench.server.modes).containsExactly(1);
        assertThat(bench.radio.counters()).containsEntry("unsent-frames", 2L);
    }

    @Test
    void aLaterOfferChangesTheModeInTheMiddleOfABurst() {
        bench.recodes = false;
        bench.give("press, 200 granted, speaks");
        describe("a=fmtp:97 mode-set=0");
        bench.give("re-INVITE, speaks");
        assertThat(bench.server.modes).containsExactly(2, 0);
    }

    @Test
    void aModeRequestHoldsUntilTheNextOneThatIsInTheSet() {
        describe("a=fmtp:97 mode-set=0,2,8");
        bench.give("INVITE, RTP B cmr=0, press, Granted, speaks");
        bench.give("RTP B cmr=1, speaks, RTP B cmr=12, speaks, RTP B cmr=15, speaks, RTP B cmr=8, speaks");
        assertThat(bench.server.modes).containsExactly(0, 0, 0, 2, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mode-change-period=2                         | 2 2 0 0 0
            mode-change-neighbor=1                       | 2 1 0 0 0
            mode-change-neighbor=1; mode-set=0,2         | 2 0 0 0 0
            mode-change-period=2; mode-change-neighbor=1 | 2 2 1 1 0
            """)
    void theModeChangesOnlyAsThePeerAllows(String parameters, String modes) {
        describe("a=fmtp:97 " + parameters);
        bench.give("press, 200 granted, speaks, RTP B cmr=0, speaks, speaks, speaks, speaks");
        assertThat(bench.server.modes).map(String::valueOf).containsExactly(modes.split(" "));
    }
}
