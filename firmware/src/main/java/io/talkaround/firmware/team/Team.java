package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Entry;
import io.talkaround.firmware.toml.TextFile;
import io.talkaround.protocol.common.McpttId;
import java.util.List;
import java.util.Optional;

/**
 * A checked team file.
 *
 * @param settings what every codeplug gets, by its keys there
 */
record Team(List<Talkgroup> groups, List<Member> members, List<Entry> settings) {
    /**
     * A {@code [[group]]}.
     *
     * @param entries its whole table in a codeplug, but for the members
     */
    record Talkgroup(String name, McpttId id, boolean isProtected, List<Entry> entries, int line) {}

    /**
     * A {@code [[radio]]}.
     *
     * @param groups the first is selected at power-on
     * @param listing what a group's {@code members} say of it
     * @param settings what its codeplug gets in place of the team's
     */
    record Member(
            String name,
            McpttId id,
            String label,
            List<Talkgroup> groups,
            BoardFile board,
            List<Entry> listing,
            List<Entry> settings,
            int line) {
        List<McpttId> keyedGroups() {
            return groups.stream()
                    .filter(Talkgroup::isProtected)
                    .map(Talkgroup::id)
                    .toList();
        }
    }

    /** The name is empty unless the board comes with the firmware. */
    record BoardFile(String name, String text) {}

    Optional<Member> find(String name) {
        return members.stream()
                .filter(member -> member.name().equalsIgnoreCase(name))
                .findFirst();
    }

    Member member(String name) throws Failure {
        return find(name)
                .orElseThrow(() -> Failure.badInput("In team.toml "
                        + TextFile.unknown(
                                "radio",
                                name,
                                members.stream().map(Member::name).toList())));
    }
}
