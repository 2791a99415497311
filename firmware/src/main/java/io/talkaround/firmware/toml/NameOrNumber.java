package io.talkaround.firmware.toml;

import java.util.Optional;
import java.util.function.Function;

/** Reads a setting that is a name in quotes, or the number that the name stands for. */
public final class NameOrNumber {
    private NameOrNumber() {}

    /** The parser is that of {@link Setting#text(Function)}. It is given a number in digits, and has to accept it. */
    public static <T> Optional<T> read(Setting setting, int min, int max, Function<String, T> parser) {
        if (!setting.isAbove(Long.MIN_VALUE)) return setting.text(parser);
        return setting.integer(min, max).map(String::valueOf).map(parser);
    }
}
