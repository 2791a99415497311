package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.codeplug.Values;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say whose keys are meant. */
final class Holder {
    @Option(names = "--codeplug", paramLabel = "FILE", description = "Take the user and the groups from this codeplug.")
    private @Nullable Path codeplug;

    @Option(names = "--user", paramLabel = "ID", description = "The user's MCPTT ID.")
    private @Nullable String user;

    @Option(
            names = "--group",
            paramLabel = "ID",
            description = "A group's ID, or its name in the codeplug. May be repeated.")
    private List<String> groups = new ArrayList<>();

    boolean namesUser() {
        return user != null || codeplug != null;
    }

    boolean namesGroups() {
        return !groups.isEmpty();
    }

    boolean hasClearPrivateCalls() throws Failure {
        return codeplug != null
                && !CodeplugReader.read(codeplug).profile().privateCalls().srtp();
    }

    McpttId user() throws Failure {
        if (user != null) return id("--user", user);
        if (codeplug == null) throw Failure.badInput("Say whose keys these are, with --codeplug FILE or --user ID.");
        return CodeplugReader.read(codeplug).profile().user().id();
    }

    /** Those of {@code --group}, or else all of the codeplug's. */
    List<McpttId> groups() throws Failure {
        List<Group> known = codeplug == null
                ? List.of()
                : CodeplugReader.read(codeplug).profile().groups();
        if (groups.isEmpty()) return known.stream().map(Group::id).toList();
        Set<McpttId> ids = new LinkedHashSet<>();
        for (String given : groups) {
            Optional<Group> named = known.stream()
                    .filter(group -> group.name().equalsIgnoreCase(given))
                    .findFirst();
            ids.add(named.isPresent() ? named.get().id() : id("--group", given));
        }
        return List.copyOf(ids);
    }

    private static McpttId id(String option, String text) throws Failure {
        try {
            return Values.id(text);
        } catch (IllegalArgumentException unfit) {
            throw Failure.badInput(option + " '" + text + "': " + unfit.getMessage());
        }
    }
}
