package io.talkaround.protocol.media.rtcp;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.floorbench.Wire;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class LossReportTest {
    private static final String BLOCK = "0000002a 40000010 00003622 00000000 00000000 00000000";

    /** The example of RFC 3611 4.1: of 45 packets from 13821 on, the 22nd and the 24th are lost. */
    private static final String IN_VECTORS = "80cf0006 00000001 01000004 0000002a 35fd362a ffff febf ffff 0000";

    private static final String IN_RUNS = "80cf0006 00000001 01000004 0000002a 35fd362a 4015 afff 4009 0000";
    private static final String RECEIVER = "81c90007 00000001" + BLOCK;
    private static final String SENDER = "81c8000c 00000001" + "00".repeat(20) + BLOCK;

    private final LossReport report = new LossReport();

    private List<Double> read(String hex, long source) {
        return report.read(Wire.datagram(Wire.hex(hex)), source)
                ? List.of(report.losses.share(), report.losses.run())
                : List.of();
    }

    @Test
    void readsHowManyAndWhereItIsToldInWhatRuns() {
        assertThat(read(RECEIVER, 42)).containsExactly(0.25, 0.0);
        assertThat(read(SENDER, 42)).containsExactly(0.25, 0.0);
        assertThat(read(RECEIVER + IN_VECTORS, 42)).containsExactly(2 / 45.0, 1.0);
        assertThat(read(RECEIVER + IN_RUNS, 42)).containsExactly(2 / 45.0, 1.0);
        assertThat(read(RECEIVER + IN_RUNS.replace("01000004", "01020004"), 42))
                .as("thinned")
                .containsExactly(0.25, 0.0);
        assertThat(read(RECEIVER + IN_RUNS, 43)).isEmpty();
        assertThat(read(RECEIVER + "80cf0009 00000001", 42)).as("cut short").isEmpty();
    }

    @Test
    void aLatePacketIsNoLossAndTheNumbersWrap() {
        Reception reception = new Reception();
        reception.reset(42);
        int[] arrivals = {0, 1, 4, 2, 3, 5, 9, 10, 11, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24};
        for (int i = 0; i < arrivals.length; i++)
            reception.add((char) (65_530 + arrivals[i]), 320 * arrivals[i], i * 20_000_000L);

        assertThat(report.read(reception.report(new RtcpWriter(), 1, McpttId.of("sip:" + "a".repeat(251))), 42))
                .isTrue();
        assertThat(List.of(report.losses.share(), report.losses.run())).containsExactly(4 / 20.0, 2.0);
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(Stream.of(RECEIVER + IN_VECTORS, SENDER + IN_RUNS)
                .map(Wire::hex)
                .toList());
    }

    @Property(tries = 3000, seed = "1")
    void anyOctetsGiveAShareOrNothing(@ForAll("damaged") byte[] octets) {
        ByteBuffer exact = ByteBuffer.wrap(octets);
        if (report.read(exact, 42)) assertThat(report.losses.share()).isBetween(0.0, 1.0);
        assertThat(RtcpPacket.skipReports(exact, 0)).isBetween(0, octets.length);
    }
}
