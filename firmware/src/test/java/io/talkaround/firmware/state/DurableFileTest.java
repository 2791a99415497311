package io.talkaround.firmware.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DurableFileTest {
    private final FailingDisk disk = new FailingDisk();
    private final DurableFile file = new DurableFile(disk, "alerts", 1);
    private final List<String> faults = new ArrayList<>();

    @Test
    void powerCutsAtEveryStepAndInAnySuccessionLeaveTheOldOrTheNew() throws IOException {
        Random random = new Random(21);
        List<String> stored = List.of();
        int cuts = 0;
        for (int round = 0; round < 5000; round++) {
            List<String> next = List.of("sip:group" + round + "@x.org", "second line");
            List<List<String>> allowed = List.of(next);
            disk.cutPowerAfter(random.nextInt(8));
            try {
                file.save(next);
            } catch (FailingDisk.PowerCut cut) {
                allowed = List.of(stored, next);
                cuts++;
            }
            disk.restart(random);
            stored = file.load(faults::add);
            assertThat(allowed).as("round %d", round).contains(stored);
        }
        assertThat(cuts).isGreaterThan(2000);
        assertThat(faults).isEmpty();
    }

    @Test
    void theCopyBeforeStandsInForADamagedOne() throws IOException {
        file.save(List.of("old"));
        file.save(List.of("new"));
        disk.write(
                "alerts",
                new String(disk.read("alerts").orElseThrow(), UTF_8)
                        .replace("new", "now")
                        .getBytes(UTF_8));

        assertThat(file.load(faults::add)).containsExactly("old");
        assertThat(faults).singleElement().asString().contains("damaged");
    }

    @Test
    void formatOneIsRead() throws IOException {
        // The checksum is that of Python's zlib.crc32.
        disk.write("alerts", "talkaround alerts 1\nsip:fire@example.org\ncrc32 1c3e6b68\n".getBytes(UTF_8));

        assertThat(file.load(faults::add)).containsExactly("sip:fire@example.org");
    }

    @Test
    void aLaterFormatIsNeitherMisreadNorOverwritten() throws IOException {
        DurableFile later = new DurableFile(disk, "alerts", 2);
        later.save(List.of("future"));

        assertThatThrownBy(() -> file.load(faults::add)).hasMessageContaining("format 2");
        assertThatThrownBy(() -> file.save(List.of())).hasMessageContaining("format 2");
        assertThat(later.load(faults::add)).containsExactly("future");
    }
}
