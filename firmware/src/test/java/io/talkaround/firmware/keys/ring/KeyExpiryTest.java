package io.talkaround.firmware.keys.ring;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.time.Timers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyExpiryTest {
    private static final long DAY = 86_400, SECOND_NS = 1_000_000_000;

    @Test
    void aRadioThatRunsForMonthsIsWarnedDailyFromThirtyDaysBefore(@TempDir Path folder) throws Exception {
        Profile profile = CodeplugReader.read(Files.writeString(folder.resolve("ann.toml"), """
                format = 1
                user.id = "sip:ann@x.org"
                direct.interface = "lo"
                private.protection = "srtp"
                group = [{ name = "fire", id = "sip:fire@x.org", multicast = "239.1.1.1", speech-port = 40000, floor-port = 40002 }]
                """))
                .profile();
        LabDomain lab = LabDomain.create("kms", 100 * DAY);
        long start = lab.kms().domain().startOf(500);
        HeldKeys keys = lab.identity("sip:ann@x.org", start, start);
        Timers timers = new Timers(Timing.DEFAULTS);
        List<String> warned = new ArrayList<>();
        new KeyExpiry(
                        profile,
                        () -> keys,
                        () -> start + timers.nowNs() / SECOND_NS,
                        timers,
                        warning -> warned.add(timers.nowNs() / SECOND_NS / DAY + " " + warning.message()))
                .check();
        while (timers.nextDeadlineNs() <= 100 * DAY * SECOND_NS) {
            timers.setTime(timers.nextDeadlineNs());
            timers.runExpired();
        }
        assertThat(warned).hasSize(31);
        assertThat(warned.get(0)).startsWith("70 The keys for private calls will run out");
        assertThat(warned.get(30)).startsWith("100 The keys for private calls ran out");
    }
}
