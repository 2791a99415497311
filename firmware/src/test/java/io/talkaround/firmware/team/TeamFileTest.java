package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugWriter;
import java.net.Inet6Address;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TeamFileTest extends TeamDesk {
    @Test
    void aCodeplugIsProtectedAndLabelledAndItsGroupsStayAsOthersComeAndGo() throws Exception {
        Codeplug r2 = codeplugOf(read(FILE), "r2");
        assertThat(r2.profile().user().id()).hasToString("sip:r2@sar.example.org");
        assertThat(r2.profile().groups())
                .singleElement()
                .matches(group -> group.name().equals("search") && group.srtp());
        assertThat(CodeplugWriter.toToml(r2))
                .contains("label = \"Team leader\"", "[presence]\nevery = \"30s\"")
                .doesNotContain("protection = \"none\"");
        Codeplug later =
                codeplugOf(read(FILE.replace("name = \"command\"", "name = \"a\"\n[[group]]\nname = \"Zoë's\"")), "r2");
        assertThat(later.profile().groups()).isEqualTo(r2.profile().groups());
    }

    @Test
    void aGroupIsTheSameHoweverItsNameWasTyped() throws Exception {
        assertThat(read(FILE.replace("command", "ZOE\u0308\u00a0team "))
                        .groups()
                        .get(0)
                        .id())
                .isEqualTo(read(FILE.replace("command", "Zoë team"))
                        .groups()
                        .get(0)
                        .id());
    }

    @Test
    void otherTablesPassThroughAndARadiosOwnWin() throws Exception {
        Files.writeString(folder.resolve("own.toml"), "format = 1\n", UTF_16);
        Team team = read(
                FILE.replace("name = \"search\"", "name = \"search\"\nProtection = \"None\"\nallow.broadcast = false")
                        + """
                board = "own.toml"
                interface = "bat0"
                address = "2001:db8::3"
                network.password = "r3's \\"own\\""

                [network]
                server = "sip.example.org"
                psi = "sip:mcptt@example.org"
                password = "usual"
                """);
        Codeplug r3 = codeplugOf(team, "r3");
        assertThat(r3.network().account().password()).isEqualTo("r3's \"own\"");
        assertThat(codeplugOf(team, "r2").network().account().password()).isEqualTo("usual");
        assertThat(r3.interfaceName()).isEqualTo("bat0");
        assertThat(r3.profile().groups().get(0).media().address()).isInstanceOf(Inet6Address.class);
        assertThat(team.member("r3").keyedGroups()).isEmpty();
        assertThat(team.member("R3").board().text()).isEqualTo("format = 1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name = "r3"          | name = "R1"                    | 21: radio.name: "R1" is already on line 13
            name = "r3"          | name = "Ann Lee"               | 21: radio.name: "Ann Lee" cannot stand in an ID
            name = "search"      | name = "Command"               | 10: group.name: "Command" is already on line 7
            groups = ["search"]  | groups = ["serch"]             | 18: radio.groups: there is no group "serch". Did you mean search?
            groups = ["search"]  | groups = []                    | 18: radio.groups: a radio needs a group
            groups = ["search"]  | address = "10.0.0.1"           | 22: radio.address: "10.0.0.1" is already on line 18
            label = "Team leader"| lable = "x"                    | 14: radio.lable: unknown key. Did you mean label?
            label = "Team leader"| user.id = "sip:boss@x"         | 14: radio.user: a member's ID is
            label = "Team leader"| sim.pin = "12"                 | 14: sim.pin: has to be 4 to 8 digits
            label = "Team leader"| [timers]\\nT201 = 40           | 15: timers.T201: 40 has no unit
            label = "Team leader"| [timer]                        | 14: timer: unknown key. Did you mean timers?
            name = "command"     | name = "command"\\nqueing = true | 8: group.queing: unknown key. Did you mean queueing?
            "pi-zero-wifi"       | "pi-zero-wif"                  | 4: board: there is no board "pi-zero-wif". Did you mean pi-zero-wifi?
            "wlan0"              | "10.0.0.1"                     | 3: direct.interface: "10.0.0.1" is an address
            "sar.example.org"    | "sip:sar"                      | 2: domain: "sip:sar" is not a domain
            format = 1           | format = 2                     | 1: format: this file is in a newer format
            """)
    void anErrorIsNamedOnceByItsLine(String good, String bad, String error) {
        assertThatThrownBy(() -> read(FILE.replace(good, bad.replace("\\n", "\n"))))
                .message()
                .containsOnlyOnce("team.toml:" + error);
    }

    @Test
    void twoNewTeamsShareNoIdAndSoNoGroup() throws Exception {
        ok("team new @one");
        ok("team new @other");
        assertThat(new TeamFolder(folder.resolve("one")).team().groups().get(0).id())
                .isNotEqualTo(new TeamFolder(folder.resolve("other"))
                        .team()
                        .groups()
                        .get(0)
                        .id());
    }

    @Test
    void aTeamThatNoBundleCouldHoldIsRefusedBeforeAnybodyIsEnrolled() {
        StringBuilder file = new StringBuilder(FILE.substring(0, FILE.indexOf("[[")));
        for (int i = 0; i < 200; i++) file.append("[[group]]\nname = 'g" + i + "'\n");
        for (int i = 0; i < 200; i++) file.append("[[radio]]\nname = 'r" + i + "'\n");
        assertThatThrownBy(() -> read(file.toString()))
                .message()
                .containsOnlyOnce("team.toml:")
                .contains(":567: ", "more than 16000 members");
    }

    @Test
    void aTeamWithMoreMembershipsThanACodeplugHoldsKeepsEveryLabelAndPriority() throws Exception {
        StringBuilder file = new StringBuilder(FILE.substring(0, FILE.indexOf("[[")));
        for (int i = 0; i < 30; i++) file.append("[[group]]\nname = 'g" + i + "'\n");
        for (int i = 0; i < 70; i++) file.append("[[radio]]\nname = 'r%d'\nlabel = 'L%d'\n".formatted(i, i));
        Codeplug codeplug = codeplugOf(read(file + "priority = 9"), "r0");
        assertThat(codeplug.labels().users()).hasSize(70);
        assertThat(codeplug.profile().groups())
                .hasSize(30)
                .allMatch(group -> group.members().stream().anyMatch(member -> member.priority() == 9));
    }
}
