package io.talkaround.firmware.keys.ring;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyRingTest {
    private static final String ANN = "sip:ann@example.org";
    private static final long NOW = 1_800_000_000;
    private static final LabDomain LAB = LabDomain.create();
    private static final HeldKeys ISSUED = LAB.identity(ANN, NOW, NOW);

    private final Worker worker = new Worker();
    private final Thread thread = new Thread(worker);
    private final List<Object> answers = new ArrayList<>();
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private EventLoop loop;
    private KeyRing ring;

    @TempDir
    Path state;

    @BeforeEach
    void boot() throws Exception {
        loop = new EventLoop();
        ring = new KeyRing(McpttId.of(ANN), new StateDirectory(state), worker, loop, () -> NOW, faults::add);
        thread.start();
        ring.install(ISSUED.domain(), ISSUED.identities(), outcome());
        assertThat(answer()).isEqualTo(ISSUED);
    }

    @AfterEach
    void stop() throws Exception {
        worker.shutdown();
        thread.join();
        loop.close();
        assertThat(faults).isEmpty();
    }

    private <T> Outcome<T> outcome() {
        return Outcome.of(answers::add, answers::add);
    }

    private Object answer() throws IOException {
        while (answers.isEmpty()) {
            loop.await(Long.MAX_VALUE);
            loop.dispatch();
        }
        return answers.remove(0);
    }

    @Test
    void aKeySetOfAnotherDomainIsNotKept() throws IOException {
        ring.install(ISSUED.domain(), LabDomain.create().identity(ANN, NOW, NOW).identities(), outcome());
        assertThat(answer()).asString().contains("not issued under");
        assertThat(ring.held()).isEqualTo(ISSUED);
    }

    @Test
    void ofAFloodOfOneMessageOneCopyOpens() throws IOException {
        TrafficKey pck = ring.newKey(Purpose.PCK);
        ring.seal(pck, ANN, outcome());
        Octets message = (Octets) answer();
        for (int i = 0; i < 20; i++) ring.open(message, Purpose.PCK, ANN, outcome());
        List<Object> all = new ArrayList<>();
        while (all.size() < 20) all.add(answer());
        assertThat(all)
                .filteredOn(IMessage.Opened.class::isInstance)
                .extracting(opened -> ((IMessage.Opened) opened).key().secret())
                .containsExactly(pck.secret());
        assertThat(all).filteredOn(why -> why.toString().contains("replay")).hasSize(8);
        assertThat(all).filteredOn(why -> why.toString().contains("too many")).hasSize(11);
    }

    @Test
    void aWipeLeavesNoFileAndOvertakesWorkInProgress() throws IOException {
        McpttId fire = McpttId.of("sip:fire@example.org");
        ring.addGroupKey(fire, LAB.groupKey(fire));
        ring.setAccessToken("token");
        ring.setServerKey(ring.newKey(Purpose.CSK));
        ring.install(ISSUED.domain(), ISSUED.identities(), outcome());
        ring.wipe(() -> answers.add("erased"));
        assertThat(List.of(answer(), answer())).containsExactly("The keys have been wiped.", "erased");
        assertThat(ring.held()).isEqualTo(HeldKeys.NONE);
        assertThat(ring.accessToken()).isNull();
        assertThat(ring.serverKey()).isNull();
        assertThat(state.toFile().list()).containsExactly("lock");
    }
}
