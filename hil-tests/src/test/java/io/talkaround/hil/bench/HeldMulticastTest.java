package io.talkaround.hil.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whole radios with default timers, behind an access point that holds multicast for three beacons. */
class HeldMulticastTest extends DeskTest {
    @Test
    void aPressDuringABurstIsQueuedAndNoWordOfItIsLost() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        // The relay rewrites the group's address inside an announcement, so both must be equally long.
        LoopbackNet far = new LoopbackNet(desk.net.a(), desk.net.b() == 1 ? 2 : desk.net.b() ^ 1);
        Relay.Link clean = new Relay.Link("clean", 0, 0);
        try (Relay there = new Relay(desk.net, far, clean);
                Relay back = new Relay(far, desk.net, clean)) {
            there.holdUntilBeacons(307);
            back.holdUntilBeacons(307);
            RadioProcess ann = desk.radio("ann", 1, "", "--mic", "said.wav");
            desk.file("bob.toml", far.codeplug("bob", 2));
            RadioProcess bob = desk.start(List.of(), "bob", "--speaker", "bob.wav");
            bob.await("ready");

            ann.send("ptt down");
            ann.await("floor-granted");
            Thread.sleep(1500);
            Desk.until("bob knows the link", () -> Long.parseLong(bob.status().text("link-hold-ms")) > 200);
            bob.send("ptt down");
            bob.await("floor-queued");
            Thread.sleep(MarkedSpeech.LENGTH_MS - 1500);
            assertThat(bob.events())
                    .extracting(RadioEvent::name)
                    .doesNotContain("floor-granted")
                    .containsOnlyOnce("floor-queued");
            ann.send("ptt up");
            bob.await("floor-granted");
            ann.await("floor-taken");
            Thread.sleep(1000);

            assertThat(List.of(ann.stop(), bob.stop())).containsOnly(0);
            assertThat(ann.events()).extracting(RadioEvent::name).doesNotContain("two-talkers", "floor-revoked");
            MarkedSpeech.assertHeardIn(desk, "bob.wav");
        }
    }

    /** All of it waits in the sockets at once, and call control is read first. */
    @Test
    void theEndOfABroadcastDoesNotOvertakeItsLastWords() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "");
        RadioProcess bob = desk.radio("bob", 2, "");
        ann.send("call broadcast fire");
        bob.await("floor-taken");

        desk.shell("kill -STOP " + bob.process().pid());
        Thread.sleep(300);
        ann.send("ptt up");
        ann.await("call-ended");
        desk.shell("kill -CONT " + bob.process().pid());

        bob.await("call-ended");
        assertThat(bob.status().number("counters", "discarded-speech")).isZero();
    }
}
