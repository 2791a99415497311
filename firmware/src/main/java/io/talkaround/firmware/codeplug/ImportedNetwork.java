package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.onnetwork.documents.InitialConfiguration;
import io.talkaround.protocol.onnetwork.documents.ServiceConfiguration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The network tables of an imported codeplug. They are comments, since no document has the SIP server or a password. */
record ImportedNetwork(
        Optional<InitialConfiguration> initial,
        Optional<ServiceConfiguration> service,
        boolean locationWhenTalking,
        List<String> needs,
        List<String> unused) {
    String toToml() {
        if (initial.isEmpty() && service.isEmpty() && !locationWhenTalking) return "";
        needs.add("For a server: the empty values of the network tables at the end, and their # taken out.");
        List<String> lines = new ArrayList<>(
                List.of("[network]", "server = \"\"", line("psi", "Server-URI", NetworkSettings::sipUri)));
        if (locationWhenTalking) lines.add("location-when-talking = true");
        service.ifPresent(found -> found.resourcePriorities()
                .forEach((type, text) -> lines.add(checked(
                        "resource-priority." + Setting.wordFor(type),
                        "The resource priority",
                        text,
                        NetworkSettings::resourcePriority))));
        if (initial.isPresent()) {
            lines.addAll(List.of(
                    "[network.provisioning]",
                    line("login-url", "idms-auth-endpoint", Provisioning::url),
                    line("token-url", "idms-token-endpoint", Provisioning::url),
                    "user = \"\"",
                    "password = \"\"",
                    line("kms", "kms", Provisioning::url),
                    line("cms", "CMS-XCAP-root-URI", Provisioning::url),
                    line("gms", "GMS-XCAP-root-URI", Provisioning::url),
                    line("gms-uri", "GMS-URI", NetworkSettings::sipUri)));
            if (initial.get().servers().containsKey("http-proxy"))
                unused.add("http-proxy: the radio reaches each server directly.");
        }
        return lines.stream().map(line -> "# " + line + "\n").collect(Collectors.joining("", "\n", ""));
    }

    private String line(String key, String element, Function<String, ?> rule) {
        return initial.map(found -> found.servers().get(element))
                .map(text -> checked(key, element, text, rule))
                .orElse(key + " = \"\"");
    }

    private String checked(String key, String what, String text, Function<String, ?> rule) {
        return key + " = "
                + CodeplugWriter.quote(Overlay.checked(what, text, rule, unused)
                        .map(Object::toString)
                        .orElse(""));
    }
}
