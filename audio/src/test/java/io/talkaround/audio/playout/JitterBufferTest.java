package io.talkaround.audio.playout;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.playout.JitterBuffer.Fit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Locale;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Frame n is sent at 20n ms, and "n@t" is its arrival at t ms. The speaker asks at 8 ms and every 20 ms from then. It
 * gets a frame's number, ~ for a stretch or x for a concealment; a refused frame shows as it arrives.
 */
class JitterBufferTest {
    private static final long MS = 1_000_000;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            clean link            | 0@0 1@20 2@40 end@41                        | 0 1 2
            jitter in the margin  | 0@0 1@27 2@40 end@41                        | 0 1 2
            no end of burst       | 0@0 1@20                                    | 0 1 ~ ~ ~ ~ ~ ~ ~ ~ ~ ~
            a loss adds no delay  | 0@0 2@40 3@60 end@61                        | 0 ~ 2 3
            a loss in a backlog   | 0@0 1@20 2@80 4@80 5@100 end@101            | 0 1 ~ ~ 2 x 4 5
            swapped neighbours    | 0@0 2@40 1@41 3@60 end@61                   | 0 ~ 1 2 3
            really late           | 0@0 2@40 3@60 1@61 end@62                   | 0 ~ 2 late 3
            duplicates            | 0@0 0@1 1@20 0@21 end@22                    | duplicate 0 duplicate 1
            a stalled sender      | 0@0 1@120 2@120 3@120 4@120 end@121         | 0 ~ ~ ~ ~ ~ 1 2 3 4
            a straggler           | 0@0 1@20 end@21 2@45                        | 0 1 2
            a far-off timestamp   | 0@0 900@10 -900@11 1@20 end@21              | 0 far_off far_off 1
            """)
    void onALinkKnownToBeClean(String name, String arrivals, String expected) {
        // The wrap of the timestamp, signed or unsigned, falls inside the table.
        for (int origin : new int[] {0x1234_5678, -400, Integer.MAX_VALUE - 400}) {
            JitterBuffer buffer = new JitterBuffer(new RepeatWait());
            buffer.reset(0);
            for (int n = -50; n < 0; n++) {
                buffer.offer(origin + 320 * n, frame(n), 20L * n * MS);
                buffer.next((20 * n + 8) * MS, false);
            }
            assertThat(run(buffer, origin, arrivals)).isEqualTo(expected);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            the first two swapped | 1@0 0@1 2@20 end@21                         | 0 1 2
            patience with a gap   | 0@0 2@40 3@60 1@65 end@66                   | 0 ~ ~ 1 2 3
            three in a packet     | 0@0 1@0 2@0 3@60 4@60 5@60 end@61           | 0 1 2 3 4 5
            a dump                | 0@0 1@0 2@0 3@0 4@0 5@0 6@0 end@1           | 0 1 2 3 4 5 6
            """)
    void onAnUnknownLink(String name, String arrivals, String expected) {
        JitterBuffer buffer = new JitterBuffer(new RepeatWait());
        buffer.reset(0);
        assertThat(run(buffer, 0, arrivals)).isEqualTo(expected);
    }

    private static String run(JitterBuffer buffer, int origin, String arrivals) {
        Deque<String[]> events = new ArrayDeque<>();
        Arrays.stream(arrivals.split(" +", -1)).forEach(event -> events.add(event.split("@", -1)));
        StringJoiner heard = new StringJoiner(" ");
        for (int ms = 8; ms < 1000; ms += 20) {
            while (!events.isEmpty() && Integer.parseInt(events.peek()[1]) <= ms) {
                String[] event = events.remove();
                long atNs = Integer.parseInt(event[1]) * MS;
                if (event[0].equals("end")) {
                    buffer.end(atNs);
                    continue;
                }
                int n = Integer.parseInt(event[0]);
                Fit fit = buffer.offer(origin + 320 * n, frame(n), atNs);
                if (fit != Fit.ACCEPTED) heard.add(fit.name().toLowerCase(Locale.ROOT));
            }
            JitterBuffer.Step step;
            do step = buffer.next(ms * MS, false);
            while (step == JitterBuffer.Step.SKIP);
            switch (step) {
                case FRAME -> heard.add(Byte.toString(buffer.frame()[1]));
                case STRETCH -> heard.add("~");
                case CONCEAL -> heard.add("x");
                case SKIP, STALE, SILENCE -> {}
            }
        }
        return heard.toString();
    }

    private static byte[] frame(int n) {
        return Arrays.copyOf(new byte[] {0x04, (byte) n}, 18);
    }
}
