package io.talkaround.firmware.provisioning;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.firmware.https.UrlEncoded;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The OpenID Connect code flow with PKCE, and the refresh of its token (TS 33.180 B.4, B.5). It blocks. */
public final class Login {
    private static final String SCOPE = "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_key_management_service"
            + " 3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service";
    private static final int MAX_PAGES = 8;
    private static final long DEFAULT_LIFETIME_S = 3600;

    /** The refresh token is empty if the server gave none. */
    public record Tokens(String access, String refresh, Duration lifetime) {
        @Override
        public String toString() {
            return "tokens for " + lifetime;
        }
    }

    private final Https https;
    private final Provisioning.Account account;
    private final McpttId user;

    public Login(Https https, Provisioning.Account account, McpttId user) {
        this.https = https;
        this.account = account;
        this.user = user;
    }

    /** It goes into a header field and into XML (RFC 6750 2.1). */
    private static boolean isToken(String text) {
        return text.matches("[!-~]{1,16384}");
    }

    /** Another program may keep the file fresh, so it is read again every five minutes. */
    static Tokens fromFile(Path file) throws Trouble {
        try (InputStream in = Files.newInputStream(file)) {
            String token = new String(in.readNBytes(1 << 16), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (!isToken(token)) throw new Trouble(file + " does not hold one token, as one line of ASCII.");
            return new Tokens(token, "", Duration.ofMinutes(10));
        } catch (IOException unreadable) {
            throw new Trouble(file + " cannot be read: " + FileTrouble.cause(unreadable) + ".");
        }
    }

    /** By the refresh token if the server still honours it, else by the password. */
    public Tokens renew(String refresh) throws Trouble {
        if (!refresh.isEmpty()) {
            Https.Response response = askForTokens(Map.of("grant_type", "refresh_token", "refresh_token", refresh));
            if (response.status() / 100 != 4)
                return tokens(json(response.success().bytes()), refresh);
        }
        String verifier = unguessable(), state = unguessable(), nonce = unguessable();
        Map<String, String> answer = authorise(Map.of(
                "response_type",
                "code",
                "client_id",
                account.client(),
                "redirect_uri",
                account.redirect().toString(),
                "scope",
                SCOPE,
                "acr_values",
                "3gpp:acr:password",
                "state",
                state,
                "nonce",
                nonce,
                "code_challenge",
                challenge(verifier),
                "code_challenge_method",
                "S256"));
        if (!state.equals(answer.get("state")))
            throw new Trouble("The login server's answer is to another request: its state differs.");
        String code = answer.get("code");
        if (code == null) {
            String error = answer.getOrDefault("error", "");
            throw new Trouble(
                    error.equals("access_denied") ? Trouble.Kind.LOGIN_REFUSED : Trouble.Kind.PASSING,
                    "The login server gives no code" + (error.matches("[a-z_]{1,40}") ? ": " + error : "")
                            + ". Check [network.provisioning].");
        }
        Map<String, String> granted = json(askForTokens(Map.of(
                        "grant_type",
                        "authorization_code",
                        "code",
                        code,
                        "redirect_uri",
                        account.redirect().toString(),
                        "code_verifier",
                        verifier))
                .success()
                .bytes());
        checkIdentity(granted.getOrDefault("id_token", ""), nonce);
        return tokens(granted, "");
    }

    /** Plays the browser, within the login server's origin. Returns the query of the redirect to the client. */
    private Map<String, String> authorise(Map<String, String> request) throws Trouble {
        URI start = account.loginUrl();
        Map<String, String> cookies = new LinkedHashMap<>();
        Https.Response page = https.get(
                URI.create(start + (start.getRawQuery() == null ? "?" : "&") + UrlEncoded.write(request)), Map.of());
        boolean posted = false;
        for (int pages = 0; pages < MAX_PAGES; pages++) {
            Map<String, String> headers = keepCookies(page, cookies);
            if (page.status() / 100 == 3) {
                URI next = resolve(page, page.header("Location").orElse(""));
                if (next.toString()
                        .split("[?#]", 2)[0]
                        .equals(account.redirect().toString())) return UrlEncoded.read(next.getRawQuery());
                page = https.get(withinOrigin(next), headers);
            } else if (posted && page.status() < HttpURLConnection.HTTP_INTERNAL_ERROR) {
                throw new Trouble(
                        Trouble.Kind.LOGIN_REFUSED,
                        "The login server has refused the name or the password. Check user and password in [network.provisioning].");
            } else {
                page.success();
                LoginForm form = LoginForm.find(page.text())
                        .orElseThrow(() ->
                                new Trouble("The login page has no form for a name and a password. Check login-url."));
                headers.put("Content-Type", UrlEncoded.TYPE);
                page = https.post(
                        withinOrigin(resolve(page, form.action())),
                        headers,
                        form.filledIn(account.user(), account.password()));
                posted = true;
            }
        }
        throw new Trouble("The login server redirects more than " + MAX_PAGES + " times.");
    }

    /** Returns the header fields of the next request. */
    private static Map<String, String> keepCookies(Https.Response page, Map<String, String> cookies) {
        for (String cookie : page.headers().getOrDefault("Set-Cookie", List.of())) {
            String pair = cookie.split(";", 2)[0].strip();
            cookies.put(pair.split("=", 2)[0], pair);
        }
        return new HashMap<>(cookies.isEmpty() ? Map.of() : Map.of("Cookie", String.join("; ", cookies.values())));
    }

    private static URI resolve(Https.Response page, String reference) throws Trouble {
        try {
            // URI.resolve follows RFC 2396, which drops the last segment for these two.
            if (reference.isEmpty()) return page.from();
            return page.from()
                    .resolve(new URI(reference.startsWith("?") ? page.from().getRawPath() + reference : reference));
        } catch (URISyntaxException garbled) {
            throw new Trouble("The login server leads to something that is not a URL.");
        }
    }

    private URI withinOrigin(URI next) throws Trouble {
        if (Https.isSameOrigin(next, account.loginUrl())) return next;
        throw new Trouble(
                "The login page leads to another server, which gets no password. Check login-url and redirect-uri.");
    }

    private Https.Response askForTokens(Map<String, String> grant) throws Trouble {
        Map<String, String> fields = new TreeMap<>(grant);
        fields.put("client_id", account.client());
        return https.post(account.tokenUrl(), Map.of("Content-Type", UrlEncoded.TYPE), UrlEncoded.write(fields));
    }

    /** The token came straight from its issuer over TLS, which stands in for its signature (OpenID Connect Core 3.1.3.7). */
    private void checkIdentity(String idToken, String nonce) throws Trouble {
        String[] parts = idToken.split("\\.", -1);
        Map<String, String> claims;
        try {
            claims = json(Base64.getUrlDecoder().decode(parts.length == 3 ? parts[1] : "?"));
        } catch (IllegalArgumentException garbled) {
            throw new Trouble("The login server gives no ID token that can be read.");
        }
        if (!claims.getOrDefault("nonce", nonce).equals(nonce))
            throw new Trouble("The ID token is for another login: its nonce differs.");
        if (!claims.getOrDefault("mcptt_id", user.toString()).equals(user.toString()))
            throw new Trouble(Trouble.Kind.LOGIN_REFUSED, "The account is not that of " + user + ". Check [user] id.");
    }

    private static Tokens tokens(Map<String, String> granted, String refreshBefore) throws Trouble {
        String access = granted.getOrDefault("access_token", "");
        if (!isToken(access)) throw new Trouble("The login server gives no access token that can be used.");
        String seconds = granted.getOrDefault("expires_in", "");
        return new Tokens(
                access,
                granted.getOrDefault("refresh_token", refreshBefore),
                Duration.ofSeconds(seconds.matches("[0-9]{1,9}") ? Long.parseLong(seconds) : DEFAULT_LIFETIME_S));
    }

    /** The plain members of an object, as text. */
    private static Map<String, String> json(byte[] text) throws Trouble {
        Map<String, String> members = new HashMap<>();
        try (JsonParser in = new JsonFactory().createParser(text)) {
            if (in.nextToken() != JsonToken.START_OBJECT) throw new IOException();
            for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                JsonToken value = in.nextToken();
                if (value.isStructStart()) in.skipChildren();
                else if (value != JsonToken.VALUE_NULL) members.put(name, in.getText());
            }
            return members;
        } catch (IOException garbled) { // its message would quote a token
            throw new Trouble("The login server's answer is not a JSON object. Check token-url.");
        }
    }

    /** RFC 7636 4.2. */
    static String challenge(String verifier) {
        try {
            return Base64.getUrlEncoder()
                    .withoutPadding()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(US_ASCII)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static String unguessable() {
        byte[] random = new byte[32];
        new SecureRandom().nextBytes(random);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    }
}
