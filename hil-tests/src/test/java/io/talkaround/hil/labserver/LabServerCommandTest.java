package io.talkaround.hil.labserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.Launcher;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabServerCommandTest extends DeskTest {
    @Test
    void itListensOnLoopbackAndNamesAPortThatIsTaken() throws Exception {
        Process server = new ProcessBuilder(Launcher.talkaround(List.of("lab-server", "--port", "0"))).start();
        try {
            String line = server.inputReader(UTF_8)
                    .lines()
                    .filter(each -> each.startsWith("server"))
                    .findFirst()
                    .orElseThrow();
            assertThat(line).startsWith("server = \"127.0.0.1:");
            Desk.Outcome second = desk.talkaround("lab-server", "--port", line.replaceAll(".*:|\"", ""));
            assertThat(second.status()).isEqualTo(1);
            assertThat(second.err()).contains("--port").hasLineCount(1);
        } finally {
            server.destroyForcibly();
        }
    }
}
