package io.talkaround.protocol.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first inputs of a fuzzer, which hil-tests/fuzz runs. An input may be several packets, with a separator between. */
public final class Corpus {
    private static final String SEPARATOR = "\u00F8\u00F8";

    private Corpus() {}

    public static void add(List<byte[]> packets) throws IOException {
        String input =
                packets.stream().map(packet -> new String(packet, ISO_8859_1)).collect(Collectors.joining(SEPARATOR));
        Files.writeString(Path.of(System.getProperty("corpus"), "seed-" + input.hashCode()), input, ISO_8859_1);
    }

    public static List<byte[]> packets(byte[] input) {
        return Stream.of(new String(input, ISO_8859_1).split(SEPARATOR, 40))
                .map(packet -> packet.getBytes(ISO_8859_1))
                .toList();
    }

    public static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }
}
