package io.talkaround.hil.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import io.talkaround.firmware.https.UrlEncoded;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The login of TS 33.180 B.4 and B.5. Any name is a user, and all have one password. */
final class IdentityServer {
    private static final int MAX_REMEMBERED = 4096;
    private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

    private record Grant(String user, WebRequest request) {}

    private record Access(String user, long untilNs) {}

    private final String issuer;
    private final String password;
    private final Duration lifetime;
    private final SecretKeySpec signingKey = new SecretKeySpec(unguessable().getBytes(UTF_8), "HmacSHA256");
    private final Map<String, WebRequest> pages = new LinkedHashMap<>();
    private final Map<String, Grant> codes = new LinkedHashMap<>();
    private final Map<String, Grant> refreshTokens = new LinkedHashMap<>();
    private final Map<String, Access> accessTokens = new LinkedHashMap<>();

    IdentityServer(String issuer, String password, Duration lifetime) {
        this.issuer = issuer;
        this.password = password;
        this.lifetime = lifetime;
    }

    synchronized Optional<String> userOf(String accessToken) {
        return Optional.ofNullable(accessTokens.get(accessToken))
                .filter(access -> System.nanoTime() < access.untilNs)
                .map(Access::user);
    }

    synchronized WebResponse authorize(WebRequest request) {
        if (request.method().equals("GET")) {
            boolean complete = request.field("response_type").equals("code")
                    && request.field("code_challenge_method").equals("S256")
                    && Stream.of("client_id", "redirect_uri", "state", "code_challenge")
                            .allMatch(name -> request.field(name).matches("[!-~]{1,500}"));
            return complete ? form(request) : new WebResponse(400);
        }
        WebRequest asked = pages.remove(request.field("page"));
        if (asked == null) return new WebResponse(400);
        String name = request.field("user");
        if (!name.matches("[!-~]{1,200}")
                || !MessageDigest.isEqual(
                        password.getBytes(UTF_8), request.field("password").getBytes(UTF_8))) return form(asked);
        String code = remember(
                codes, unguessable(), new Grant(name.contains(":") ? name : "sip:" + name + "@example.org", asked));
        return new WebResponse(
                302,
                Map.of(
                        "Location",
                        asked.field("redirect_uri") + "?"
                                + UrlEncoded.write(Map.of("code", code, "state", asked.field("state")))),
                "");
    }

    private WebResponse form(WebRequest asked) {
        return WebResponse.ok("text/html", """
                <!DOCTYPE html><title>Log in</title>
                <form method="post" action="authorize"><input type="hidden" name="page" value="%s">
                <input name="user"> <input type="password" name="password"> <button>Log in</button></form>
                """.formatted(remember(pages, unguessable(), asked)));
    }

    /** A code or a refresh token serves once. */
    synchronized WebResponse token(WebRequest request) throws IOException, GeneralSecurityException {
        boolean refresh = request.field("grant_type").equals("refresh_token");
        Grant grant =
                refresh ? refreshTokens.remove(request.field("refresh_token")) : codes.remove(request.field("code"));
        if (grant == null || !(refresh || isProven(request, grant.request)))
            return new WebResponse(400, Map.of("Content-Type", "application/json"), "{\"error\":\"invalid_grant\"}");
        return WebResponse.ok(
                "application/json",
                JSON.std.asString(Map.of(
                        "id_token", jwt(grant),
                        "access_token",
                                remember(
                                        accessTokens,
                                        jwt(grant),
                                        new Access(grant.user, System.nanoTime() + lifetime.toNanos())),
                        "refresh_token", remember(refreshTokens, unguessable(), grant),
                        "token_type", "Bearer",
                        "expires_in", lifetime.toSeconds())));
    }

    /** RFC 6749 4.1.3, RFC 7636 4.6. */
    private static boolean isProven(WebRequest request, WebRequest asked) throws GeneralSecurityException {
        byte[] hash = MessageDigest.getInstance("SHA-256")
                .digest(request.field("code_verifier").getBytes(UTF_8));
        return request.field("grant_type").equals("authorization_code")
                && BASE64.encodeToString(hash).equals(asked.field("code_challenge"))
                && Stream.of("client_id", "redirect_uri")
                        .allMatch(name -> request.field(name).equals(asked.field(name)));
    }

    private String jwt(Grant grant) throws IOException, GeneralSecurityException {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> claims = new TreeMap<>(Map.of(
                "iss",
                issuer,
                "sub",
                grant.user,
                "mcptt_id",
                grant.user,
                "aud",
                grant.request.field("client_id"),
                "scope",
                grant.request.field("scope"),
                "iat",
                now,
                "exp",
                now + lifetime.toSeconds(),
                "jti",
                unguessable()));
        if (!grant.request.field("nonce").isEmpty()) claims.put("nonce", grant.request.field("nonce"));
        String signed = BASE64.encodeToString("{\"alg\":\"HS256\"}".getBytes(UTF_8)) + "."
                + BASE64.encodeToString(JSON.std.asBytes(claims));
        Mac mac = Mac.getInstance(signingKey.getAlgorithm());
        mac.init(signingKey);
        return signed + "." + BASE64.encodeToString(mac.doFinal(signed.getBytes(UTF_8)));
    }

    /** The oldest makes room. */
    private static <T> String remember(Map<String, T> table, String key, T value) {
        if (table.size() == MAX_REMEMBERED)
            table.remove(table.keySet().iterator().next());
        table.put(key, value);
        return key;
    }

    private static String unguessable() {
        return UUID.randomUUID().toString();
    }
}
