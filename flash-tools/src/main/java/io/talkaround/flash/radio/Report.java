package io.talkaround.flash.radio;

import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Slot;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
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

    Report(Store store) throws IOException {
        this.store = store;
        record = store.record();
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
        if (!record.news().isBlank()) lines.add(row("Last", record.news().strip()));
        return String.join("\n", lines);
    }

    String json() {
        String slots =
                parts().stream().map(part -> quote(part) + ":" + json(part)).collect(Collectors.joining(","));
        return "{\"format\":" + FORMAT + ",\"active\":" + quote(record.active()) + ",\"slots\":{" + slots
                + "},\"board\":" + quote(record.board()) + ",\"trusts\":["
                + fingerprints().map(Report::quote).collect(Collectors.joining(",")) + "],\"last\":"
                + quote(record.news().strip()) + "}";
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
