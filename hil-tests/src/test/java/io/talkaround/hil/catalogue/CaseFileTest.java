package io.talkaround.hil.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.Desk;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.rig.Rig;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A user's case is read and checked before anything runs. */
public class CaseFileTest {
    private final Catalogue catalogue = new Catalogue(Rig.loopback());

    @TempDir
    Path directory;

    /** The example of the manual. */
    public static String example() throws IOException {
        String manual = Files.readString(Desk.CHECKOUT.resolve("docs/hil.md"));
        int start = manual.indexOf("== title");
        return manual.substring(start, manual.indexOf("```", start));
    }

    @ParameterizedTest
    @EnumSource
    void aCopyOfEachCaseOfTheCatalogueHasNoError(Protection protection) throws Exception {
        for (String name : Catalogue.REAL_TIME) {
            Path copy = Files.writeString(directory.resolve(name + ".txt"), CaseText.resource(name + ".txt"));

            assertThat(new Catalogue(Rig.loopback(), protection, protection)
                            .read(copy)
                            .name())
                    .isEqualTo(name);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '!', quoteCharacter = '`', textBlock = """
            == title                ! title                       ! 1  ! this is in no section
            == contents             ! == content                  ! 18 ! Did you mean contents?
            == codeplug             ! == codeplug if tls          ! 4  ! no protection "tls"
            == title                ! == bearer                   ! 2  ! no bearer "A radio
            "10s"                   ! 10                          ! 6  ! timers.TFG1: 10 has no unit
            TFG1                    ! TGF1                        ! 6  ! Did you mean TFG1
            "10s"                   ! "10s                        ! 6  ! TFG1
            [timers]                ! queueing = 7\\n[timers]     ! 5  ! group.queueing
            | user  |               ! | user                      ! 12 ! has 7 cells
            | user  |               ! | usr |                     ! 12 ! Did you mean user?
            | on                    ! | up                        ! 11 ! on or off
            | power | on            ! | none | on                 ! 12 ! the device is off here
            | user  | call group    ! | speaker | call            ! 12 ! only after
            | user  | call group    ! | quiet | 5                 ! 12 ! is not a time
            | user  | call group    ! | silent | since 3          ! 12 ! an earlier step
            2    |    |             ! 1 | |                       ! 12 ! a step "1" already
            2    |    |             ! 2 | 4 |                     ! 12 ! no test purpose "4"
            == title                ! == purposes\\n1 | x\\n== title ! 2 ! could never pass
            CALL PROBE              ! CALL PROB                   ! 13 ! Did you mean GROUP CALL PROBE?
            GROUP CALL PROBE        ! INVITE                      ! 13 ! no off-network message "INVITE"
            | probe    |            ! | prob |                    ! 13 ! Did you mean probe?
            within TFG3             ! within T201                 ! 14 ! not a timer that the case sets
            within TFG3             ! TFG3                        ! 14 ! sends at once
            user=$B                 ! user = $B                   ! 15 ! member=value
            user=$B                 ! user=$Bob                   ! 15 ! no name "$Bob"
            control = S3            ! control S3                  ! 16 ! machine = state
            Group = $group          ! Grup = absent               ! 19 ! Did you mean Group?
            Group = $group          ! Group =                     ! 19 ! element = value
            Group = $group          ! probe                       ! 19 ! derives from itself
            answer | announce       ! probe | announce            ! 20 ! line 19 has a table of this name
            announce;               ! Call type = 1;              ! 14 ! has no Call identifier
            Confirm mode = absent   ! Call type = emergency       ! 20 ! a number from 0 to 255
            Confirm mode = absent   ! Call identifier = 65536     ! 20 ! a number from 0 to 65535
            Confirm mode = absent   ! Call type = 1 or 3          ! 20 ! Give one value
            Confirm mode = absent   ! Confirm mode = no           ! 20 ! present or absent
            """)
    void anErrorIsNamedByItsLine(String right, String wrong, int line, String message) throws Exception {
        assertThat(example()).contains(right);
        Path file =
                Files.writeString(directory.resolve("late.txt"), example().replace(right, wrong.replace("\\n", "\n")));

        assertThatThrownBy(() -> catalogue.read(file)).isInstanceOfSatisfying(Failure.class, failure -> {
            assertThat(failure.exitStatus()).isEqualTo(2);
            assertThat(failure.getMessage().lines())
                    .anySatisfy(error -> assertThat(error)
                            .startsWith(file + ":" + line + ": ")
                            .contains(message));
        });
    }

    @Test
    void aFileWithNoStepsIsNoCase() throws Exception {
        Path file = Files.writeString(directory.resolve("empty.txt"), "== bearer\nnetwork\n");

        assertThatThrownBy(() -> catalogue.read(file)).hasMessageContaining("empty.txt:1: the file has no rows");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false"})
    void aFileSavedOnWindowsReadsLikeACleanOne(Charset charset, boolean marked) throws Exception {
        String text = (marked ? "\uFEFF" : "")
                + example().replace("A radio", "Zoë's radio").replace("\n", "\r\n");
        Path file = directory.resolve("late.txt");

        Case read = catalogue.read(Files.writeString(file, text, charset));

        assertThat(read.title()).isEqualTo("Zoë's radio joins a call that it finds by probing");
        Files.writeString(file, text.replace("| user ", "| usr "), charset);
        assertThatThrownBy(() -> catalogue.read(file)).hasMessageStartingWith(file + ":12: ");
    }
}
