package io.talkaround.firmware.codeplug;

import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.gateway.Gateway;
import java.util.List;
import java.util.Optional;

/** The {@code [gateway]} table. */
final class GatewayTable {
    private GatewayTable() {}

    /**
     * The groups' names as their own tables spell them; none without the table.
     *
     * @param names those of all the codeplug's groups, also of one that has an error
     */
    static List<String> read(Table root, List<String> names, Optional<NetworkSettings> network) {
        Setting gateway = root.get("gateway");
        if (!gateway.isGiven()) return List.of();
        if (!root.get("network").isGiven())
            gateway.refuse("needs a server to join the groups to. Add a [network] table, or take this one out.");
        if (network.filter(it -> !it.used() || it.service().pinned()).isPresent())
            gateway.refuse("needs both ways, and [network] pins the radio to one. Set mode = \"auto\" there.");
        Setting groups = gateway.table().get("groups").required("a line such as groups = [\"fire\"]");
        if (groups.isEmptyList()) groups.refuse("names no group. List one, or take this table out.");
        if (names.isEmpty()) return List.of();
        return groups.list(Gateway.MAX_GROUPS).stream()
                .flatMap(name -> name.text(given -> named(given, names)).stream())
                .distinct()
                .toList();
    }

    private static String named(String given, List<String> names) {
        return names.stream()
                .filter(given.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("is not the name of a [[group]] in this codeplug. Use one such as "
                                + CodeplugWriter.quote(names.get(0)) + ", or add that group."));
    }

    static String toToml(List<String> groups) {
        return groups.isEmpty()
                ? ""
                : groups.stream().map(CodeplugWriter::quote).collect(joining(", ", "\n[gateway]\ngroups = [", "]\n"));
    }
}
