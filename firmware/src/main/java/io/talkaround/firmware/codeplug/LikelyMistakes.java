package io.talkaround.firmware.codeplug;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What is valid in a codeplug, or in several side by side, but is hardly what was meant. */
final class LikelyMistakes {
    private record Seen(McpttId id, Path file) {}

    private final Map<McpttId, Path> owners = new HashMap<>();
    /** By the ID in lower case. */
    private final Map<String, Seen> spellings = new HashMap<>();

    private final Set<McpttId> misspelt = new HashSet<>();

    /** The warnings for this file, beside those that came before it. */
    List<String> in(Path file, Profile profile) {
        List<String> warnings = new ArrayList<>();
        if (profile.protectsCalls() && !profile.privateCalls().srtp())
            warnings.add("group calls are protected, but private calls are in clear, and anybody can make one to this"
                    + " radio. Set protection = \"srtp\" under [private].");
        McpttId user = profile.user().id();
        Path twin = owners.putIfAbsent(user, file);
        if (twin != null
                && !twin.toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize()))
            warnings.add(twin + " has the same ID, " + user + ". Give each radio its own [user] id.");
        compare(user, file, warnings);
        for (Group group : profile.groups()) {
            compare(group.id(), file, warnings);
            group.members().forEach(member -> compare(member.id(), file, warnings));
        }
        return warnings;
    }

    private void compare(McpttId id, Path file, List<String> warnings) {
        Seen first = spellings.putIfAbsent(id.toString().toLowerCase(Locale.ROOT), new Seen(id, file));
        if (first != null && !first.id.equals(id) && misspelt.add(id))
            warnings.add(id + " differs only in letter case from " + first.id + " in " + first.file
                    + ", and radios take them for two. Spell them alike.");
    }
}
