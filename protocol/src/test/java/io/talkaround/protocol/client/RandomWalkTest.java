package io.talkaround.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.networkbench.NetworkBench;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Commands, server messages and losses in any order. The fake server checks its own contract all along. */
class RandomWalkTest {
    static final List<String> INPUTS = List.of(("""
            press;press;press;release;release;speaks;speaks;call;private;broadcast;emergency;peril;downgrade;downgrade;\
            alert;cancel alert;accept;reject;hang up;hang up;fire;medic;position;leave queue;link up;link down;lost;\
            registered;200;200;200 granted;200 granted;200 implicit;200 no-floor;200 bad-sdp;403;503;180;BYE;refresh;\
            INVITE;INVITE medic emergency=true alert=true;INVITE private manual;INVITE broadcast=true;NOTIFY;\
            NOTIFY fire medic;re-INVITE;re-INVITE no-floor;re-INVITE emergency=true;re-INVITE emergency=false;\
            MESSAGE alert=true;MESSAGE alert=false;MESSAGE alert=false of-A;B alerts directly;C calls directly;\
            C talks directly;C talks directly;C stops directly;C calls privately;C broadcasts directly;Granted;Granted ack G;\
            Taken B;Taken C I;Taken B G;Idle;Idle G;Deny 1;Revoke 4;Position 1;Released A;Released B;Cancelled;\
            RTP B;RTP C;20 ms;1000 ms;11000 ms;""" + NetworkBench.SERVED).split(";", -1));

    private static final List<String> WITH_A_DISPATCHER = Stream.concat(
                    INPUTS.stream(),
                    Stream.of(
                            "NOTIFY medic remotely",
                            "NOTIFY -medic fire police",
                            "COMMAND -fire",
                            "COMMAND +fire -medic",
                            "404 117",
                            "404 118",
                            "0 ms"))
            .toList();

    @Test
    void nothingIsLeftHeldOpenOrPending() {
        Set<String> reached = new HashSet<>();
        for (int seed = 0; seed < 600; seed++) {
            List<String> walk = new ArrayList<>();
            try {
                walk(seed, walk, reached);
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("seed " + seed + ": " + failure.getMessage() + " after " + walk, failure);
            }
        }
        assertThat(reached).contains("NP", "PR", "HP", "PL", "Q", "MEG3", "MEG4", "MIG3", "MEA4", "MEPP2");
    }

    private static void walk(int seed, List<String> walk, Set<String> reached) {
        Random random = new Random(seed);
        NetworkBench bench = seed % 3 == 0
                ? NetworkBench.pinned()
                : seed % 3 == 1 ? NetworkBench.inService() : NetworkBench.keepingItsQueuePlace();
        if (seed >= 400)
            bench = NetworkBench.withGroups(
                            GroupType.CHAT, List.of(GroupType.values()).get(seed % 3), seed % 2 == 0)
                    .after(NetworkBench.SERVED);
        List<String> inputs = seed < 400 ? INPUTS : WITH_A_DISPATCHER;
        boolean toldOfOwnAlert = false;
        for (int step = 0; step < 100; step++) {
            String input = inputs.get(random.nextInt(inputs.size()));
            walk.add(input);
            bench.give(input);
            List<String> state = List.of(bench.state().split(" ", -1));
            reached.addAll(state);
            for (String told : bench.user) {
                if (told.matches("alert (cancelled )?A")) toldOfOwnAlert = told.equals("alert A");
            }
            bench.user.clear();
            assertThat(toldOfOwnAlert)
                    .as("the user knows of the alert")
                    .isEqualTo(!bench.radio.ownAlerts().isEmpty());
            boolean talks = bench.parts.speech().path() != null;
            assertThat(Collections.frequency(state, "HP") + Collections.frequency(state, "PR"))
                    .as("floors held or asked for")
                    .isLessThanOrEqualTo(talks ? 1 : 0);
            assertThat(bench.microphoneOpen && !bench.parts.speech().isHeld())
                    .as("open without PTT")
                    .isFalse();
            View view = bench.radio.view();
            if (bench.microphoneOpen)
                assertThat(view.foremost())
                        .as("the call shown while the microphone is open")
                        .matches(call -> call.path().wantsToTalk());
            assertThat(view.calls())
                    .as("private calls")
                    .filteredOn(call -> call.path().kind() == CallKind.PRIVATE)
                    .hasSizeLessThan(2);
            assertThat(bench.server.ports).as("ports and dialogs").hasSize(bench.server.dialogs());
            if (bench.parts.modes().up(Via.NETWORK) == null)
                assertThat(bench.server.ports).as("calls without service").isEmpty();
        }
        // PTT may be jammed now. The server answers SIP, and no floor message.
        bench.give("200, ".repeat(30) + "speaks, 1000 ms, 200, ".repeat(120) + "200");
        assertThat(bench.state()).doesNotContainPattern("HP|PR|PL|SS|mic|M[EI]G[34]|GC2");
    }
}
