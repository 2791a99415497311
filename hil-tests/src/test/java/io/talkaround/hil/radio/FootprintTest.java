package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.DeskTest;
import io.talkaround.hil.Footprint;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import org.junit.jupiter.api.Test;

class FootprintTest extends DeskTest {
    @Test
    void aLongBurstAllocatesNothingStartsNoThreadAndFitsIn64MiB() throws Exception {
        desk.shell("espeak-ng -w words.wav 'Water on the fire, second floor.'; sox words.wav said.wav repeat 30");
        RadioProcess ann = desk.radio("ann", 1, "[timers]\nT206 = '1h'\nTFG2 = '65s'", "--mic", "said.wav");
        RadioProcess bob = desk.radio("bob", 2, "", "--speaker", "bob.wav");
        Footprint talking = new Footprint(desk, ann);
        Footprint listening = new Footprint(desk, bob);
        ann.send("ptt down");
        bob.await("floor-taken");
        Footprint.assertSteady(talking, listening);
        assertThat(List.of(residentKib(ann), residentKib(bob))).allMatch(kib -> kib <= 64 * 1024);
    }

    private long residentKib(RadioProcess radio) throws Exception {
        return Long.parseLong(
                desk.shell("awk '/VmRSS/ {print $2}' /proc/" + radio.process().pid() + "/status")
                        .strip());
    }
}
