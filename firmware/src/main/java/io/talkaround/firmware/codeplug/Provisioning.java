package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [network.provisioning]} table. A step whose server is not named is left out.
 *
 * @param tokenFile holds an access token, in place of a login
 * @param cms the XCAP root of the user profile and the service configuration
 * @param gms the XCAP root of the group documents
 * @param cmsUri where their changes are subscribed to
 * @param gmsUri the same for groups, and the identity that signs their keys
 * @param groupKeys whether GMKs are subscribed to
 * @param files documents that stand in for a server's
 */
public record Provisioning(
        @Nullable Account account,
        @Nullable Path tokenFile,
        @Nullable URI kms,
        @Nullable URI cms,
        @Nullable URI gms,
        String cmsUri,
        String gmsUri,
        boolean groupKeys,
        int profileIndex,
        Duration answerWithin,
        List<Path> files) {
    private static final int MAX_FILES = GroupReader.MAX_GROUPS + 3;

    public record Account(URI loginUrl, URI tokenUrl, String user, String password, String client, URI redirect) {
        /** Without the password. */
        @Override
        public String toString() {
            return user + " at " + loginUrl;
        }
    }

    static Optional<Provisioning> read(Setting setting, String psi, Path codeplug) {
        if (!setting.isGiven()) return Optional.empty();
        Table table = setting.table();
        Optional<Account> account = account(table);
        Setting tokenKey = table.get("token-file");
        boolean hasLogin = table.get("login-url").isGiven();
        if (hasLogin && tokenKey.isGiven()) tokenKey.refuse("stands in for the login. Keep either it or login-url.");
        if (!tokenKey.isGiven()
                && Stream.of("kms", "cms", "gms", "gms-uri")
                        .anyMatch(key -> table.get(key).isGiven()))
            table.get("login-url")
                    .required(
                            "the login that these servers ask for, such as login-url = \"https://idms.example.org/authorize\", or a token-file");
        return Optional.of(new Provisioning(
                account.orElse(null),
                tokenKey.text(name -> Values.file(name, codeplug)).orElse(null),
                table.get("kms").text(Provisioning::root).orElse(null),
                table.get("cms").text(Provisioning::root).orElse(null),
                table.get("gms").text(Provisioning::root).orElse(null),
                table.get("cms-uri").text(NetworkSettings::sipUri).orElse(psi),
                table.get("gms-uri").text(NetworkSettings::sipUri).orElse(psi),
                table.get("group-keys").flag().orElse(table.get("gms-uri").isGiven()),
                table.get("profile-index").integer(0, 0xFF).orElse(1),
                table.get("answer-within")
                        .duration(Duration.ofMillis(100), Duration.ofMinutes(2))
                        .orElse(Duration.ofSeconds(20)),
                table.get("files").list(MAX_FILES).stream()
                        .flatMap(file -> file.text(name -> Values.file(name, codeplug)).stream())
                        .toList()));
    }

    private static Optional<Account> account(Table table) {
        if (Stream.of("login-url", "token-url", "user", "password")
                .anyMatch(key -> table.get(key).isGiven())) {
            table.get("login-url").required("a line such as login-url = \"https://idms.example.org/authorize\"");
            table.get("token-url").required("a line such as token-url = \"https://idms.example.org/token\"");
            table.get("user").required("the name to log in with, such as user = \"ann\"");
            table.get("password").required("the password to log in with");
        }
        Optional<URI> login = table.get("login-url").text(Provisioning::url);
        Optional<URI> token = table.get("token-url").text(Provisioning::url);
        Optional<String> user = table.get("user").text(Values::organization);
        Optional<String> password = table.get("password").secret(text -> !text.isEmpty(), "text in quotes");
        String client = table.get("client").text(Values::username).orElse("talkaround");
        URI redirect =
                table.get("redirect-uri").text(Provisioning::redirect).orElse(URI.create("http://3gpp.mcptt/cb"));
        if (login.isEmpty() || token.isEmpty() || user.isEmpty() || password.isEmpty()) return Optional.empty();
        return Optional.of(new Account(login.get(), token.get(), user.get(), password.get(), client, redirect));
    }

    static URI url(String text) {
        return parse(text)
                .filter(url -> "https".equalsIgnoreCase(url.getScheme())
                        && url.getHost() != null
                        && url.getPort() <= 0xFFFF
                        && url.getRawUserInfo() == null)
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "is not an HTTPS URL, and no password or token goes out in clear. Write it like \"https://example.org/path\"."));
    }

    private static URI root(String text) {
        if (url(text).getRawQuery() != null)
            throw new IllegalArgumentException(
                    "has a query, but paths are added to it. Take out the ? and what follows.");
        return url(text.endsWith("/") ? text : text + "/");
    }

    private static URI redirect(String text) {
        return parse(text)
                .filter(uri -> uri.isAbsolute() && !uri.isOpaque() && uri.getRawQuery() == null)
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "is not a URI without a query. Write it as the login server knows it, like \"http://3gpp.mcptt/cb\"."));
    }

    private static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text)).filter(uri -> uri.getRawFragment() == null && text.matches("[!-~]+"));
        } catch (URISyntaxException garbled) {
            return Optional.empty();
        }
    }

    /** Whether the radio has an access token to wait for. */
    public boolean usesToken() {
        return account != null || tokenFile != null;
    }

    /** The password is left out. */
    String toToml() {
        Map<String, @Nullable Object> texts = new LinkedHashMap<>();
        if (account != null) {
            texts.put("login-url", account.loginUrl);
            texts.put("token-url", account.tokenUrl);
            texts.put("user", account.user);
            texts.put("client", account.client);
            texts.put("redirect-uri", account.redirect);
        }
        texts.put("token-file", tokenFile);
        texts.put("kms", kms);
        texts.put("cms", cms);
        texts.put("gms", gms);
        texts.put("cms-uri", usesToken() ? cmsUri : null);
        texts.put("gms-uri", usesToken() ? gmsUri : null);
        texts.put("answer-within", Durations.format(answerWithin));
        StringBuilder toml = new StringBuilder("\n[network.provisioning]\n");
        texts.forEach(
                (key, value) -> toml.append(value == null ? "" : key + " = " + CodeplugWriter.quote(value) + "\n"));
        return toml + "group-keys = " + groupKeys + "\nprofile-index = " + profileIndex + "\nfiles = "
                + files.stream().map(CodeplugWriter::quote).toList()
                + (account == null ? "" : "\n# the password is set, and is never shown");
    }
}
