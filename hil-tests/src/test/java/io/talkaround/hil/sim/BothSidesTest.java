package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.Main;
import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sound gateways keep every invariant, and each way of breaking one is noticed. */
class BothSidesTest {

    @Test
    void twoGatewaysBreakNoneUnderLossPartitionsAndOutages() {
        Figures figures = new Figures();
        for (int seed = 0; seed < 8; seed++) {
            Scenario scenario = new Scenario(
                    seed,
                    5 + seed % 3,
                    2,
                    seed / 30.0,
                    0.02,
                    10,
                    1,
                    1,
                    new Scenario.Oddities(2, 0, seed % 2),
                    Scenario.Link.PLAIN,
                    new Scenario.Sides(2, 0.02, 100, 2));
            new Simulation(scenario, Defect.NONE, figures, null).run();
        }
        assertThat(figures.violations()).extracting(Violation::sentence).isEmpty();
        CrossingFigures crossing = figures.crossing;
        assertThat(List.of(
                        crossing.takeover.count(),
                        crossing.twoActive.count(),
                        crossing.refusal.count(),
                        crossing.outages))
                .allMatch(count -> count > 0);
        assertThat(crossing.firstFrames.value()).isGreaterThan(0.8);
        assertThat(crossing.allFrames.value()).isGreaterThan(0.8);
    }

    @Test
    void aCopyThatASlowLinkHoldsBackIsNotHeard() {
        Figures figures = new Figures();
        Scenario.Link slow = new Scenario.Link(3, 0, 4, 102);
        Scenario scenario = new Scenario(
                23, 8, 3.5, 0.1, 0.01, 10, 0.5, 1, Scenario.Oddities.USUAL, slow, new Scenario.Sides(2, 0.01, 100, 1));
        new Simulation(scenario, Defect.NONE, figures, null).run();

        assertThat(figures.violations()).extracting(Violation::sentence).isEmpty();
    }

    @Test
    void aSeedGivesTheSameRunAndItsCommandRepeatsIt() {
        Scenario scenario = scenario(3, 2, 4);
        StringWriter direct = new StringWriter(), out = new StringWriter(), err = new StringWriter();
        new Simulation(scenario, Defect.NONE, new Figures(), new PrintWriter(direct)).run();
        int status = Main.commandLine("sim")
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute((scenario.command().replace("talkaround ", "") + " --trace").split(" "));
        assertThat(status).isZero();
        assertThat(err.toString())
                .contains("is the active gateway", "is sent Floor Granted")
                .isEqualTo(direct.toString());
        assertThat(out.toString()).containsPattern("No frame loops +held");
    }

    @Test
    void speechThatAGatewaySendsBackIsALoopAndIsHeardTwice() {
        Defect echo = echoing(Side.GATEWAY);
        assertFinds(Invariant.NO_LOOP, "back to the direct link", 1, 0, echo);
        assertFinds(Invariant.HEARD_ONCE, "itself directly, and again from radio 1 directly", 1, 0, echo);
    }

    @Test
    void speechThatComesBackToItsTalkerGoesRound() {
        assertFinds(Invariant.NO_LOOP, "a second time", 1, 0, echoing(Side.GATEWAY, Side.INSIDE));
    }

    @Test
    void gatewaysWithNoBeaconsDoNotSettle() {
        assertFinds(Invariant.ONE_GATEWAY, "have both been active", 2, 0, new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.channel() == Datagram.Channel.FLOOR_CONTROL
                        && RtcpPacket.isReport(datagram.payload(), 0);
            }
        });
    }

    @Test
    void aGatewayThatDoesNotMissItsServerIsNotReplacedInTime() {
        assertFinds(Invariant.ONE_GATEWAY, "no gateway in range has been at work", 2, 6, new Defect() {
            @Override
            public boolean skipsChecks() {
                return true;
            }
        });
    }

    @Test
    void aGatewayThatCannotStopATalkerLeavesTwo() {
        assertFinds(Invariant.ONE_TALKER, "across a gateway", 1, 0, new Defect() {
            @Override
            public boolean ignores(String command) {
                return !command.equals("ptt down");
            }

            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.from().equals(Fleet.addressOf(1))
                        && datagram.channel() != Datagram.Channel.CALL_CONTROL;
            }
        });
    }

    @Test
    void aGatewayThatKeepsAFloorWithNothingToSendIsStuck() {
        assertFinds(Invariant.NEVER_STUCK, "with no speech to send", 1, 0, new Defect() {
            @Override
            public boolean ignores(String command) {
                return command.equals("ptt up");
            }

            @Override
            public boolean hasDeadMicrophone() {
                return true;
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"true, shows no alert with the position", "false, shows an alert that has been cancelled"})
    void anAlertOrItsEndThatDoesNotCrossIsNoticed(boolean raised, String message) {
        assertFinds(Invariant.EMERGENCY_SHOWN, message, 1, 0, new Defect() {
            @Override
            public boolean withholds(Side sender, Content request) {
                return sender == Side.GATEWAY
                        && McpttInfo.of(request)
                                .flatMap(info -> info.flag(McpttInfo.Parameter.ALERT))
                                .equals(Optional.of(raised));
            }
        });
    }

    @Test
    void anEndOfAnEmergencyThatDoesNotCrossIsNoticed() {
        assertFinds(Invariant.EMERGENCY_SHOWN, "emergency that has ended", 1, 0, new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.from().equals(Fleet.addressOf(1))
                        && datagram.channel() == Datagram.Channel.CALL_CONTROL
                        && MonpReader.read(datagram.payload()).orElseThrow() instanceof MonpMessage.TypeEnd;
            }
        });
    }

    @Test
    void aLostFirstSyllableFailsTheRollCall() {
        assertFinds(Invariant.NEVER_STUCK, "missed 1 frames", 1, 0, new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                RtpPacket packet = new RtpPacket();
                return datagram.from().equals(Fleet.addressOf(1))
                        && datagram.channel() == Datagram.Channel.SPEECH
                        && packet.wrap(datagram.payload())
                        && packet.startsTalkspurt();
            }
        });
    }

    /** Those radios send the speech that they hear again, under its SSRC and a second later by its timestamps. Its priority counts the hops. */
    private static Defect echoing(Side... sides) {
        return new Defect() {

            @Override
            public Datagram echoOf(Datagram heard, Side listener) {
                if (heard.channel() != Datagram.Channel.SPEECH
                        || !heard.to().getAddress().isMulticastAddress()
                        || !List.of(sides).contains(listener)
                        || heard.priority() == CallType.EMERGENCY) return null;
                ByteBuffer packet = ByteBuffer.allocate(heard.payload().remaining())
                        .put(heard.payload())
                        .flip();
                return new Datagram(
                        heard.channel(),
                        heard.from(),
                        heard.to(),
                        packet.putInt(4, packet.getInt(4) + 16_000),
                        heard.priority() == CallType.BASIC ? CallType.IMMINENT_PERIL : CallType.EMERGENCY);
            }
        };
    }

    private static Scenario scenario(long seed, int gateways, double outages) {
        return new Scenario(
                seed,
                gateways + Side.OTHERS,
                1,
                0,
                0,
                10,
                0,
                0,
                Scenario.Oddities.USUAL,
                Scenario.Link.PLAIN,
                new Scenario.Sides(gateways, 0, 100, outages));
    }

    /** Tries seed after seed, so that a change in the users' luck does not fail the test. */
    private static void assertFinds(Invariant invariant, String message, int gateways, double outages, Defect defect) {
        List<String> found = new ArrayList<>();
        for (int seed = 1; seed <= 20; seed++) {
            Figures figures = new Figures();
            new Simulation(scenario(seed, gateways, outages), defect, figures, null).run();
            for (Violation violation : figures.violations()) {
                if (violation.invariant() == invariant && violation.what().contains(message)) return;
                found.add(violation.sentence());
            }
        }
        throw new AssertionError("no run broke " + invariant + " with '" + message + "', but " + found);
    }
}
