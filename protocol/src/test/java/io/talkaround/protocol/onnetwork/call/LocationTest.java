package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Consent;
import io.talkaround.protocol.floorbench.Tshark;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.xmlsecurity.ProtectedXml;
import io.talkaround.protocol.onnetwork.xmlsecurity.Untrusted;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlKeys;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 13.3 and F.3; TS 24.380 6.2.4.3.5. The coded positions are worked out from TS 23.032 6.1. */
class LocationTest {
    /** 22.5 degrees south is the sign and 2^21; 45 west is 2^24 - 2^21. */
    private static final Position SOUTH_WEST = new Position(-22.5, -45);

    private static final String CODED =
            "<longitude type=\"Normal\"><threebytes>14680064</threebytes></longitude><latitude type=\"Normal\"><threebytes>10485760</threebytes></latitude>";
    private static final String EVERY_MINUTE = "<PeriodicReport TriggerId='p'>60</PeriodicReport>";
    private static final String EMERGENCY_PERIOD =
            "<anyExt><EmergencyTriggeringCriteria><PeriodicReport TriggerId='e'>5</PeriodicReport></EmergencyTriggeringCriteria></anyExt>";
    private static final String REQUEST = "<Request RequestId='r1'/>";

    private NetworkBench bench = NetworkBench.pinned();

    private static Content body(String xml) {
        return Content.NONE.with(new Part(
                "application/vnd.3gpp.mcptt-location-info+xml",
                Octets.of("<location-info xmlns='urn:3gpp:ns:mcpttLocationInfo:1.0'>" + xml + "</location-info>")));
    }

    private static String information(String state, int seconds) {
        return "<%1$sLocationInformation><NeighbouringEcgi/><GeographicalCoordinate/><minimumIntervalLength>%2$d</minimumIntervalLength></%1$sLocationInformation>"
                .formatted(state, seconds);
    }

    private static String configuration(int minimumSeconds, String triggers, String more) {
        return "<Configuration ConfigScope='Full'>" + information("NonEmergency", minimumSeconds)
                + "<TriggeringCriteria>" + triggers + "</TriggeringCriteria>" + more + "</Configuration>";
    }

    private void send(String xml) {
        bench.server.message(body(xml));
        assertThat(bench.server.sent.remove(bench.server.sent.size() - 1)).isEqualTo("200");
    }

    private void configure(int minimumSeconds, String triggers) {
        send(configuration(minimumSeconds, triggers, ""));
    }

    private String lastBodies() {
        return ServerNotation.bodies(bench.server.lastRequest);
    }

    private void moveTo(double latitude, double longitude, String reports) {
        bench.position = new Position(latitude, longitude);
        bench.expectRow("2000 ms, 200 | " + reports + " | |");
    }

    @Test
    void aRequestIsAnsweredAtOnceWithItsIdAndBeginsThePeriodAnew() {
        bench.location = SOUTH_WEST.toUserLocation(Instant.parse("2026-01-02T03:04:05Z"));
        configure(30, EVERY_MINUTE);
        bench.expectRow("10000 ms | | |");
        send(REQUEST);
        bench.expectRow("0 ms, 200 | MESSAGE report r1 | |");
        assertThat(lastBodies()).contains("ReportType=\"NonEmergency\"", CODED, "<locTimestamp>2026-01-02T03:04:05Z<");
        bench.expectRow("59999 ms | | |");
        bench.expectRow("1 ms, 200, 60000 ms | MESSAGE report p, MESSAGE report p | |");
    }

    @Test
    void aReportHasNoCoordinateIfNoneIsKnownOrAskedForOrAllowed() {
        send(REQUEST);
        bench.expectRow("0 ms, 200 | MESSAGE report r1 | |");
        assertThat(lastBodies()).contains("<CurrentLocation></CurrentLocation>");

        bench.position = SOUTH_WEST;
        send(configuration(1, "", "").replace("<GeographicalCoordinate/>", "") + REQUEST);
        bench.expectRow("0 ms | MESSAGE report r1 | |");
        assertThat(lastBodies()).doesNotContain("Coordinate");

        bench = NetworkBench.consenting(new Consent(false, null, SOUTH_WEST, Consent.Answer.ACCEPT));
        send(configuration(1, EVERY_MINUTE, "") + REQUEST);
        bench.expectRow("0 ms, 200, 600000 ms | MESSAGE report r1 | |");
        assertThat(lastBodies()).doesNotContain("Coordinate");
        bench.give("alert");
        assertThat(lastBodies()).contains(CODED);
    }

    @Test
    void eventsWaitForTheMinimumIntervalAndShareAReport() {
        String events =
                "<McpttSignallingEvent><InitialLogOn TriggerId='on'/><GroupCallNonEmergency TriggerId='g'/><PrivateCallNonEmergency TriggerId='pc'/><LocationConfigurationReceived TriggerId='c'/></McpttSignallingEvent>";
        configure(10, events);
        bench.after("press, 403, release").expectRow("9999 ms | | |");
        bench.expectRow("1 ms, 200, 60000 ms | MESSAGE report on c g | |");
        bench.after("private, 403, release").expectRow("0 ms, 200 | MESSAGE report pc | |");
        configure(10, events);
        bench.expectRow("10000 ms, 200 | MESSAGE report c | |");
    }

    @Test
    void aDistanceCountsFromTheLastReport() {
        configure(1, "<TravelledDistance TriggerId='d'>1852</TravelledDistance>");
        bench.expectRow("5000 ms | | |");
        moveTo(50, 8, "MESSAGE report d");
        moveTo(50 + 0.99 / 60, 8, ""); // a minute of latitude is a nautical mile
        moveTo(50 + 1.01 / 60, 8, "MESSAGE report d");
        moveTo(50 + 1.5 / 60, 8, "");
    }

    @Test
    void crossingTheBorderOfAPolygonOrASectorIsReported() {
        String point = "<%1$s><longitude><threebytes>%2$d</threebytes></longitude><latitude>%3$d</latitude></%1$s>";
        int east = (1 << 23) - (1 << 16), west = (1 << 23) + (1 << 16); // 178.59 degrees, on either side of 180
        String triangle = point.formatted("Corner", east, 0)
                + point.formatted("Corner", west, 0)
                + point.formatted("Corner", east, 1 << 18); // 2.81 north
        String northEast = point.formatted("Center", 0, 0)
                + "<Radius>2000</Radius><OffsetAngle>0</OffsetAngle><IncludedAngle>44</IncludedAngle>";
        configure(
                1,
                "<GeographicalAreaChange><AnyAreaChange TriggerId='any'/><EnterSpecificAreaType TriggerId='in'><GeographicalArea><PolygonArea>"
                        + triangle
                        + "</PolygonArea></GeographicalArea></EnterSpecificAreaType><ExitSpecificAreaType TriggerId='out'><GeographicalArea><EllipsoidArcArea>"
                        + northEast
                        + "</EllipsoidArcArea></GeographicalArea></ExitSpecificAreaType></GeographicalAreaChange>");
        moveTo(0.01, 0.01, "");
        moveTo(0.01, -0.001, "MESSAGE report out any");
        moveTo(0.001, 0.01, "MESSAGE report any");
        moveTo(0.001, 0.02, "MESSAGE report out any");
        moveTo(2, -179.5, "");
        moveTo(0.5, -179.5, "MESSAGE report in any");
    }

    @Test
    void anEmergencyHasItsOwnTriggersOrElseKeepsTheUsualOnes() {
        send(configuration(30, EVERY_MINUTE, information("Emergency", 2) + EMERGENCY_PERIOD));
        bench.after("10000 ms, alert, 200")
                .expectRow("1000 ms, 200, 5000 ms, 200 | MESSAGE report e, MESSAGE report e | | MEA3");
        assertThat(lastBodies()).contains("ReportType=\"Emergency\"");
        configure(30, EVERY_MINUTE);
        bench.expectRow("60000 ms | MESSAGE report p | | MEA3");
    }

    @Test
    void anUpdateAddsAndAFullConfigurationReplaces() {
        configure(1, EVERY_MINUTE);
        send(configuration(1, "<TravelledDistance TriggerId='d'>5</TravelledDistance>", "")
                .replace("Full", "Update"));
        moveTo(1, 1, "MESSAGE report d");
        bench.expectRow("60000 ms, 200 | MESSAGE report p | |");
        send("<Configuration ConfigScope='Full'/>");
        bench.expectRow("600000 ms | | |");
    }

    @Test
    void reportsPauseWithoutServiceAndGoOnAfterwards() {
        configure(1, EVERY_MINUTE);
        bench.after("60000 ms, lost").expectRow("600000 ms | | |");
        bench.after(NetworkBench.SERVED).expectRow("0 ms | MESSAGE report p | |");
    }

    @Test
    void aSillyConfigurationMakesNoStorm() {
        configure(
                0,
                "<PeriodicReport TriggerId='never'>0</PeriodicReport><CellChange><AnyCellChange TriggerId='cell'/></CellChange><TravelledDistance TriggerId='d'>1</TravelledDistance>");
        assertThat(bench.radio.counters()).containsEntry("ignored-call-control", 2L);
        assertThat(reportsWhileMovingForAMinute("200")).isEqualTo(60);
        assertThat(reportsWhileMovingForAMinute("500")).isBetween(4, 6);

        for (int i = 0; i < 100; i++) bench.server.message(body(REQUEST));
        assertThat(Collections.frequency(bench.give("0 ms").server.sent, "486")).isEqualTo(90);
    }

    private int reportsWhileMovingForAMinute(String answer) {
        bench.server.sent.clear();
        for (int step = 1; step <= 600; step++) {
            bench.position = new Position(step / 100.0, 0);
            bench.give("100 ms, " + answer);
        }
        return bench.server.sent.size();
    }

    @Test
    void aConfigurationThatIsMalformedOrTooLargeLeavesTheOldOne() {
        configure(1, EVERY_MINUTE);
        String many = IntStream.range(0, 33)
                .mapToObj(i -> "<InitialLogOn TriggerId='" + i + "'/>")
                .collect(Collectors.joining());
        for (String bad : List.of(
                "<Configuration>", configuration(1, many, ""), "<Request RequestId='" + "x".repeat(257) + "'/>"))
            bench.server.message(body(bad));
        bench.expectRow("60000 ms | 400, 400, 400, MESSAGE report p | |");
    }

    @Test
    void noDamageToAConfigurationThrowsOrRaisesTheRate() {
        String whole = configuration(
                1,
                EVERY_MINUTE
                        + "<EnterSpecificAreaType TriggerId='in'><GeographicalArea><EllipsoidArcArea><Center><longitude>1</longitude><latitude>2</latitude></Center><Radius>3</Radius><OffsetAngle>4</OffsetAngle><IncludedAngle>5</IncludedAngle></EllipsoidArcArea></GeographicalArea></EnterSpecificAreaType>",
                "");
        List<String> values = List.of(
                "",
                "0",
                "-1",
                "1",
                "255",
                "16777215",
                "16777216",
                "999999999",
                "99999999999999999999",
                "1e3",
                "<a/>",
                "<");
        Random random = new Random(7);
        for (int round = 0; round < 300; round++) {
            bench.position = new Position(random.nextDouble(-90, 90), random.nextDouble(-180, 180));
            bench.server.sent.clear();
            bench.server.message(body(Pattern.compile("(?<=>)\\d+")
                    .matcher(whole)
                    .replaceAll(found ->
                            random.nextInt(3) == 0 ? values.get(random.nextInt(values.size())) : found.group())));
            bench.give("1000 ms, 200, 1000 ms, 200");
            assertThat(bench.server.sent).hasSizeBetween(1, 3).first().isIn("200", "400");
        }
    }

    @Test
    void aConfigurationNeedsNoEncryptionWhereAReportDoes() throws Exception {
        XmlKeys keys = XmlKeys.of(TrafficKey.create(Purpose.CSK, new Random(1)), "");
        XmlProtection hidden = new XmlProtection(true, false);
        Content configuration = body(configuration(1, EVERY_MINUTE, ""));
        assertThat(ProtectedXml.open(configuration, hidden, List.of(keys))).isEqualTo(configuration);

        Content report = Content.NONE.with(new LocationReport(false).at(SOUTH_WEST, null));
        assertThatThrownBy(() -> ProtectedXml.open(report, hidden, List.of(keys)))
                .isInstanceOf(Untrusted.class);
        assertThat(ServerNotation.bodies(ProtectedXml.protect(report, hidden, keys, new Random(1))))
                .doesNotContain("threebytes");
    }

    @Test
    void aTalkersPositionIsToldOnlyWhereAllowedAndWiresharkReadsIt(@TempDir Path folder) throws Exception {
        List<byte[]> requests = new ArrayList<>();
        for (boolean allowed : List.of(false, true)) {
            bench = NetworkBench.consenting(new Consent(true, allowed, null, Consent.Answer.ACCEPT));
            bench.position = new Position(22.5, -45);
            bench.give("press");
            assertThat(lastBodies().contains("<threebytes>14680064<")).isEqualTo(allowed);
            requests.add(bench.give("200 granted, release, Idle, press").server.lastFloorMessage);
        }
        String data = "rtcp.app_data.mcptt.";
        assertThat(Tshark.fields(
                        folder,
                        requests,
                        List.of("-d", "udp.port==40002,rtcp"),
                        List.of("rtcp.app.subtype", data + "loc_type", data + "lat", data + "long", "_ws.expert")))
                .containsExactly("0\t0\t\t\t", "0\t6\t2097152\t-2097152\t");
    }

    @Test
    void neitherAFloorRequestNorWatchingThePositionAllocates() throws Refusal {
        bench = NetworkBench.consenting(new Consent(true, true, SOUTH_WEST, Consent.Answer.ACCEPT))
                .after("INVITE");
        configure(1, "<TravelledDistance TriggerId='d'>5</TravelledDistance>");
        bench.hush();
        ByteBuffer denial = Wire.datagram(ServerNotation.floor("Deny 1"));
        MediaReceiver port = bench.server.ports.get(0).receiver;
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long fewest = Long.MAX_VALUE;
        for (int round = 0; round < 20; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            pressInVain(port, denial);
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(bench.server.datagrams).isEqualTo(20);
        assertThat(fewest).isZero();
    }

    private void pressInVain(MediaReceiver port, ByteBuffer denial) throws Refusal {
        bench.radio.pressPtt();
        port.onFloorControl(denial);
        bench.release();
        bench.waitMs(2000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"peril, 200 granted, release, Idle", "private, 200, emergency, 200 granted, release, Idle"})
    void anImminentPerilAndAPrivateEmergencyAreEmergenciesToo(String inputs) { // TS 23.280 table 10.9.2.1-1
        send(configuration(30, EVERY_MINUTE, information("Emergency", 2) + EMERGENCY_PERIOD));
        bench.after(inputs).give("5000 ms");
        assertThat(bench.server.sent).contains("MESSAGE report e");
        assertThat(lastBodies()).contains("ReportType=\"Emergency\"");
    }

    /** F.3.2 has the first form, and the words of F.3.3 the others. */
    @ParameterizedTest
    @CsvSource({
        "EnterSpecificAreaType, TriggerId=\"in\", ''",
        "EnterSpecificArea, TriggerId=\"in\", ''",
        "EnterSpecificArea, '', TriggerId=\"in\""
    })
    void anAreaIsReadInEachFormThatTheStandardGives(String name, String outer, String inner) {
        configure(
                1,
                "<GeographicalAreaChange><%1$s %2$s><GeographicalArea %3$s><EllipsoidArcArea><Center><longitude>0</longitude><latitude>0</latitude></Center><Radius>+2000</Radius><OffsetAngle>0</OffsetAngle><IncludedAngle>179</IncludedAngle></EllipsoidArcArea></GeographicalArea></%1$s></GeographicalAreaChange>"
                        .formatted(name, outer, inner));
        moveTo(1, 1, "");
        moveTo(0, 0.001, "MESSAGE report in");
    }

    @Test
    void aRequestIsAnsweredWhateverItsMcpttInfoSays() {
        bench.server.message(body(REQUEST)
                .with(new McpttInfo().set(McpttInfo.Parameter.EMERGENCY, false).toPart()));
        bench.expectRow("0 ms | 200, MESSAGE report r1 | |");
    }

    @Test
    void aPositionThatIsHiddenInXmlIsNotShownInFloorControl() {
        bench = NetworkBench.consenting(new Consent(true, true, SOUTH_WEST, Consent.Answer.ACCEPT));
        bench.server.hidesXml = true;
        bench.give("INVITE, press");
        assertThat(bench.server.lastFloorMessage).endsWith(19, 1, 0, 0); // not provided
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        <sip:where@x.org>                                | sip:where@x.org
        <tel:+1>, "Where" <sip:where@LMS.x.org:5062;lr>  | sip:where@LMS.x.org:5062
        <sip:where@box.org>                              | sip:s@x.org
        <sip:where@x.org.example>                        | sip:s@x.org
        nonsense                                         | sip:s@x.org
        """)
    void reportsGoToTheSenderOfTheConfigurationWithinTheServersDomain(String asserted, String expected) {
        bench.server.message(body(configuration(1, EVERY_MINUTE, "")).with("P-Asserted-Identity", asserted));
        bench.waitMs(60_000);
        assertThat(bench.server.lastRequestUri).isEqualTo(expected);
        assertThat(lastBodies()).contains("<Report ");
    }
}
