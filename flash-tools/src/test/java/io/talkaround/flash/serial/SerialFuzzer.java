package io.talkaround.flash.serial;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.slot.Root;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;

/** The input as octets on the cable, and as requests that are framed well: a kind, a length of 2 octets, and a payload. */
public final class SerialFuzzer {
    private static Path folder;

    private SerialFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Path corpus = Path.of(System.getProperty("corpus"));
        Workshop shop = new Workshop(Files.createTempDirectory(corpus.getParent(), "shop"));
        folder = Files.createDirectory(shop.folder.resolve("radio"));
        try (Bundle bundle = Bundle.open(shop.bundle("1", Map.of("a", "b")))) {
            byte[] offer = new Offer(bundle.seal(), shop.wishes).toBytes();
            ByteBuffer seed = ByteBuffer.allocate(offer.length + 35)
                    .put((byte) Frame.BEGIN)
                    .putChar('\0');
            seed.put((byte) Frame.DATA)
                    .putChar((char) (offer.length + 6))
                    .putChar((char) Frame.OFFER)
                    .putInt(0)
                    .put(offer);
            seed.put(HexFormat.of().parseHex("050000" + "04000700000000000062" + "060000" + "01000101" + "020000"));
            Files.write(corpus.resolve("seed"), seed.array());
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        new Root(folder).delete("var");
        Receiver radio = new Receiver(folder, null, news -> {});
        Frame.Reader replies = new Frame.Reader();
        Consumer<byte[]> noFailure = octets -> {
            for (byte octet : octets) {
                Frame reply = replies.add(octet);
                if (reply != null && reply.kind() == Frame.FAILED) throw new AssertionError(reply.text());
            }
        };
        radio.take(input, input.length, noFailure);
        for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 3; ) {
            int kind = in.get() & 0xFF, length = Math.min(in.getChar(), in.remaining());
            byte[] frame = new Frame(kind, in.position(), in.slice(in.position(), length)).toBytes();
            in.position(in.position() + length);
            radio.take(frame, frame.length, noFailure);
        }
    }
}
