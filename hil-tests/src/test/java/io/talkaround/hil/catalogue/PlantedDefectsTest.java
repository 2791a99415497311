package io.talkaround.hil.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.rig.Site;
import io.talkaround.hil.steptable.StepRunner;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Case 7.1.1 notices a defect. A script around the real firmware plants it. */
class PlantedDefectsTest {
    /** For the defects that no timer shows. */
    private static final Duration LENIENT = Duration.ofMillis(750);

    private static final String FIND_FILES = """
            for word; do case $word in *.toml) codeplug=$word;; */mic.wav) mic=$word;; esac; done
            """;

    @TempDir
    Path directory;

    /** As many probes go out as with 40 ms and 150 ms, so only their times tell. */
    @Test
    void slowProbeTimersFail() throws Exception {
        Step step = firstFailure(null, """
                sed -i 's/^TFG3 = .*/TFG3 = "200ms"/; s/^TFG1 = .*/TFG1 = "700ms"/' "$codeplug"
                exec "$@"
                """);

        assertThat(step.number()).as("%s", step).isEqualTo("5");
        assumeFalse(step.came().startsWith("The machine is too busy"), step.came());
        assertThat(step.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(step.toString()).containsSubsequence("after 40 ms (TFG3)", "too late");
    }

    @Test
    void aRadioThatSendsNoWordsFails() throws Exception {
        Step step = firstFailure(LENIENT, """
                sox -D "$mic" "$mic.wav" vol 0 && mv "$mic.wav" "$mic"
                exec "$@"
                """);

        assertThat(step.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(step.toString()).startsWith("step 13 ").contains("expected the words");
    }

    /** When the user lets go at step 20, frames of AMR-WB keep coming. They go to SS-UE1 alone, or the radio would hear a twin. */
    @Test
    void speechAfterTheFloorIsGivenUpFails() throws Exception {
        Step step = firstFailure(LENIENT, """
                peer=$(grep ^members "$codeplug" | cut -d '"' -f 4)
                talk() {
                  while [ -e "$codeplug" ]; do
                    printf '\\200\\141\\0\\0\\0\\0\\0\\0\\200\\377\\0\\1\\360\\100%16s'; sleep 0.02
                  done | socat -u -b 30 - "UDP-SENDTO:$peer:20010"
                }
                while read -r command; do
                  printf '%s\\n' "$command"
                  if [ "$command" = 'ptt up' ] && [ $((releases += 1)) = 2 ]; then (exec >/dev/null 2>&1; talk) & fi
                done | "$@"
                """);

        assertThat(step.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(step.toString()).contains("expected no speech since the message of step 21", "packets of RTP");
    }

    private Step firstFailure(@Nullable Duration tolerance, String script) throws Exception {
        try (Desk desk = new Desk(directory)) {
            List<String> firmware = Launcher.talkaround(List.of());
            List<String> planted = new ArrayList<>(
                    List.of("sh", desk.file("device.sh", FIND_FILES + script).toString()));
            planted.addAll(firmware);
            Site site = new Site(
                    new Board("the device", List.of(), planted, "lo", desk.net.host(1)),
                    new Board("SS-UE1", List.of(), firmware, "lo", desk.net.host(2)),
                    desk.net.multicast(),
                    () -> {});
            CaseText text = new CaseText("7.1.1.txt", CaseText.resource("7.1.1.txt"), Protection.NONE, Protection.NONE);
            Result result =
                    StepRunner.run(text.table(), () -> text.bench(new Rig("", tolerance, () -> site)), retry -> {});
            return result.firstFailure().orElseThrow();
        }
    }
}
