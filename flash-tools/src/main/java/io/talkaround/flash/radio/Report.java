package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Identity;
import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Slot;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code flash status} says. */
final class Report {
    private static final int FORMAT = 1;

    private final Store store;
    private final BootRecord record;
    private final Identity identity;
    private final Membership team;
    private final List<KeyList.Key> keys;

    Report(Store store) throws IOException {
        this.store = store;
        record = store.record();
        identity = store.identity(record);
        team = new Membership(store);
        keys = KeyList.of(store);
    }

    String text() {
        List<String> lines = new ArrayList<>();
        for (String part : parts()) {
            Slot slot = record.slot(part);
            String what = slot.state() == Slot.State.EMPTY
                    ? "empty"
                    : slot.version() + ", " + stateOf(part) + (slot.reason().isEmpty() ? "" : ": " + slot.reason());
            String boots = part.equals(record.active()) && slot.state() != Slot.State.EMPTY ? " (active)" : "";
            lines.add(row(part.equals(BootRecord.CODEPLUG) ? "Codeplug" : "Slot " + part, what + boots));
        }
        if (!record.board().isEmpty()) lines.add(row("Board", record.board()));
        lines.add(row(
                "Trusts",
                record.trusted().isEmpty() ? "no key yet" : fingerprints().collect(Collectors.joining(", "))));
        if (!identity.user().isEmpty()) {
            lines.add(row("User", identity.user()));
            lines.add(row("Groups", String.join(", ", identity.groups())));
            if (keys.isEmpty()) lines.add(row("Keys", "none"));
        }
        for (KeyList.Key key : keys) lines.add(row("Key", text(key)));
        team.version()
                .ifPresent(version -> lines.add(row(
                        "Team",
                        "bundle " + version + ", "
                                + team.key()
                                        .map(key -> "radio " + key.fingerprint())
                                        .orElse("wiped"))));
        if (!record.news().isBlank()) lines.add(row("Last", record.news().strip()));
        return String.join("\n", lines);
    }

    /** The radio's clock may be wrong, so the reader judges the date. */
    private static String text(KeyList.Key key) {
        return (key.id().isEmpty() ? key.kind() : key.id()) + " of " + key.owner() + ", "
                + (key.revoked() ? "revoked" : key.until() == 0 ? "no expiry" : "until " + timeOf(key));
    }

    private static String json(KeyList.Key key) {
        return "{\"kind\":" + quote(key.kind()) + ",\"for\":" + quote(key.owner())
                + (key.id().isEmpty() ? "" : ",\"id\":" + quote(key.id()))
                + (key.until() == 0 ? "" : ",\"until\":" + quote(timeOf(key))) + ",\"revoked\":" + key.revoked() + "}";
    }

    private static String timeOf(KeyList.Key key) {
        return Instant.ofEpochSecond(Math.max(0, Math.min(key.until(), Instant.MAX.getEpochSecond())))
                .toString();
    }

    String json() {
        String slots =
                parts().stream().map(part -> quote(part) + ":" + json(part)).collect(Collectors.joining(","));
        return "{\"format\":" + FORMAT + ",\"active\":" + quote(record.active()) + ",\"slots\":{" + slots
                + "},\"board\":" + quote(record.board()) + ",\"trusts\":["
                + fingerprints().map(Report::quote).collect(Collectors.joining(",")) + "],\"last\":"
                + quote(record.news().strip()) + ",\"user\":" + quote(identity.user()) + ",\"groups\":["
                + identity.groups().stream().map(Report::quote).collect(Collectors.joining(",")) + "],\"keys\":["
                + keys.stream().map(Report::json).collect(Collectors.joining(",")) + "]"
                + team.version()
                        .map(version -> ",\"team-bundle\":" + quote(version.text()))
                        .orElse("") + "}";
    }

    private String json(String part) {
        Slot slot = record.slot(part);
        if (slot.state() == Slot.State.EMPTY) return "{\"state\":\"empty\"}";
        return "{\"state\":" + quote(stateOf(part)) + ",\"version\":"
                + quote(slot.version().text()) + ",\"tries\":" + slot.tries() + ",\"reason\":" + quote(slot.reason())
                + "}";
    }

    private List<String> parts() {
        return Stream.concat(
                        BootRecord.SLOTS.stream(),
                        Stream.of(BootRecord.CODEPLUG)
                                .filter(part -> record.slot(part).state() != Slot.State.EMPTY))
                .toList();
    }

    private String stateOf(String part) {
        boolean damaged = !part.equals(BootRecord.CODEPLUG)
                && store.wholeManifest(part, record.slot(part).bundle()).isEmpty();
        return damaged ? "damaged" : record.slot(part).state().name().toLowerCase(Locale.ROOT);
    }

    private Stream<String> fingerprints() {
        return record.trusted().stream().map(Signer::fingerprint);
    }

    private static String row(String label, String text) {
        return "%-10s%s".formatted(label, text);
    }

    private static String quote(String text) {
        return text.chars()
                .mapToObj(c ->
                        c < ' ' || c > '~' || c == '"' || c == '\\' ? "\\u%04x".formatted(c) : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }
}
