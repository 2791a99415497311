package io.talkaround.hal.gnss;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

public final class NmeaFuzzer {
    private NmeaFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        Files.writeString(
                Path.of(System.getProperty("corpus"), "seed"),
                "GNRMC,101530.00,A,4830.0000,N,00215.0000,W,0.0,,140327,,,A");
    }

    /** As it is, and with a good checksum. */
    public static void fuzzerTestOneInput(byte[] input) {
        String body = new String(input, ISO_8859_1);
        for (String line : List.of(body, "$%s*%02X".formatted(body, body.chars().reduce(0, (a, b) -> a ^ b)))) {
            Rmc fix = Rmc.parse(line);
            assertThat(fix == null || (Math.abs(fix.latitude()) <= 90 && Math.abs(fix.longitude()) <= 180))
                    .isTrue();
        }
    }
}
