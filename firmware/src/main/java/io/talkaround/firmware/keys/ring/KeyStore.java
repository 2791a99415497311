package io.talkaround.firmware.keys.ring;

import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The file {@code keys} of a state directory. */
public final class KeyStore {
    private static final int FORMAT = 1;

    private final DurableFile file;

    public KeyStore(Disk disk) {
        file = new DurableFile(disk, "keys", FORMAT);
    }

    public HeldKeys load(Consumer<String> fault) throws IOException {
        return parse(file.load(fault));
    }

    public void save(HeldKeys keys) throws IOException {
        file.save(lines(keys));
    }

    /** Leaves no earlier copy, which a failing card could bring back with keys that have since been revoked. */
    public void replace(HeldKeys keys) throws IOException {
        save(keys);
        save(keys);
    }

    /** Removes every copy. */
    public void erase() throws IOException {
        file.erase();
    }

    public static List<String> lines(HeldKeys keys) {
        List<String> lines = new ArrayList<>();
        Domain domain = keys.domain();
        if (domain != null) {
            lines.add(KeyLine.of(
                    "domain",
                    domain.kmsUri(),
                    domain.periodSeconds(),
                    domain.offsetSeconds(),
                    domain.encryptionKey(),
                    domain.authenticationKey(),
                    domain.validFrom(),
                    domain.validTo(),
                    domain.textIdentifiers()));
        }
        for (IdentityKeys set : keys.identities()) {
            lines.add(KeyLine.of("identity", set.uri(), set.period(), set.rsk(), set.ssk(), set.pvt()));
        }
        new TreeMap<>(keys.groups()).forEach((group, gmks) -> {
            for (TrafficKey gmk : gmks) {
                lines.add(KeyLine.of(
                        "group",
                        group,
                        gmk.name(),
                        gmk.secret(),
                        gmk.rand(),
                        gmk.activation(),
                        gmk.expiry(),
                        gmk.rocEvery(),
                        gmk.status()));
            }
        });
        return lines;
    }

    /** Lines of other kinds are left to the caller. */
    public static HeldKeys parse(List<String> lines) throws IOException {
        HeldKeys keys = HeldKeys.NONE;
        try {
            for (String line : lines) keys = add(keys, new KeyLine(line));
        } catch (IllegalArgumentException unreadable) {
            throw new IOException("a line of it is malformed");
        }
        return keys;
    }

    private static HeldKeys add(HeldKeys keys, KeyLine in) throws IOException {
        return switch (in.kind()) {
            case "domain" ->
                keys.with(
                        new Domain(
                                in.text(),
                                in.number(),
                                in.number(),
                                in.octets(),
                                in.octets(),
                                in.number(),
                                in.number(),
                                Boolean.parseBoolean(in.text())),
                        List.of());
            case "identity" -> {
                Domain domain = keys.domain();
                if (domain == null) throw new IOException("it has identity keys of no domain");
                yield keys.with(
                        domain,
                        List.of(new IdentityKeys(in.text(), in.number(), in.octets(), in.octets(), in.octets())));
            }
            case "group" ->
                keys.with(
                        McpttId.of(in.text()),
                        new TrafficKey(
                                HexFormat.fromHexDigits(in.text()),
                                in.octets(),
                                in.octets(),
                                in.number(),
                                in.number(),
                                (int) in.number(),
                                TrafficKey.Status.valueOf(in.text())));
            default -> keys;
        };
    }
}
