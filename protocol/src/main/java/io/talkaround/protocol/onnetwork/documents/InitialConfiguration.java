package io.talkaround.protocol.onnetwork.documents;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * TS 24.484 7.2.
 *
 * @param servers by the name of the element, such as {@code kms}
 * @param timers the text of each timer and counter, by its name
 */
public record InitialConfiguration(
        Map<String, String> servers, Map<String, String> timers, boolean confidentiality, boolean integrity)
        implements Document {
    private static final List<String> SERVERS = List.of(
            "App-Server-Info/idms-auth-endpoint",
            "App-Server-Info/idms-token-endpoint",
            "App-Server-Info/http-proxy",
            "App-Server-Info/kms",
            "GMS-URI",
            "GMS-XCAP-root-URI",
            "CMS-XCAP-root-URI",
            "MCPTT-Service-Details/Server-URI");

    static InitialConfiguration read(Branch root) {
        Branch network = root.at("on-network");
        Map<String, String> servers = new TreeMap<>();
        for (String path : SERVERS)
            network.text(path).ifPresent(text -> servers.put(path.substring(path.indexOf('/') + 1), text));
        Map<String, String> timers = new TreeMap<>();
        Stream.of("on-network/Timers", "off-network/Timers", "off-network/Counters")
                .flatMap(path -> root.at(path).elements().stream())
                .flatMap(list -> list.children().stream())
                .forEach(timer -> timers.put(timer.name().toUpperCase(Locale.ROOT), timer.text()));
        return new InitialConfiguration(
                servers,
                timers,
                network.flag("confidentiality-protection-enabled").orElse(false),
                network.flag("integrity-protection-enabled").orElse(false));
    }
}
