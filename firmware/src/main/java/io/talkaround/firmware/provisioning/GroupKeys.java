package io.talkaround.firmware.provisioning;

import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Opens the GMKs of the GKTP documents, one at a time so that the worker's disk writes come in between (TS 33.180 5.7). */
final class GroupKeys {
    private record Sealed(McpttId group, String hex) {}

    private final KeyRing keys;
    private final String gms;
    private final Consumer<String> fault;
    private final BiConsumer<McpttId, TrafficKey> onNewKey;

    /** What the server last sent for each group that was asked for. */
    private final Map<String, List<Sealed>> offered = new LinkedHashMap<>();

    private final Set<Sealed> tried = new HashSet<>();
    private boolean busy;
    private boolean stopped;

    GroupKeys(KeyRing keys, String gms, Consumer<String> fault, BiConsumer<McpttId, TrafficKey> onNewKey) {
        this.keys = keys;
        this.gms = gms;
        this.fault = fault;
        this.onNewKey = onNewKey;
    }

    void expect(McpttId group) {
        offered.putIfAbsent(group.toString(), List.of());
    }

    void offer(String group, List<String> messages) {
        if (stopped || !offered.containsKey(group)) return;
        List<Sealed> latest = messages.stream()
                .skip(Math.max(0, messages.size() - HeldKeys.MAX_KEYS_PER_GROUP))
                .map(hex -> new Sealed(McpttId.of(group), hex))
                .toList();
        offered.put(group, latest);
        tried.removeIf(old -> old.group.toString().equals(group) && !latest.contains(old));
        openNext();
    }

    /** There are new identity keys, which may open what the old ones did not. */
    void tryAgain() {
        tried.clear();
        openNext();
    }

    void stop() {
        stopped = true;
        offered.clear();
    }

    private void openNext() {
        if (busy) return;
        for (Sealed sealed : offered.values().stream().flatMap(List::stream).toList()) {
            if (!tried.add(sealed)) continue;
            if (sealed.hex.length() % 2 != 0 || !sealed.hex.chars().allMatch(HexFormat::isHexDigit)) {
                refuse(sealed, "It is not in hexadecimal.");
                continue;
            }
            busy = true;
            keys.open(
                    Octets.of(HexFormat.of().parseHex(sealed.hex)),
                    Purpose.GMK,
                    gms,
                    Outcome.of(opened -> finish(() -> keep(sealed, opened)), why -> finish(() -> refuse(sealed, why))));
            return;
        }
    }

    private void finish(Runnable result) {
        busy = false;
        if (stopped) return;
        result.run();
        openNext();
    }

    private void keep(Sealed sealed, IMessage.Opened opened) {
        if (!opened.groups().isEmpty() && !opened.groups().contains(sealed.group)) {
            refuse(sealed, "It was made for another group.");
            return;
        }
        HeldKeys before = keys.held();
        keys.addGroupKey(sealed.group, opened.key());
        if (!keys.held().equals(before)) onNewKey.accept(sealed.group, opened.key());
    }

    private void refuse(Sealed sealed, String why) {
        fault.accept("A key that the server has sent for " + sealed.group + " is not used. " + why);
    }
}
