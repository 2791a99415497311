package io.talkaround.firmware.https;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code application/x-www-form-urlencoded}, as in a query or a posted form. */
public final class UrlEncoded {
    public static final String TYPE = "application/x-www-form-urlencoded";

    private UrlEncoded() {}

    public static String write(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field ->
                        URLEncoder.encode(field.getKey(), UTF_8) + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
    }

    /** A field with a bad escape is left out. */
    public static Map<String, String> read(@Nullable String text) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String field : Objects.toString(text, "").split("&", -1)) {
            String[] halves = field.split("=", 2);
            try {
                if (halves.length == 2)
                    fields.putIfAbsent(URLDecoder.decode(halves[0], UTF_8), URLDecoder.decode(halves[1], UTF_8));
            } catch (IllegalArgumentException badEscape) {
                // Whoever needs the field says that it is missing.
            }
        }
        return fields;
    }
}
