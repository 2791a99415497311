package io.talkaround.hil.sipserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.onnetwork.signalling.Content;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps one binding for each identity (RFC 3261 10.3), and with a password asks for digest authentication (22.4). */
public final class Registrar {
    private static final long LONGEST_SECONDS = 3600;
    private static final Pattern PARAMETER = Pattern.compile("(\\w+)=(?:\"([^\"]*)\"|([^,\\s]*))");
    private static final Pattern EXPIRES = Pattern.compile("(?i);\\s*expires=(\\d+)");

    /** Where to reach an identity, until that {@link System#nanoTime}. */
    public record Binding(String identity, String contact, Flow flow, long untilNs) {}

    private final Map<String, Binding> bindings = new ConcurrentHashMap<>();
    private final String nonce = UUID.randomUUID().toString();
    private final @Nullable String password;

    /** @param password that of every user; null lets anyone in */
    public Registrar(@Nullable String password) {
        this.password = password;
    }

    public Optional<Binding> find(String identity) {
        return Optional.ofNullable(bindings.get(identity)).filter(binding -> binding.untilNs() - System.nanoTime() > 0);
    }

    /** Whether the request came down the flow that its sender registered. */
    public boolean knows(SipMessage request) {
        return find(request.address("From"))
                .filter(binding -> binding.flow().equals(request.flow()))
                .isPresent();
    }

    public void register(Exchange exchange) {
        SipMessage request = exchange.request();
        if (password != null && !admits(exchange, password)) return;
        String identity = request.address("To");
        String contact = request.address("Contact");
        Matcher own = EXPIRES.matcher(request.header("Contact"));
        long seconds = granted(own.find() ? own.group(1) : request.header("Expires"));
        if (seconds == 0) bindings.remove(identity);
        if (seconds == 0 || contact.isEmpty()) {
            exchange.answer(200);
            return;
        }
        bindings.put(
                identity,
                new Binding(identity, contact, request.flow(), System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds)));
        exchange.answer(
                200,
                Content.NONE
                        .with("Contact", "<" + contact + ">;expires=" + seconds)
                        .with("P-Associated-URI", "<" + identity + ">"));
    }

    static long granted(String asked) {
        return asked.matches("\\d{1,10}") ? Math.min(Long.parseLong(asked), LONGEST_SECONDS) : LONGEST_SECONDS;
    }

    private boolean admits(Exchange exchange, String secret) {
        Map<String, String> given = new HashMap<>();
        PARAMETER
                .matcher(exchange.request().header("Authorization"))
                .results()
                .forEach(found -> given.put(found.group(1), found.group(found.group(2) == null ? 3 : 2)));
        if (!nonce.equals(given.get("nonce"))) {
            exchange.answer(
                    401,
                    Content.NONE.with(
                            "WWW-Authenticate",
                            "Digest realm=\"lab\",nonce=\"" + nonce + "\",algorithm=MD5,qop=\"auth\""));
            return false;
        }
        String expected = md5(String.join(
                ":",
                md5(given.get("username") + ":lab:" + secret),
                nonce,
                given.get("nc"),
                given.get("cnonce"),
                "auth",
                md5("REGISTER:" + given.get("uri")))); // RFC 2617 3.2.2.1
        if (expected.equals(given.get("response"))) return true;
        exchange.answer(403);
        return false;
    }

    private static String md5(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
