package io.talkaround.hil.scenario;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The {@code watch} line: the machines in which nothing may change unless the row says so. */
record Watch(CallKind kind, Set<String> machines, boolean notices) {
    private static final Map<String, String> MACHINES =
            Map.of("call", "call control", "type", "call type", "floor", "floor", "alert", "emergency alert");

    /** Such as {@code private call type notices}. */
    static Watch parse(String text) {
        List<String> words = List.of(text.split(" +", -1));
        Set<String> machines = words.stream()
                .skip(1)
                .filter(word -> !word.equals("notices"))
                .map(word -> requireNonNull(MACHINES.get(word), word))
                .collect(Collectors.toSet());
        return new Watch(CallKind.valueOf(words.get(0).toUpperCase(Locale.ROOT)), machines, words.contains("notices"));
    }
}
