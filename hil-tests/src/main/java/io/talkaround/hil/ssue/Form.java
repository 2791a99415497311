package io.talkaround.hil.ssue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Predicate;

/** What the value of an element has to look like. */
public record Form(String description, Predicate<String> allows) {
    static final Form PRESENT = matching("present or absent", "present");
    static final Form SSRC = matching("0x and eight digits from 0 to F", "0x[0-9A-F]{8}");
    static final Form ADDRESS = matching("an IPv4 address", "\\d{1,3}(\\.\\d{1,3}){3}");

    static Form matching(String description, String pattern) {
        return new Form(description, value -> value.matches(pattern));
    }

    static Form text(int octets) {
        return new Form("text of at most " + octets + " octets", value -> value.getBytes(UTF_8).length <= octets);
    }

    static Form number(int bits) {
        long max = (1L << bits) - 1;
        return new Form(
                "a number from 0 to " + max,
                value -> value.matches("0|[1-9]\\d{0,17}") && Long.parseLong(value) <= max);
    }
}
