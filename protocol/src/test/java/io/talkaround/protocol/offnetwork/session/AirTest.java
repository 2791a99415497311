package io.talkaround.protocol.offnetwork.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirTest {
    private final Bench radio = new Setup().bench();
    private final Parts parts = radio.parts;
    private final Air air = new Air(radio.devices, parts.host(), Speech.DEFAULTS, parts.security(), parts.tally());
    private final Group group = parts.policy().profile().groups().get(0);

    @ParameterizedTest
    @CsvSource({
        "239.1.1.1, GROUP, true",
        "239.1.1.1, BROADCAST, true",
        "192.0.2.2, PRIVATE, true",
        "239.1.1.1, PRIVATE, false",
        "192.0.2.2, GROUP, false",
        "0.0.0.0, PRIVATE, false",
        "ff15::1, GROUP, false"
    })
    void anSdpMustSuitTheCallAndTheLink(String address, CallKind kind, boolean usable) {
        InetAddress at = Setup.address(address);
        Octets sdp = new SessionDescription(
                        new MediaAddress(at, 5000, 5002), AmrFormat.of(Speech.DEFAULTS), false, false)
                .write(at, 1);
        assertThat(air.readSdp(sdp, kind).isPresent()).isEqualTo(usable);
        assertThat(radio.count("unusable-sdp")).isEqualTo(usable ? 0 : 1);
    }

    @Test
    void describesACallOnTheGroupsPorts() {
        assertThat(air.describeCall(group, 7, true).text())
                .contains("o=- 7 1 IN IP4 192.0.2.1", "c=IN IP4 239.255.0.1/255", "m=audio 40000", "mc_queueing");
    }

    @Test
    void callControlGoesToPort8809() {
        air.send(new MonpMessage.Probe(group.id()), group.media().address(), CallType.BASIC);
        assertThat(radio.devices.datagrams)
                .extracting(Devices.Datagram::to)
                .containsExactly(new InetSocketAddress(Setup.address("239.255.0.1"), 8809));
    }

    @Test
    void givesTheTimeOfDayAndSixteenBitCallIds() {

        assertThat(air.utcSeconds()).isEqualTo(1_700_000_000);
        IntSummaryStatistics ids =
                IntStream.generate(air::newCallId).limit(1000).summaryStatistics();
        assertThat(ids.getMin()).isBetween(0, 1000);
        assertThat(ids.getMax()).isBetween(64_000, 65_535);
    }
}
