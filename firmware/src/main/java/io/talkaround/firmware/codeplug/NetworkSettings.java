package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.Consent;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [network]} table.
 *
 * @param used false if the radio is pinned to direct mode
 */
public record NetworkSettings(
        boolean used,
        Network service,
        SipAccount account,
        NetworkSecurity security,
        @Nullable Provisioning provisioning) {
    private static final Pattern SERVER =
            Pattern.compile("(?:\\[([0-9A-Fa-f:.]{2,45})]|([A-Za-z0-9.-]{1,253}))(?::([0-9]{1,5}))?");
    private static final Pattern SIP_URI = Pattern.compile(
            "(?i)sips?:(?:([\\w.!~*'()%&=+$-]+)@)?([a-z0-9.-]+|\\[[0-9a-f:.]+])(:[0-9]{1,5})?(;[\\w.=:;%+-]+)?");
    private static final Duration SHORTEST = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofHours(1);

    /** A timer B of 64 x T1 ends any transaction (RFC 3261 17.1.1.2). */
    private static final Duration LONGEST_ANSWER = Duration.ofSeconds(32);

    static Optional<NetworkSettings> read(Setting setting, Optional<McpttId> user, Path codeplug) {
        if (!setting.isGiven()) return Optional.empty();
        Table table = setting.table();
        Network plain = Network.plain("", user.orElse(null));
        String mode =
                table.get("mode").oneOf(List.of("auto", "network", "direct")).orElse("auto");
        Duration keepAlive = table.get("keep-alive").duration(SHORTEST, LONGEST).orElse(plain.keepAlive());
        Optional<SipAccount> account = account(table, user, keepAlive, codeplug);
        Optional<String> psi = table.get("psi")
                .required("the server's SIP address, such as psi = \"sip:mcptt@example.org\"")
                .text(NetworkSettings::sipUri);
        Table priorities = table.get("resource-priority").table();
        Network service = new Network(
                psi.orElse(""),
                table.get("client-id").text(Values::id).map(McpttId::toString).orElse(plain.clientId()),
                mode.equals("network"),
                table.get("stable-for").duration(Duration.ZERO, LONGEST).orElse(plain.stableFor()),
                keepAlive,
                table.get("queueing").flag().orElse(true),
                table.get("keep-queue-place").flag().orElse(false),
                Map.of(
                        CallType.BASIC, priority(priorities, CallType.BASIC, plain),
                        CallType.IMMINENT_PERIL, priority(priorities, CallType.IMMINENT_PERIL, plain),
                        CallType.EMERGENCY, priority(priorities, CallType.EMERGENCY, plain)),
                ConsentKeys.read(table));
        NetworkSecurity security = NetworkSecurity.read(table.get("security").table(), service.psi());
        Optional<Provisioning> provisioning = Provisioning.read(table.get("provisioning"), service.psi(), codeplug);
        return account.map(found ->
                new NetworkSettings(!mode.equals("direct"), service, found, security, provisioning.orElse(null)));
    }

    private static Optional<SipAccount> account(
            Table table, Optional<McpttId> user, Duration keepAlive, Path codeplug) {
        Optional<Matcher> server = table.get("server")
                .required("a line such as server = \"sip.example.org:5060\"")
                .text(NetworkSettings::server);
        Transport transport = table.get("transport").oneOf(Transport.class).orElse(Transport.TCP);
        Setting identityKey = table.get("identity");
        Optional<String> own =
                user.map(McpttId::toString).filter(id -> SIP_URI.matcher(id).matches());
        if (user.isPresent() && own.isEmpty())
            identityKey.required("the SIP address that registers, such as identity = \"sip:radio7@example.org\"");
        Optional<Matcher> identity = identityKey
                .text(NetworkSettings::sipUri)
                .or(() -> own)
                .map(SIP_URI::matcher)
                .filter(Matcher::matches);
        Optional<String> domain =
                table.get("domain").text(NetworkSettings::server).map(Matcher::group);
        Optional<String> username = table.get("username").text(Values::username);
        Optional<String> password = table.get("password").secret(text -> !text.isEmpty(), "text in quotes");
        Optional<InetAddress> address = table.get("address").text(Values::unicast);
        int localPort = table.get("port").integer(0, 0xFFFF).orElse(0);
        Optional<Path> trust = table.get("ca-file").text(name -> Values.file(name, codeplug));
        Duration answerWithin =
                table.get("answer-within").duration(SHORTEST, LONGEST_ANSWER).orElse(SipAccount.ANSWER_WITHIN);
        if (server.isEmpty() || identity.isEmpty()) return Optional.empty();
        String port = server.get().group(3);
        return Optional.of(new SipAccount(
                Objects.toString(server.get().group(1), server.get().group(2)),
                port != null ? Integer.parseInt(port) : transport == Transport.TLS ? 5061 : 5060,
                transport,
                identity.get().group(),
                domain.orElse(identity.get().group(2)),
                username.orElse(
                        Objects.toString(identity.get().group(1), identity.get().group(2))),
                password.orElse(null),
                address.orElse(null),
                localPort,
                trust.map(Path::toString).orElse(null),
                keepAlive,
                answerWithin));
    }

    private static Matcher server(String text) {
        Matcher parts = SERVER.matcher(text);
        if (parts.matches()) {
            int port = Integer.parseInt(Objects.toString(parts.group(3), "5060"));
            if (port >= 1 && port <= 0xFFFF) return parts;
        }
        throw new IllegalArgumentException(
                "is not a host with an optional port. Write it like \"sip.example.org\", \"192.0.2.1:5060\" or \"[2001:db8::1]:5060\".");
    }

    static String sipUri(String text) {
        if (text.length() <= McpttId.MAX_OCTETS && SIP_URI.matcher(text).matches()) return text;
        throw new IllegalArgumentException("is not a SIP URI. Write it like \"sip:name@example.org\".");
    }

    /** RFC 8101. */
    private static String priority(Table table, CallType type, Network plain) {
        return table.get(Setting.wordFor(type))
                .text(NetworkSettings::resourcePriority)
                .orElse(plain.resourcePriority(type));
    }

    static String resourcePriority(String text) {
        if (text.matches("(?i)mcptt[pq]\\.(1[0-5]|[0-9])")) return text.toLowerCase(Locale.ROOT);
        throw new IllegalArgumentException(
                "is not a priority. Use \"mcpttp.0\" to \"mcpttp.15\", or the same with mcpttq.");
    }

    NetworkSettings with(Map<CallType, String> resourcePriorities) {
        return new NetworkSettings(used, service.with(resourcePriorities), account, security, provisioning);
    }

    NetworkSettings with(Consent consent) {
        return new NetworkSettings(used, service.with(consent), account, security, provisioning);
    }

    /** Protection is only ever added. */
    NetworkSettings with(XmlProtection more) {
        return new NetworkSettings(
                used,
                service,
                account,
                new NetworkSecurity(security.mdsi(), security.xml().or(more)),
                provisioning);
    }

    /** In the order of the file. The password is left out. */
    Map<String, Object> effectiveValues() {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("mode", !used ? "direct" : service.pinned() ? "network" : "auto");
        values.put(
                "server",
                (account.host().contains(":") ? "[" + account.host() + "]" : account.host()) + ":" + account.port());
        values.put("transport", Setting.wordFor(account.transport()));
        values.put("psi", service.psi());
        values.put("identity", account.identity());
        values.put("domain", account.domain());
        values.put("username", account.username());
        if (account.address() != null) values.put("address", IpLiteral.format(account.address()));
        values.put("port", account.localPort());
        if (account.caFile() != null) values.put("ca-file", account.caFile());
        values.put("client-id", service.clientId());
        values.put("keep-alive", Durations.format(service.keepAlive()));
        values.put("answer-within", Durations.format(account.answerWithin()));
        values.put("stable-for", Durations.format(service.stableFor()));
        values.put("queueing", service.queueing());
        values.put("keep-queue-place", service.keepQueuePlace());
        for (CallType type : CallType.values())
            values.put("resource-priority." + Setting.wordFor(type), service.resourcePriority(type));
        ConsentKeys.show(service.consent(), values);
        security.show(values);
        return values;
    }
}
