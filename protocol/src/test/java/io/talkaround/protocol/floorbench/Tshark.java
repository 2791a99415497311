package io.talkaround.protocol.floorbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Wireshark's reading of datagrams to UDP port 40002. */
public final class Tshark {
    private Tshark() {}

    /** A line for each datagram, with tabs between the fields. */
    public static List<String> fields(Path folder, List<byte[]> datagrams, List<String> options, List<String> fields)
            throws Exception {
        HexFormat spaced = HexFormat.ofDelimiter(" ");
        Files.write(
                folder.resolve("air.txt"),
                datagrams.stream()
                        .map(octets -> "0000 " + spaced.formatHex(octets))
                        .toList());
        run(folder, List.of("text2pcap", "-q", "-u", "40002,40002", "air.txt", "air.pcap"));
        List<String> tshark = new ArrayList<>(List.of("tshark", "-n", "-r", "air.pcap", "-T", "fields"));
        tshark.addAll(options);
        fields.forEach(field -> tshark.addAll(List.of("-e", field)));
        return run(folder, tshark);
    }

    private static List<String> run(Path folder, List<String> command) throws Exception {
        Path out = folder.resolve("out");
        Path errors = folder.resolve("errors");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(errors.toFile())
                .start();
        int status = process.waitFor();
        assertThat(status).as(Files.readString(errors)).isZero();
        return Files.readAllLines(out);
    }
}
