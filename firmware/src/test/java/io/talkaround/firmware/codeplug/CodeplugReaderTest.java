package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeplugReaderTest {
    static final String PLAIN = """
            format = 1
            [user]
            id = "sip:ann@example.org"
            [direct]
            interface = "lo"
            [[group]]
            name = "fire"
            id = "sip:fire@example.org"
            multicast = "239.255.10.1"
            speech-port = 40000
            floor-port = 40002
            members = [{ id = "sip:bob@example.org", address = "127.0.0.3" }]
            [[group]]
            name = "medic"
            id = "sip:medic@example.org"
            multicast = "239.255.10.2"
            speech-port = 40000
            floor-port = 40004
            """;

    private static final String NO_DEFAULTS = """
            format = 1
            [user]
            id = "sip:ann@example.org"
            priority = 7
            label = "Zugführerin"
            prompts = true
            organization = 'Feuerwehr "Süd" \\ 1'
            ask-before = ["Private", "group"]
            [allow]
            alert-cancel = false
            [direct]
            interface = "wwan0"
            address = "2001:db8::2"
            ssrc = 0x80FF0001
            priority-levels = 12
            [[group]]
            name = "Zug #1"
            label = "Erster Zug"
            id = "sip:fire@example.org"
            multicast = "ff15::1"
            speech-port = 5000
            floor-port = 5002
            queueing = true
            queue-size = 24
            confirm = false
            others-priority = 3
            protection = "NONE"
            allow = { broadcast = false, alert = false }
            members = [{ id = "sip:bob@example.org", priority = 12, address = "2001:db8::3" }, { id = "tel:+15550100", label = 'Dispatch "2"' }]
            [private]
            speech-port = 8812
            floor-port = 8810
            commencement = "manual"
            queueing = true
            hide-failure-cause = true
            [speech]
            mode = 8
            payload-type = 127
            octet-align = true
            frames-per-packet = 12
            gain-control = false
            noise-suppression = false
            [timers]
            t201 = "1.5s"
            TFG2 = "65535ms"
            C205 = 255
            """;

    private static Codeplug read(String text) throws IOException, Failure {
        Path file = Files.createTempFile("codeplug", ".toml");
        try {
            return CodeplugReader.read(Files.writeString(file, text));
        } finally {
            Files.delete(file);
        }
    }

    private static List<String> errors(String text) {
        Failure failure = catchThrowableOfType(Failure.class, () -> read(text));
        assertThat(failure).isNotNull();
        assertThat(failure.exitStatus()).isEqualTo(2);
        return failure.getMessage().lines().toList();
    }

    private static InetAddress ip(String text) {
        return IpLiteral.parse(text).orElseThrow();
    }

    @Test
    void whatIsLeftOutHasItsDefault() throws Exception {
        Codeplug plain = read(PLAIN);
        Profile profile = plain.profile();
        assertThat(plain)
                .isEqualTo(new Codeplug(
                        profile, "lo", null, null, true, true, null, null, Labels.NONE, null, Welfare.NONE, List.of()));
        User user = new User(
                McpttId.of("sip:ann@example.org"), 0, "example.org", EnumSet.allOf(Permission.class), Set.of());
        assertThat(profile)
                .isEqualTo(new Profile(
                        user, profile.groups(), 255, PrivateCalls.DEFAULTS, Speech.DEFAULTS, Timing.DEFAULTS));
        MediaAddress media = new MediaAddress(ip("239.255.10.2"), 40000, 40004);
        assertThat(profile.groups().get(1))
                .isEqualTo(new Group(
                        "medic",
                        McpttId.of("sip:medic@example.org"),
                        media,
                        false,
                        8,
                        true,
                        List.of(),
                        0,
                        Permission.ofGroups(),
                        false));
    }

    @Test
    void everyKeyReachesItsPlace() throws Exception {
        User user = new User(
                McpttId.of("sip:ann@example.org"),
                7,
                "Feuerwehr \"Süd\" \\ 1",
                EnumSet.complementOf(EnumSet.of(Permission.ALERT_CANCEL)),
                Set.of(CallKind.GROUP, CallKind.PRIVATE));
        Group group = new Group(
                "Zug #1",
                McpttId.of("sip:fire@example.org"),
                new MediaAddress(ip("ff15::1"), 5000, 5002),
                true,
                24,
                false,
                List.of(
                        new Member(McpttId.of("sip:bob@example.org"), 12, ip("2001:db8::3")),
                        new Member(McpttId.of("tel:+15550100"), 0, null)),
                3,
                Set.of(Permission.EMERGENCY_CALL, Permission.IMMINENT_PERIL_CALL),
                false);
        Timing timing = Timing.DEFAULTS
                .with(TimerName.T201, Duration.ofMillis(1500))
                .with(TimerName.TFG2, Duration.ofMillis(65535))
                .with(CounterName.C205, 255);
        Profile profile = new Profile(
                user,
                List.of(group),
                12,
                new PrivateCalls(8812, 8810, true, true, true, false),
                new Speech(8, 127, true, 12, Speech.ADAPTIVE),
                timing);
        Labels labels = new Labels(
                Map.of(user.id(), "Zugführerin", McpttId.of("tel:+15550100"), "Dispatch \"2\""),
                Map.of("Zug #1", "Erster Zug"));
        assertThat(read(NO_DEFAULTS))
                .isEqualTo(new Codeplug(
                        profile,
                        "wwan0",
                        ip("2001:db8::2"),
                        0x80FF0001,
                        false,
                        false,
                        null,
                        null,
                        labels,
                        true,
                        Welfare.NONE,
                        List.of()));
    }

    @Test
    void aUserHasOneLabelWhichIsReadable() throws Exception {
        String bob = PLAIN.replace("address =", "label = 'Bob', address =") + "members = [{ id = 'sip:bob@example.org'";
        McpttId id = McpttId.of("sip:bob@example.org");
        assertThat(read(bob + " }]").labels().ofUser(id)).isEqualTo("Bob");
        assertThat(read(bob + ", label = 'Bob' }]").labels().ofUser(id)).isEqualTo("Bob");
        assertThat(read(PLAIN).labels().ofUser(id)).isEqualTo("sip:bob@example.org");
        assertThat(errors(bob + ", label = 'Rob' }]"))
                .singleElement()
                .asString()
                .contains("another label on line 12");
        assertThat(errors(PLAIN + "label = \"a\\u001b[2J\""))
                .singleElement()
                .asString()
                .contains("control");
        assertThat(errors(PLAIN + "label = ''")).singleElement().asString().contains("is empty");
    }

    @Test
    void whatIsShownReadsBackEqual() throws Exception {
        for (String text : List.of(PLAIN, NO_DEFAULTS)) {
            assertThat(read(CodeplugWriter.toToml(read(text)))).isEqualTo(read(text));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sip:ann@example.org:5060;user=ip, example.org",
        "sip:ann@[2001:db8::1]:5060, [2001:db8::1]",
        "https://example.org/ann, example.org",
        "tel:+15550100, tel:+15550100"
    })
    void theOrganizationDefaultsToTheHost(String id, String organization) {
        assertThat(Values.defaultOrganization(McpttId.of(id))).isEqualTo(organization);
    }

    /** Each row replaces one line of PLAIN (19 adds to its end); a semicolon starts a new line. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
             1 | format = 2; future = 1           |  1: format:                | Update the firmware
             1 | format = 0                       |  1: format:                | Use 1.
             1 |                                  |  1: format:                | missing
             2 | [usr]                            |  2: usr:                   | Did you mean user?
             3 |                                  |  2: user.id:               | missing
             3 | id = "ann"                       |  3: user.id:               | not a URI
             3 | id = "sip:ann smith@x"           |  3: user.id:               | space
             3 | id = "sip:ann\\u0007@x"          |  3: user.id:               | control
             3 | id = "sip:a@x"; ID = "sip:b@x"   |  4: user.ID:               | also given on line 3
             4 | priority = 256; [direct]         |  4: user.priority:         | 0 to 255
             4 | priority = "1"; [direct]         |  4: user.priority:         | without quotes
             4 | ask-before = ["grup"]; [direct]  |  4: user.ask-before:       | Did you mean "group"?
             4 | ask-before = "group"; [direct]   |  4: user.ask-before:       | a list
             4 | ssrc = 1; [direct]               |  4: user.ssrc:             | belongs in the table direct
             4 | [direct]; ssrc = 0x100000000     |  5: direct.ssrc:           | 0 to 4294967295
             4 | [direct]; address = "224.0.0.1"  |  5: direct.address:        | unicast
             4 | [direct]; address = "0.0.0.0"    |  5: direct.address:        | unicast
             4 | [direct]; address = "localhost"  |  5: direct.address:        | not an IP address
             5 | interface = "127.0.0.2"          |  5: direct.interface:      | is an address
             9 | multicats = "239.255.10.1"       |  9: group.multicats:       | Did you mean multicast?
             9 | multicast = "192.0.2.1"          |  9: group.multicast:       | not a multicast address
            10 | speech_port = 40000              | 10: group.speech_port:     | Did you mean speech-port?
            10 | speech-port = 8809               | 10: group.speech-port:     | call control
            10 | speech-port = 8810               | 10: group.speech-port:     | private calls (by default)
            10 | speech-port = 65536              | 10: group.speech-port:     | 1 to 65535
            11 | floor-port = 40000               | 11: group.floor-port:      | taken on line 10
            14 | name = "FIRE"                    | 14: group.name:            | already on line 7
            14 | name = "medic "                  | 14: group.name:            | ends with a space
            14 | name = "a\\nquit"                | 14: group.name:            | control
            15 | id = "sip:fire@example.org"      | 15: group.id:              | already on line 8
            16 | multicast = "239.255.10.1"       | 17: group.speech-port:     | taken on line 10
            16 | multicast = "ff15::1"            | 16: group.multicast:       | line 9 is IPv4
            19 | protection = "aes"               | 19: group.protection:      | "none" or "srtp"
            19 | queueing = "yes"                 | 19: group.queueing:        | true or false
            19 | queue-size = 25                  | 19: group.queue-size:      | 1 to 24
            19 | allow = { private-call = false } | 19: group.allow.private-call: | belongs in the table allow
            19 | members = [; {id = "a:b"},; {id = "a:b"}] | 21: group.members.id: | already on line 20
            19 | members = [{id = "sip:bob@example.org", address = "127.0.0.4"}] | 19: group.members.address: | line 12
            19 | members = ["sip:bob@example.org"] | 19: group.members:        | a table
            19 | [private]; speech-port = 8812    | 20: private.speech-port:   | both 8812
            19 | [private]; floor-port = 40004    | 18: group.floor-port:      | private calls (line 20)
            19 | [speech]; mode = 9               | 20: speech.mode:           | 0 to 8
            19 | [speech]; payload-type = 95      | 20: speech.payload-type:   | 96 to 127
            19 | [speech]; redundancy = false     | 20: speech.redundancy:     | Write "auto" or "off"
            19 | [speech]; redundancy = "no"      | 20: speech.redundancy:     | not "auto", "off" or a number
            19 | [timers]; T201 = 40              | 20: timers.T201:           | no unit
            19 | [timers]; T201 = "40"            | 20: timers.T201:           | not a time
            19 | [timers]; T201 = "0ms"           | 20: timers.T201:           | 1ms to 24h
            19 | [timers]; T201 = "1.5ms"         | 20: timers.T201:           | finer than a millisecond
            19 | [timers]; T230 = "9999999999h"   | 20: timers.T230:           | 1ms to 24h
            19 | [timers]; TFG2 = "499ms"         | 20: timers.TFG2:           | 500ms to 65535ms
            19 | [timers]; TFG2 = "65536ms"       | 20: timers.TFG2:           | 500ms to 65535ms
            19 | [timers]; C201 = 0               | 20: timers.C201:           | 1 to 255
            19 | [timers]; T2O1 = "1s"            | 20: timers.T2O1:           | Did you mean T201?
            """)
    void oneSlipGivesOneErrorWithItsLineAndKey(int line, String replacement, String place, String advice) {
        String[] lines = PLAIN.split("\n", -1);
        lines[line - 1] = replacement == null ? "" : replacement.replace(';', '\n');
        assertThat(errors(String.join("\n", lines))).singleElement().asString().contains(".toml:" + place, advice);
    }

    @Test
    void anIdIsMeasuredInOctets() throws Exception {
        String longest = "sip:a" + "é".repeat(125);
        assertThat(read(PLAIN.replace("sip:ann@example.org", longest))
                        .profile()
                        .user()
                        .id()
                        .length())
                .isEqualTo(255);
        assertThat(errors(PLAIN.replace("sip:ann@example.org", longest + "a")))
                .singleElement()
                .asString()
                .contains("256 octets");
    }

    @Test
    void aRadioNeedsAListOfGroups() {
        String start = PLAIN.substring(0, PLAIN.indexOf("[[group]]"));
        assertThat(errors(start)).singleElement().asString().contains("group: missing");
        assertThat(errors("group = []\n" + start)).singleElement().asString().contains("needs a group");
        assertThat(errors(start + "[group]")).singleElement().asString().contains(":6: group:", "[[group]]");
    }

    @Test
    void allErrorsComeTogetherInTheOrderOfTheFile() {
        List<String> errors = errors(PLAIN.replace("interface", "interfase").replace("40004", "0") + "colour = 1");
        assertThat(errors)
                .map(error -> error.replaceAll(".*toml:(\\d+):.*", "$1"))
                .containsExactly("5", "18", "19");
    }

    @Property(seed = "8809", tries = 600)
    void aDamagedFileIsRefusedByLineOrReadsBackEqual(
            @ForAll @IntRange(max = 800) int at,
            @ForAll @IntRange(max = 6) int cut,
            @ForAll
                    @StringLength(max = 3)
                    @Chars({'"', '\'', '[', ']', '{', '}', '=', '.', ',', '#', '\\', '\n', '\0', '-', '9', 'é', ' '})
                    String put)
            throws Exception {
        Codeplug codeplug;
        try {
            codeplug = read(
                    new StringBuilder(NO_DEFAULTS).replace(at, at + cut, put).toString());
        } catch (Failure refusal) {
            assertThat(refusal.getMessage().lines()).allMatch(line -> line.matches(".*\\.toml:(\\d+:| and) .+"));
            return;
        }
        assertThat(read(CodeplugWriter.toToml(codeplug))).isEqualTo(codeplug);
    }
}
