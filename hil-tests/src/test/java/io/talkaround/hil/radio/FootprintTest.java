package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.Footprint;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.McpttId;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FootprintTest extends DeskTest {
    @ParameterizedTest
    @CsvSource({"none", "srtp"})
    void aLongBurstAllocatesNothingStartsNoThreadAndFitsIn64MiB(String protection) throws Exception {
        LabDomain lab = LabDomain.create();
        for (String user : List.of("ann", "bob"))
            lab.keyRadio(
                    desk.folder.resolve(user),
                    McpttId.of(LoopbackNet.idOf(user)),
                    List.of(McpttId.of(LoopbackNet.idOf("fire"))));
        String group = "protection = '" + protection + "'\n";
        desk.shell("espeak-ng -w words.wav 'Water on the fire, second floor.'; sox words.wav said.wav repeat 30");
        RadioProcess ann = desk.radio(
                "ann", 1, group + "[timers]\nT206 = '1h'\nTFG2 = '65s'", "--state", "ann", "--mic", "said.wav");
        RadioProcess bob = desk.radio("bob", 2, group, "--state", "bob", "--speaker", "bob.wav");
        Footprint talking = new Footprint(desk, ann);
        Footprint listening = new Footprint(desk, bob);
        ann.send("ptt down");
        bob.await("floor-taken");
        Footprint.assertSteady(talking, listening);
        assertThat(List.of(residentKib(ann), residentKib(bob))).allMatch(kib -> kib <= 64 * 1024);
        assertThat(desk.shell("ss -HOuanmp src " + desk.net.multicast() + ":" + LoopbackNet.SPEECH_PORT + " | grep pid="
                        + ann.process().pid() + ","))
                .as("the kernel has dropped the talker's copies of its own speech")
                .containsPattern(",d[1-9]\\d+\\)");
    }

    private long residentKib(RadioProcess radio) throws Exception {
        return Long.parseLong(
                desk.shell("awk '/VmRSS/ {print $2}' /proc/" + radio.process().pid() + "/status")
                        .strip());
    }
}
