package io.talkaround.hil.realtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LoadTest {
    /** Four programs share one processor, so each waits for three quarters of the time, or longer. */
    @Test
    void aProcessThatWaitsForTheProcessorIsHeldUp() throws Exception {
        List<Process> rivals = new ArrayList<>();
        try (Load load = new Load()) {
            for (int i = 0; i < 4; i++) {
                rivals.add(new ProcessBuilder(
                                "sh",
                                "-c",
                                "exec taskset -c $(taskset -cp $$ | grep -o '[0-9]*$') sh -c 'echo; while :; do :; done'")
                        .start());
                assertThat(rivals.get(i).getInputStream().read()).isEqualTo('\n');
            }
            load.start();
            load.watchDevice(rivals.get(0));
            load.reset();
            Thread.sleep(400);

            assertThat(load.ofTheDeviceNs()).isGreaterThan(150_000_000);
        } finally {
            rivals.forEach(Process::destroyForcibly);
        }
    }
}
