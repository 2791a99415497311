package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Entry;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RosterTest extends TeamDesk {
    private String rowsOf(byte[] content) throws Exception {
        return Roster.read(Files.write(folder.resolve("roster.csv"), content)).rows().stream()
                .map(row -> row.entries().stream().map(Entry::value).collect(Collectors.joining(" ")))
                .collect(Collectors.joining("; "))
                .replace("\"", "");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,groups\nr1,\"command,search\"\nr2,search\nr3,command",
                "Duty roster, spring;\r\n;\r\nNAME;Groups\r\nr1;command, search\r\n;\r\nr2;SEARCH\r\n\r\nr3;command\r\n",
                "sep=;\nGroup(s);Call sign;Phone\n\"command;search\";r1;1\n search ; r2\u00a0;2\ncommand;r3;3",
                "Radio\tGroup 1\tGroup 2\nr1\tcommand\tsearch\nr2\t\tsearch\nRadio\tGroup 1\tGroup 2\nr3\tcommand\t",
                "name, groups\nr1, \"command\nsearch\"\nr2, search\nr3, command",
                "name,groups\nr1,command search\nr2,search\nr3,command",
                "name,groups\nr1,command|search\nr2,search\nr3,command\n-----,\nTotal,3",
                "No.;Full name;Groups\n1;r1;command, search\n2;r2;search\n3;r3;command",
                "Nom,Groups\nr1,command,search\nr2,search\nr3,command",
                "r1,command,search\nr2,search\nr3,command"
            })
    void itReadsWhatSpreadsheetsSave(String sheet) throws Exception {
        for (byte[] content :
                List.of(sheet.getBytes(UTF_8), ("\ufeff" + sheet).getBytes(UTF_8), sheet.getBytes(UTF_16)))
            assertThat(rowsOf(content)).isEqualTo("r1 [command, search]; r2 [search]; r3 [command]");
    }

    @Test
    void aPersonsNameBecomesALabelAndTheTeamFileIsValid() throws Exception {
        Files.writeString(
                folder.resolve("r.csv"),
                "Name,Groups,Priority,Phone\n\"Zoë \"\"Z\"\" Lee\",Search North,12,5\nr2,,,\n");
        assertThat(ok("team new @t --from @r.csv --domain x.org"))
                .contains("\"Phone\" is passed over", "is the radio zoe-z-lee");
        assertThat(ok("team status @t"))
                .containsPattern("sip:zoe-z-lee@x.org +Zoë \"Z\" Lee +Search North")
                .contains("sip:r2@x.org");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name,groups/r1,a//R1,b    | 4: radio.name: "R1" is already on line 2
            name,groups/r1,a/,b       | 3: this row has no name
            name,groups/r1,"a/r2,b    | 2: a quote opens here
            name,address/r1,10.0.0.x  | 2: radio.address: "10.0.0.x" is not an IP address
            name,groups               | 1: it lists nobody
            Duty roster/r1,a          | 1: this may be a title or a member
            """)
    void anErrorIsNamedByItsLineAndNothingIsMade(String sheet, String error) throws Exception {
        Files.writeString(folder.resolve("r.csv"), sheet.replace('/', '\n'));
        assertThat(refused("team new @t --from @r.csv")).contains("r.csv:" + error);
        assertThat(folder.resolve("t")).doesNotExist();
    }

    @Test
    void anyTextGivesARosterOrAnError() throws Exception {
        Random random = new Random(15);
        List<String> words =
                List.of("name", "groups", "label", ",", ";", "\t", "\"", "\n", "\n", " ", "é", "r1", "sep=");
        for (int i = 0; i < 300; i++) {
            String sheet = random.ints(random.nextInt(25), 0, words.size())
                    .mapToObj(words::get)
                    .collect(Collectors.joining());
            Throwable thrown = catchThrowable(() -> rowsOf(sheet.getBytes(UTF_8)));
            if (thrown != null)
                assertThat(thrown).as(sheet).isInstanceOf(Failure.class).hasMessageContaining("roster.csv:");
        }
    }
}
