package io.talkaround.hal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hal.gpio.Kernel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What this machine's own kernel and its headers can judge. */
class LinuxInputTest {
    private final Kernel linux = Kernel.linux();

    @Test
    void namesHaveTheNumbersOfTheKernelsHeader() throws IOException {
        List<MatchResult> defines = Pattern.compile("#define\\s+((KEY|BTN|REL|ABS)_\\w+)\\s+(0x\\p{XDigit}+|\\d+)")
                .matcher(Files.readString(Path.of("/usr/include/linux/input-event-codes.h")))
                .results()
                .toList();
        int unknown = 0;
        for (MatchResult define : defines) {
            try {
                Code code = define.group(2).matches("KEY|BTN") ? Code.key(define.group(1)) : Code.axis(define.group(1));
                assertThat(code.number()).as(code.name()).isEqualTo(Integer.decode(define.group(3)));
            } catch (IllegalArgumentException newerOrALimit) {
                unknown++;
            }
        }
        assertThat(defines.size() - unknown).isGreaterThan(650);
    }

    @Test
    void anotherKindOfDeviceIsRefused() {
        assertThat(new EventNode(linux, "/dev/null").open()).isEqualTo(-Kernel.ENOTTY);
    }

    @Test
    void aNewFolderALinkRenamedIntoItAndANewPermissionEachEndTheWait(@TempDir Path dev) throws IOException {
        Path link = dev.resolve("by-id/pedal"), made = Files.createFile(dev.resolve("new"));
        DeviceName device = new DeviceName(link.toString());
        int watcher = linux.watchDevices();
        device.watch(linux, watcher);
        Files.createDirectory(link.getParent());
        assertThat(news(watcher)).contains("by-id");
        device.watch(linux, watcher);
        Files.move(made, link);
        assertThat(news(watcher)).contains("pedal");
        Files.setPosixFilePermissions(link, PosixFilePermissions.fromString("rw-rw----"));
        assertThat(news(watcher)).contains("pedal");
        linux.close(watcher);
    }

    private String news(int watcher) {
        byte[] events = new byte[1 << 20];
        int length = linux.read(watcher, ByteBuffer.wrap(events));
        return new String(events, 0, Math.max(0, length), ISO_8859_1);
    }
}
