package io.talkaround.firmware.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.WifiSettings;
import io.talkaround.firmware.board.WifiSettings.Mode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The adapters that the ARM rig's kernel cannot play, in the layout of sysfs and iw. The rig has those that work. */
class WifiTest {
    @TempDir
    Path folder;

    private Machine machine;

    @BeforeEach
    void installIw() throws IOException {
        file("bin/iw", "#!/bin/sh\ncat \"" + folder + "/iw $*\"\n").toFile().setExecutable(true);
        file("iw reg get", "global\ncountry DE: DFS-ETSI\n\t(2400 - 2483 @ 40), (N/A, 20), (N/A)\n");
        machine = new Machine(folder.resolve("net"), List.of(folder.resolve("bin")));
    }

    private Path file(String name, String content) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), content);
    }

    /** The software modes and the combinations name modes too, which the adapter need not have. */
    private void adapter(int number, String... modes) throws IOException {
        file("net/wlan" + number + "/phy80211/name", "phy" + number + "\n");
        file("iw phy phy" + number + " info", """
                Wiphy phy0
                \tSupported interface modes:
                \t\t * %s
                \tBand 1:
                \t\tFrequencies:
                \t\t\t* 2412 MHz [1] (20.0 dBm)
                \t\t\t* 2437.0 MHz [6] (20.0 dBm)
                \t\t\t* 2467.0 MHz [12] (20.0 dBm) (no IR)
                \t\t\t* 2472 MHz [13] (disabled)
                \tSupported TX frame types:
                \t\t * IBSS: 0x00 0x10
                \t\t * mesh point: 0x00 0x10
                """.formatted(String.join("\n\t\t * ", modes)));
    }

    private Path board(String link) throws IOException {
        return file("board.toml", "format = 1\n[link]\n" + link.replace(';', '\n') + "\n");
    }

    private WifiSettings settings(String link) throws Exception {
        return Board.read(board(link).toString()).link().wifi();
    }

    private List<String> faults(String link, String codeplugInterface) throws Exception {
        return WifiCheck.examine(settings(link), codeplugInterface, machine).stream()
                .filter(finding -> finding.verdict() == Finding.Verdict.BAD)
                .map(Finding::text)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            wifi = 'mesh'                      | .* no mesh mode .* on wlan0, wlan1;.*wifi = "ad-hoc".*
            wifi = 'ad-hoc';adapter = 'wlan1'  | .* no ad-hoc mode .* on wlan1. Plug in.*
            wifi = 'ad-hoc';adapter = 'wlan7'  | .* no Wi-Fi adapter wlan7.* one of: wlan0, wlan1.
            wifi = 'ad-hoc';channel = 12       | .* channel 12 under the rules of country DE.*
            wifi = 'ad-hoc';channel = 13       | .* channel 13 under the rules of country DE.*
            wifi = 'ad-hoc';channel = 36       | wlan0 has no channel 36.*
            wifi = 'ad-hoc';country = 'FR'     | .* country DE, not FR.*talkaround-link.*
            wifi = 'ad-hoc';channel = 6        | wlan0 is not in the ad-hoc network talkaround on channel 6.*link up.*
            """)
    void doctorNamesWhatKeepsARadioOutOfItsNetwork(String link, String fault) throws Exception {
        adapter(0, "IBSS", "managed", "AP");
        adapter(1, "managed");

        assertThat(faults(link, "wlan0")).singleElement().asString().matches(fault);
    }

    @Test
    void theFirstAdapterWithTheModeIsTakenAndACodeplugThatNamesAnotherIsFound() throws Exception {
        assertThat(faults("wifi = 'mesh'", "wlan0").get(0)).startsWith("There is no Wi-Fi adapter.");
        adapter(0, "IBSS", "managed");
        adapter(1, "managed", "mesh point");

        assertThat(faults("wifi = 'mesh'", "wlan0").get(0)).contains("is on wlan1", "talks on wlan0");
    }

    @Test
    void aCountryLiftsASoftBlockButNothingLiftsASwitch() throws Exception {
        adapter(0, "IBSS");
        Path soft = file("net/wlan0/phy80211/rfkill3/soft", "1\n");

        assertThatThrownBy(new OwnNetwork(settings("wifi = 'ad-hoc'"), machine)::join)
                .hasMessageContainingAll("wlan0 is blocked", "rfkill unblock");
        assertThat(soft).hasContent("1");

        file("net/wlan0/phy80211/rfkill3/hard", "1\n");
        assertThatThrownBy(new OwnNetwork(settings("wifi = 'ad-hoc';country = 'DE'"), machine)::join)
                .hasMessageContaining("blocked by a switch");
        assertThat(soft).hasContent("0");
    }

    @Test
    void anAccessPointThatHoldsMulticastLongerThanRadiosAllowForIsNamed() throws Exception {
        adapter(0, "managed");
        file("iw dev wlan0 link", "Connected to 02:00:00:00:01:00 (on wlan0)\n\tdtim period:\t5\n\tbeacon int:\t100\n");

        assertThat(faults("", "wlan0")).singleElement().asString().contains("512 ms", "DTIM period");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            wifi = 'adhoc'                    | Did you mean "ad-hoc"?
            wifi = 'mesh';country = 'UK'      | "UK" is not a known country
            wifi = 'mesh';country = 'Germany' | two letters
            wifi = 'mesh';channel = 52        | 52 is not a channel
            wifi = 'mesh';name = 'a b'        | is not a network's name
            wifi = 'mesh';adapter = '../lo'   | is not an interface
            country = 'DE'                    | Add wifi = "ad-hoc"
            """)
    void aWrongKeyIsNamed(String link, String error) {
        assertThatThrownBy(() -> settings(link)).hasMessageContainingAll("board.toml", error);
    }

    @Test
    void theRadioWaitsForItsOwnNetworkAndOnlyForThat() throws Exception {
        assertThat(Board.read(board("wifi = 'AD-HOC'").toString()).link().comesLate())
                .isTrue();
        assertThat(Board.read(board("").toString()).link().comesLate()).isFalse();
        assertThat(settings("")).isNull();
    }

    @Test
    void theLinkComesUpFromTheFileOfANewerFirmware() throws Exception {
        Path newer = board("wifi = 'mesh';country = 'gb';unheard-of = 1;[teleporter];range = 3");

        assertThat(Board.readWifi(newer.toString())).contains(new WifiSettings(Mode.MESH, "GB", "talkaround", 1, null));
    }

    @Test
    void adaptersOfOneMakerNeverShareAnAddress() {
        List<String> addresses = IntStream.range(0, 24)
                .mapToObj(bit -> 1 << bit)
                .map(serial -> String.format("b8:27:eb:%02x:%02x:%02x", serial >> 16, serial >> 8 & 255, serial & 255))
                .map(OwnNetwork::addressOf)
                .toList();

        assertThat(addresses).doesNotHaveDuplicates().allMatch(address -> address.matches("(24[1-9]|25[0-4])\\..*"));
    }
}
