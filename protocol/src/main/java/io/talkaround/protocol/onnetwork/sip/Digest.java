package io.talkaround.protocol.onnetwork.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers challenges (RFC 3261 22, RFC 8760), and goes on using each, so that a call does not wait for another. */
final class Digest {
    private static final int MAX_REALMS = 4;
    private static final Map<String, String> HASHES =
            Map.of("MD5", "MD5", "SHA-256", "SHA-256", "SHA-512-256", "SHA-512/256");

    private static final class Challenge {
        final String field;
        final Map<String, String> parameters;
        int uses;

        Challenge(String field, Map<String, String> parameters) {
            this.field = field;
            this.parameters = parameters;
        }

        String get(String name) {
            return parameters.getOrDefault(name, "");
        }

        String algorithm() {
            return parameters.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
        }

        @Nullable
        String hash() {
            return HASHES.get(algorithm().replace("-SESS", ""));
        }

        /** Empty for the digest of RFC 2069. */
        String qop() {
            List<String> offered = List.of(get("qop").toLowerCase(Locale.ROOT).split("[, ]+", -1));
            return Stream.of("auth", "auth-int")
                    .filter(offered::contains)
                    .findFirst()
                    .orElse("");
        }
    }

    private final String username;
    private final @Nullable String password;
    private final Supplier<String> nonces;
    private final Map<String, Challenge> byRealm = new LinkedHashMap<>();

    Digest(String username, @Nullable String password, Supplier<String> nonces) {
        this.username = username;
        this.password = password;
        this.nonces = nonces;
    }

    /**
     * Takes each realm's first challenge that it can answer. Returns whether another try can do better: a realm that has
     * been {@code answered} and does not call the nonce stale has refused the password.
     */
    boolean learn(SipMessage response, Set<String> answered) {
        if (password == null) return false;
        Map<String, Challenge> offered = new LinkedHashMap<>();
        for (Header header : response.headers()) {
            if (!header.name().matches("(?i)(WWW|Proxy)-Authenticate")) continue;
            String field = header.name().equalsIgnoreCase("WWW-Authenticate") ? "Authorization" : "Proxy-Authorization";
            Fields.challenge(header.value())
                    .map(parameters -> new Challenge(field, parameters))
                    .filter(challenge -> challenge.hash() != null)
                    .ifPresent(challenge -> offered.putIfAbsent(field + challenge.get("realm"), challenge));
        }
        boolean hopeful = false;
        for (Map.Entry<String, Challenge> each : offered.entrySet()) {
            hopeful |=
                    answered.add(each.getKey()) || each.getValue().get("stale").equalsIgnoreCase("true");
            Challenge before = byRealm.put(each.getKey(), each.getValue());
            if (before != null && before.get("nonce").equals(each.getValue().get("nonce")))
                each.getValue().uses = before.uses;
            if (byRealm.size() > MAX_REALMS)
                byRealm.remove(byRealm.keySet().iterator().next());
        }
        return hopeful;
    }

    /** What the user can do about a refused registration: a sentence with a space before it, or nothing. */
    static String advice(Reply refusal, SipAccount account) {
        if (refusal.status() != 401 && refusal.status() != 403 && refusal.status() != 407) return "";
        List<String> asked = Stream.of("WWW-Authenticate", "Proxy-Authenticate")
                .flatMap(refusal.content()::values)
                .map(Digest::methodOf)
                .distinct()
                .limit(MAX_REALMS)
                .toList();
        if (!asked.isEmpty()
                && asked.stream()
                        .noneMatch(method -> HASHES.containsKey(
                                method.toUpperCase(Locale.ROOT).replace("-SESS", ""))))
            return " It asks for authentication by " + String.join(" or ", asked)
                    + ", which this radio does not have. Ask for an account with digest MD5 or SHA-256.";
        if (account.password() == null) return refusal.status() == 403 ? "" : " Give [network] a password.";
        return " Check [network] username and password."
                + (account.username().contains("@")
                        ? ""
                        : " An IMS core wants the username as " + account.username() + "@" + account.domain() + ".");
    }

    /** The digest's algorithm, or the name of another scheme. */
    private static String methodOf(String challenge) {
        String method = Fields.challenge(challenge)
                .map(parameters -> parameters.getOrDefault("algorithm", "MD5"))
                .orElse(challenge.replaceFirst("(?s)\\s.*", ""));
        return method.matches("[\\w.-]{1,40}") ? method : "an unknown method";
    }

    SipMessage sign(SipMessage request) {
        return request.with(byRealm.values().stream()
                .map(challenge -> new Header(challenge.field, answer(challenge, request)))
                .toList());
    }

    /** RFC 7616 3.4. */
    private String answer(Challenge challenge, SipMessage request) {
        String nonce = challenge.get("nonce");
        String qop = challenge.qop();
        String cnonce = nonces.get();
        String count = HexFormat.of().toHexDigits(++challenge.uses);
        String secret = hash(challenge, username, challenge.get("realm"), requireNonNull(password));
        if (challenge.algorithm().endsWith("-SESS")) secret = hash(challenge, secret, nonce, cnonce);
        String subject = qop.equals("auth-int")
                ? hash(
                        challenge,
                        request.method(),
                        request.subject(),
                        hash(challenge, request.body().bytes()))
                : hash(challenge, request.method(), request.subject());
        String response = qop.isEmpty()
                ? hash(challenge, secret, nonce, subject)
                : hash(challenge, secret, nonce, count, cnonce, qop, subject);
        return "Digest username=" + quoted(username) + ", realm=" + quoted(challenge.get("realm")) + ", nonce="
                + quoted(nonce)
                + ", uri=" + quoted(request.subject()) + ", response=" + quoted(response)
                + ", algorithm=" + challenge.algorithm().replace("-SESS", "-sess")
                + (qop.isEmpty() ? "" : ", qop=" + qop + ", nc=" + count + ", cnonce=" + quoted(cnonce))
                + (challenge.parameters.containsKey("opaque") ? ", opaque=" + quoted(challenge.get("opaque")) : "");
    }

    private static String hash(Challenge challenge, String... words) {
        return hash(challenge, String.join(":", words).getBytes(UTF_8));
    }

    private static String hash(Challenge challenge, byte[] octets) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance(requireNonNull(challenge.hash()))
                            .digest(octets));
        } catch (NoSuchAlgorithmException absent) {
            throw new IllegalStateException(absent);
        }
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
