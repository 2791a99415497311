package io.talkaround.hal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a copy of the layout that the kernel and udev give a USB modem. /dev/null, which is 1:3, stands for its port. */
class ModemSurroundingsTest {
    private static final Path PORT = Path.of("/dev/null");
    private static final String HUB = "sys/devices/usb1/1-1/";

    @TempDir
    Path root;

    @Test
    void aPortLeadsToTheInterfaceOfItsOwnDeviceAndNoOther() throws IOException {
        Interfaces system = new Interfaces(root);
        write(HUB + "idVendor", "0424");
        write(HUB + "1-1.1/idVendor", "0424");
        write(HUB + "1-1.1/1-1.1:1.0/net/eth0/uevent", "");
        link("sys/class/net/eth0/device", HUB + "1-1.1/1-1.1:1.0");
        write(HUB + "1-1.2/idVendor", "2c7c");
        write(HUB + "1-1.2/1-1.2:1.2/ttyUSB2/uevent", "");
        link("sys/dev/char/1:3/device", HUB + "1-1.2/1-1.2:1.2/ttyUSB2");
        assertThat(system.behind(PORT)).isEmpty();
        write(HUB + "1-1.2/1-1.2:1.4/net/usb0/uevent", "");
        link("sys/class/net/usb0/device", HUB + "1-1.2/1-1.2:1.4");
        assertThat(system.behind(PORT)).contains("usb0");
        assertThat(system.isCellular("usb0")).isTrue();
        assertThat(system.isCellular("eth0")).isFalse();
    }

    @Test
    void modemManagerAndDhcpcdAreRivalsWhileTheyRunAndAreNotKeptOff() throws IOException {
        Rivals rivals = new Rivals(root);
        write("run/udev/data/c1:3", "E:ID_MM_CANDIDATE=1\n");
        assertThat(rivals.isOfferedToModemManager(PORT) || rivals.isOfferedToDhcpcd("wwan0"))
                .isFalse();
        write("proc/1/comm", "ModemManager\n");
        write("proc/2/cmdline", "dhcpcd: [manager] [ip4] [ip6]\0");
        assertThat(rivals.isOfferedToModemManager(PORT) && rivals.isOfferedToDhcpcd("wwan0"))
                .isTrue();
        write("run/udev/data/c1:3", "E:ID_MM_CANDIDATE=1\nE:ID_MM_DEVICE_IGNORE=1\n");
        write("etc/dhcpcd.conf", "denyinterfaces ww*\n");
        assertThat(rivals.isOfferedToModemManager(PORT) || rivals.isOfferedToDhcpcd("wwan0"))
                .isFalse();
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }

    private void link(String from, String to) throws IOException {
        Files.createDirectories(root.resolve(from).getParent());
        Files.createSymbolicLink(root.resolve(from), root.resolve(to));
    }
}
