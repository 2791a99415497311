package io.talkaround.firmware.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredIndicesTest {
    private final Random random = new Random(3);

    @TempDir
    Path folder;

    private final List<String> faults = new ArrayList<>();

    private StoredIndices start(Disk disk) {
        StoredIndices indices = new StoredIndices(
                disk,
                job -> {
                    job.run();
                    return true;
                },
                random,
                faults::add);
        indices.reserve();
        return indices;
    }

    @Test
    void noNumberComesAgainHoweverManyWereUsed() throws Exception {
        Disk disk = new StateDirectory(folder);
        int last = 0;
        for (int used : new int[] {0, 1, StoredIndices.RESERVED / 2 - 2, 3 * StoredIndices.RESERVED, 0}) {
            StoredIndices indices = start(disk);
            int first = indices.fresh();
            assertThat(first).isGreaterThan(last);
            for (last = first; last < first + used; ) indices.onUsed(++last);
        }
        assertThat(faults).isEmpty();
    }

    @Test
    void theOlderCopyOfADamagedFileRepeatsNothing() throws Exception {
        Disk disk = new StateDirectory(folder);
        start(disk);
        int last = start(disk).fresh();
        Files.writeString(folder.resolve("indices"), "worn out");
        assertThat(start(disk).fresh()).isGreaterThan(last + StoredIndices.RESERVED);
        assertThat(faults).singleElement().asString().contains("damaged");
    }

    @Test
    void aRecordThatCannotBeAdvancedIsNotStartedFromTwice() throws Exception {
        Disk disk = new StateDirectory(folder);
        start(disk);
        Files.createDirectories(folder.resolve("indices.new/in-the-way"));
        int first = start(disk).fresh();
        assertThat(Math.abs(first - start(disk).fresh())).isGreaterThan(StoredIndices.RESERVED);
        assertThat(faults).hasSize(2).allMatch(fault -> fault.contains("cannot be stored"));
    }
}
