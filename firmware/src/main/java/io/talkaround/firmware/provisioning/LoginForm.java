package io.talkaround.firmware.provisioning;

import io.talkaround.firmware.https.UrlEncoded;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The form of a login page that has a password field.
 *
 * @param action as the page has it; empty for the page's own URL
 * @param hidden the fields that go back as they came
 */
record LoginForm(String action, String userField, String passwordField, Map<String, String> hidden) {
    private static final Pattern TAG = Pattern.compile("(?i)<(/?form|input)\\b([^<>]{0,8192}+)>");
    private static final Pattern ATTRIBUTE =
            Pattern.compile("([\\w-]++)(?:\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|(\\S++)))?");
    private static final Pattern REFERENCE =
            Pattern.compile("&(?:#([0-9]{1,5})|#[xX](\\p{XDigit}{1,4})|(amp|lt|gt|quot|apos));");
    private static final Map<String, String> NAMED =
            Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");

    static Optional<LoginForm> find(String page) {
        String action = "", user = "", password = "";
        Map<String, String> hidden = new LinkedHashMap<>();
        for (Matcher tag = TAG.matcher(page); tag.find(); ) {
            Map<String, String> attributes = attributes(tag.group(2));
            String name = attributes.getOrDefault("name", "");
            if (!tag.group(1).equalsIgnoreCase("input")) {
                if (!password.isEmpty()) break;
                action = attributes.getOrDefault("action", "");
                user = "";
                hidden.clear();
            } else if (!name.isEmpty()) {
                switch (attributes.getOrDefault("type", "text").toLowerCase(Locale.ROOT)) {
                    case "password" -> password = name;
                    case "text", "email" -> user = user.isEmpty() ? name : user;
                    case "hidden" -> hidden.put(name, attributes.getOrDefault("value", ""));
                    default -> {}
                }
            }
        }
        return user.isEmpty() || password.isEmpty()
                ? Optional.empty()
                : Optional.of(new LoginForm(action, user, password, hidden));
    }

    String filledIn(String user, String password) {
        Map<String, String> fields = new LinkedHashMap<>(hidden);
        fields.put(userField, user);
        fields.put(passwordField, password);
        return UrlEncoded.write(fields);
    }

    private static Map<String, String> attributes(String text) {
        Map<String, String> attributes = new HashMap<>();
        for (Matcher found = ATTRIBUTE.matcher(text); found.find(); ) {
            String value = Stream.of(found.group(2), found.group(3), found.group(4))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse("");
            attributes.putIfAbsent(
                    found.group(1).toLowerCase(Locale.ROOT),
                    REFERENCE.matcher(value).replaceAll(LoginForm::character));
        }
        return attributes;
    }

    private static String character(MatchResult reference) {
        if (reference.group(3) != null) return NAMED.getOrDefault(reference.group(3), "");
        return Matcher.quoteReplacement(Character.toString(
                reference.group(1) != null
                        ? Integer.parseInt(reference.group(1))
                        : Integer.parseInt(reference.group(2), 16)));
    }
}
