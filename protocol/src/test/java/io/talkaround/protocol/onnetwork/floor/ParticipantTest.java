package io.talkaround.protocol.onnetwork.floor;

import static io.talkaround.protocol.networkbench.NetworkBench.inService;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.380 6.2.4, with T100, T101 and T104 of 1 s, T132 of 2 s, T103 of 4 s, and counters of 3. */
class ParticipantTest {
    private static final Map<String, String> WAY_TO = Map.of(
            "NP", "INVITE",
            "PR", "INVITE, press",
            "HP", "INVITE, press, Granted",
            "PL", "INVITE, press, Granted, release",
            "Q", "INVITE, press, Position 2");

    private static NetworkBench in(String state) {
        return inService().after(WAY_TO.get(state));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // in| given           | sends           | user          | state
                "NP | press           | Request         |               | PR mic",
                "NP | release         |                 |               | NP",
                "NP | position        |                 | error         | NP",
                "NP | Granted ack     | Ack 1, Release  |               | PL",
                "NP | Deny 1          |                 |               | NP",
                "NP | Taken B ack     | Ack 2           | taken B       | NP",
                "NP | Idle ack        | Ack 5           | idle          | NP",
                "NP | Revoke 4        |                 |               | NP",
                "NP | Position 1      |                 |               | NP",
                "NP | Released B      |                 | released B 1  | NP",
                "NP | Cancelled       |                 |               | NP",
                "NP | RTP B           |                 | plays B       | NP",
                "PR | press           |                 |               | PR mic",
                "PR | release         | Release         |               | PL",
                "PR | position        |                 | error         | PR mic",
                "PR | Granted ack     | Ack 1           | granted       | HP mic",
                "PR | Deny 4 ack      | Ack 3           | denied 4      | NP",
                "PR | Taken B         |                 | taken B, denied 1 | NP",
                "PR | Taken B I       |                 | taken B 1     | PR mic",
                "PR | Taken A         |                 | taken A       | PR mic",
                "PR | Idle            |                 |               | PR mic",
                "PR | Revoke 4        | Release         | revoked 4     | PL",
                "PR | Position 2 ack  | Ack 9           | queued 2      | Q",
                "PR | Released B      |                 | released B 1  | PR mic",
                "PR | Cancelled       |                 |               | PR mic",
                "PR | RTP B           |                 | plays B       | PR mic",
                "PR | 2999 ms         | Request, Request |              | PR mic",
                "PR | 3000 ms         | Request, Request | denied 255   | NP",
                "HP | press           |                 |               | HP mic",
                "HP | speaks          | RTP             |               | HP mic",
                "HP | release         | Release         |               | PL",
                "HP | position        |                 | error         | HP mic",
                "HP | Granted ack     | Ack 1           |               | HP mic",
                "HP | Deny 1          |                 |               | HP mic",
                "HP | Taken B         |                 |               | HP mic",
                "HP | Idle            |                 |               | HP mic",
                "HP | Revoke 4        | Release         | revoked 4     | PL",
                "HP | Revoke 4 G      | Release 8600    | revoked 4     | PL",
                "HP | Position 1      |                 |               | HP mic",
                "HP | Released B      |                 | released B 1  | HP mic",
                "HP | Released A      |                 | released A 1  | HP mic",
                "HP | Cancelled       |                 |               | HP mic",
                "HP | RTP B           |                 |               | HP mic",
                "PL | press           |                 |               | PL mic",
                "PL | press, Idle     | Request         | idle          | PR mic",
                "PL | press, release, Idle |            | idle          | NP",
                "PL | release         |                 |               | PL",
                "PL | position        |                 | error         | PL",
                "PL | Granted ack     | Ack 1           |               | PL",
                "PL | Deny 1          |                 |               | PL",
                "PL | Taken B ack     | Ack 2           | taken B       | NP",
                "PL | Idle ack        | Ack 5           | idle          | NP",
                "PL | Revoke 4, Revoke 4 |              | revoked 4     | PL",
                "PL | Position 1      |                 |               | PL",
                "PL | Released A      |                 |               | NP",
                "PL | Released B      |                 | released B 1  | PL",
                "PL | Cancelled       |                 |               | PL",
                "PL | RTP B           |                 | plays B       | PL",
                "PL | 2999 ms         | Release, Release |              | PL",
                "PL | 3000 ms         | Release, Release |              | NP",
                "Q  | press           |                 |               | Q",
                "Q  | release         | Release         |               | PL",
                "Q  | position        | PositionRequest |               | Q",
                "Q  | Granted ack     | Ack 1           | granted       | HP mic",
                "Q  | Deny 7          |                 | denied 7      | NP",
                "Q  | Taken B         |                 | taken B       | Q",
                "Q  | Idle            |                 | idle          | NP",
                "Q  | Revoke 4        | Release         | revoked 4     | PL",
                "Q  | position, Position 1, 5000 ms | PositionRequest | queued 1 | Q",
                "Q  | Position 254    |                 | denied 255    | NP",
                "Q  | Released B      |                 | released B 1  | Q",
                "Q  | Cancelled       |                 | denied 255    | NP",
                "Q  | RTP B           |                 | plays B       | Q",
                "Q  | position, 3000 ms | PositionRequest, PositionRequest, PositionRequest, Release | denied 255 | PL"
            })
    void eachInputInEachState(String row) {
        String[] stateAndRest = row.split(" *\\|", 2);
        in(stateAndRest[0]).expectRow(stateAndRest[1]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NP", "PR", "HP", "PL", "Q"})
    void theEndOfTheCallStopsEverything(String state) {
        in(state).expectRow("BYE, speaks, 60000 ms | | ended |");
        in(state).expectRow("hang up, speaks, 60000 ms | BYE | ended |");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "press          |         | granted              | HP mic",
                "1999 ms        |         |                      | Q",
                "2000 ms        | Release | revoked 255          | NP",
                "leave queue    | Release |                      | PL",
                "Taken B, press | Release, Request | taken B, revoked 255 | PR mic"
            })
    void aGrantFromTheQueueWaitsForAPress(String row) {
        NetworkBench bench = NetworkBench.keepingItsQueuePlace().after(WAY_TO.get("Q"));
        bench.expectRow("release, Granted | | offered | Q");
        bench.expectRow(row);
    }

    @Test
    void dualFloor() {
        in("PR").expect("""
            given            | sends        | user                      | state  | 6.2.4
            Granted G, RTP B |              | granted, plays B          | HP mic | 4.2
            release          | Release 8600 |                           | PL     | 5.3
            Idle, press      | Request      | stops B, idle             | PR mic |
            Granted G, Idle  |              | granted                   | HP mic | 5.7
            release          | Release      |                           | PL     |
            """);
        in("HP").expect("""
            given            | sends        | user                      | state  | 6.2.4
            Taken B G        |              | taken B 2                 | HP mic | 5.8
            RTP B, speaks    | RTP          | plays B                   | HP mic | 5.6
            Idle G           |              | stops B, released B       | HP mic | 5.7
            RTP B            |              |                           | HP mic |
            """);
    }

    @Test
    void eachOfSeveralTalkersIsPlayedAndHasItsOwnT103() {
        in("HP").expect("""
            given                       | sends | user                      | state
            Taken B I talkers=AB, RTP B |       | taken B 1, plays B        | HP mic
            Taken C I talkers=ABC       |       | taken C 1                 | HP mic
            RTP C, RTP B, speaks        | RTP   | plays C, plays B          | HP mic
            3000 ms, RTP C, 1000 ms     |       | plays C, stops B, released B | HP mic
            Released C                  |       | stops C, released C 1     | HP mic
            """);
    }

    @Test
    void aRepeatIsAcknowledgedAndNotToldAgain() {
        in("NP").expectRow(
                        "Taken B #1 ack, Taken B #1 ack, Idle #2, Idle #2 | Ack 2, Ack 2 | taken B, released B, idle | NP");
    }

    @Test
    void aLatePacketOfTheLastTalkerIsNotTakenForTheNext() {
        NetworkBench bench = in("NP").after("Taken B, RTP B, Idle, RTP B, Taken C");
        for (int i = 0; i < 250; i++) bench.give("RTP C, 20 ms");
        assertThat(bench.user).containsOnly("stops B", "plays C");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PR | Granted broadcast | | granted broadcast | HP mic",
                "PL | Idle broadcast    | | idle broadcast    | NP",
                "PL | Taken B broadcast | | taken B broadcast | NP",
                "NP | Taken B broadcast, Idle | | taken B broadcast, released B, idle | NP",
                "Q  | Granted broadcast | | granted broadcast | HP mic"
            })
    void theUserIsToldOfTheBroadcastBit(String row) {
        eachInputInEachState(row);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NP | Taken C #3, Taken B #1, Taken C #3 | | taken C | NP",
                "NP | Taken C #0, Taken B #65535         | | taken C | NP",
                "NP | Idle #4, Taken B #5, Idle #2       | | idle, taken B | NP",
                "NP | Idle #4, 5000 ms, Idle #1          | | idle, idle | NP"
            })
    void aMessageThatALaterOneHasOvertakenIsDropped(String row) {
        eachInputInEachState(row);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HP | Taken B, 1000 ms, Deny 1          | Request, Release | revoked 4 | PL",
                "HP | Idle, 1000 ms, Position 1         | Request, Release | revoked 4 | PL",
                "HP | Idle, 1000 ms, Granted, Deny 1    | Request          |           | HP mic",
                "HP | Idle, 9000 ms                     | Request          |           | HP mic",
                "HP | Taken B, Deny 1                   |                  |           | HP mic",
                "HP | Taken A, 9000 ms                  |                  |           | HP mic",
                "HP | Taken B, release, Idle, 9000 ms   | Release          | idle      | NP"
            })
    void theServerIsAskedWhetherATurnInDoubtStands(String row) {
        eachInputInEachState(row);
    }

    @Test
    void anotherTalkerWhoGoesOnShowsThatTheRevokeWasLost() {
        NetworkBench bench = in("HP").after("Taken B");
        for (int i = 0; i < 24; i++) bench.expectRow("RTP B, 20 ms | | | HP mic");
        bench.expectRow("RTP B, speaks | Release | revoked 4, taken B, plays B | PL");
    }

    @Test
    void aPacketThatTheNextFloorTakenHasOvertakenDoesNotTakeItsSeat() {
        NetworkBench bench = in("NP").after("Taken B, RTP B, Taken C, RTP B, RTP B");
        for (int i = 0; i < 250; i++) bench.give("RTP C, 20 ms");
        assertThat(bench.user).containsOnly("stops B", "plays C");
    }

    @Test
    void aBanOnRequestsEndsWithItsTalker() {
        in("NP").after("Taken B listen-only, RTP B").expect("""
            given   | sends   | user                      | state
            press   |         | denied 5                  | NP
            4000 ms |         | stops B, released B, idle | NP
            press   | Request |                           | PR mic
            """);
    }

    @Test
    void aJammedPttLosesTheFloorAndDoesNotAskAgain() {
        in("PR").after("Granted 10s").expect("""
            given          | sends   | user               | state
            7000 ms        |         | talk limit warning | HP mic
            3000 ms        | Release | revoked 2          | PL
            Revoke 2, Idle |         | idle               | NP
            60000 ms       |         |                    | NP
            """);
    }

    @Test
    void anUnansweredRequestCastsDoubtOnTheServer() {
        assertThat(in("PR").give("1000 ms").server.checks).isOne();
    }

    @Test
    void portsAreKeptAliveAndATakenFloorWithoutSpeechIsRenegotiated() {
        NetworkBench bench = in("NP").give("30000 ms");
        assertThat(bench.server.keepAlives).isEqualTo(2);
        bench.expect("""
            given          | sends     | user                    | state
            Taken B        |           | taken B                 | NP
            4000 ms        | re-INVITE | released B, idle, fault | NP
            200, RTP B     |           | plays B                 | NP
            """);
        assertThat(bench.server.keepAlives).isEqualTo(3);
    }

    @Test
    void speechAndFloorControlAllocateNothing() throws Refusal {
        NetworkBench bench = in("NP");
        bench.hush();
        MediaReceiver ports = bench.server.ports.get(0).receiver;
        ByteBuffer[] floor = Stream.of(
                        "Position 1 ack", "Granted ack 30s I", "Taken B I talkers=AB", "Released B", "Idle ack")
                .map(message -> Wire.datagram(ServerNotation.floor(message)))
                .toArray(ByteBuffer[]::new);
        ByteBuffer speech = Wire.datagram(ServerNotation.speech("B"));
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 6; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            bench.radio.pressPtt();
            for (int i = 0; i < 3; i++) ports.onFloorControl(floor[i]);
            for (int frame = 0; frame < 1000; frame++) {
                bench.speak();
                ports.onSpeech(speech);
                bench.waitMs(20);
            }
            ports.onFloorControl(floor[3]);
            bench.release();
            ports.onFloorControl(floor[4]);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes()).isPositive();
        assertThat(bench.played).isEqualTo(6000);
        assertThat(bench.server.datagrams).isEqualTo(6 * (1000 + 5));
        assertThat(least).isZero();
    }
}
