package io.talkaround.firmware.team;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.firmware.team.Team.Talkgroup;
import io.talkaround.firmware.toml.Entry;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes each member's codeplug. What radios have in common is made once, so the work grows with the team, and not with its square. */
final class Codeplugs {
    private static final int MAX_ERRORS = 20;

    /**
     * The pieces of one group.
     *
     * @param ranked the members who have a priority, for a codeplug with no room for all
     */
    private record Pieces(Draft table, List<Member> members, Draft all, List<Member> ranked, Draft few) {}

    private final Team team;
    private final Map<String, Pieces> groups = new HashMap<>();

    Codeplugs(Team team) {
        this.team = team;
        for (Talkgroup group : team.groups()) {
            Draft table = new Draft().add("\n[[group]]", group.line());
            group.entries().forEach(table::add);
            List<Member> members = team.members().stream()
                    .filter(member -> member.groups().contains(group))
                    .toList();
            List<Member> ranked = members.stream()
                    .filter(member -> member.listing().stream()
                            .anyMatch(entry -> entry.keys().contains("priority")))
                    .toList();
            groups.put(group.name(), new Pieces(table, members, list(members), ranked, list(ranked)));
        }
    }

    List<String> of(Member member) {
        return withMembers(head(member), member.groups()).pieces();
    }

    /** Has the firmware's own reader judge every codeplug, and gives the errors by their lines in {@code source}. */
    void check(Path source) throws Failure {
        Set<String> errors = new LinkedHashSet<>();
        check(withMembers(head(team.members().get(0)), team.groups()), source, errors);
        for (Member member : team.members()) {
            Draft draft = head(member);
            member.groups().forEach(group -> draft.add(piecesOf(group).table()));
            if (errors.size() < MAX_ERRORS) check(draft, source, errors);
        }
        if (!errors.isEmpty())
            throw Failure.badInput(errors.stream().limit(MAX_ERRORS).collect(joining("\n")));
    }

    private static void check(Draft codeplug, Path source, Set<String> errors) {
        try {
            CodeplugReader.read(codeplug.read(source, "codeplug"), source);
        } catch (Failure bad) {
            bad.getMessage().lines().forEach(errors::add);
        }
    }

    /** All but the groups. A radio's own value takes the place of the team's. */
    private Draft head(Member member) {
        Map<String, Map<List<String>, Entry>> tables = new LinkedHashMap<>();
        for (String first : List.of("user", "direct")) tables.put(first, new LinkedHashMap<>());
        for (List<Entry> entries : List.of(team.settings(), member.settings())) {
            for (Entry entry : entries) {
                List<String> within = entry.keys().subList(1, entry.keys().size());
                Map<List<String>, Entry> table =
                        tables.computeIfAbsent(entry.keys().get(0), key -> new LinkedHashMap<>());
                table.keySet()
                        .removeIf(old ->
                                !old.isEmpty() && !within.isEmpty() && !old.equals(within) && leadsTo(old, within));
                table.put(within, new Entry(within, entry.value(), entry.line()));
            }
        }
        Draft head = new Draft()
                .add("# From a team file. The next team bundle replaces it.\nformat = " + CodeplugReader.FORMAT, 1);
        tables.forEach((name, entries) -> {
            int line =
                    entries.values().stream().mapToInt(Entry::line).findFirst().orElse(member.line());
            Draft table = new Draft().add("\n[" + Entry.key(name) + "]", line);
            entries.values().stream().filter(entry -> !entry.keys().isEmpty()).forEach(table::add);
            head.add(table);
        });
        return head;
    }

    /** Whether one is a table that holds the other. */
    private static boolean leadsTo(List<String> one, List<String> other) {
        int shorter = Math.min(one.size(), other.size());
        return one.subList(0, shorter).equals(other.subList(0, shorter));
    }

    /** A label or an address need be listed in only one group, so the largest groups get the room first. */
    private Draft withMembers(Draft draft, List<Talkgroup> own) {
        List<Pieces> all = own.stream().map(this::piecesOf).toList();
        int room = CodeplugReader.MAX_MEMBERS
                - all.stream().mapToInt(group -> group.ranked().size()).sum();
        Set<Draft> inFull = new HashSet<>();
        for (Pieces group : all.stream()
                .sorted(Comparator.comparingInt(it -> -it.members().size()))
                .toList()) {
            int more = group.members().size() - group.ranked().size();
            if (more > room) continue;
            room -= more;
            inFull.add(group.table());
        }
        for (Pieces group : all)
            draft.add(group.table()).add(inFull.contains(group.table()) ? group.all() : group.few());
        return draft;
    }

    private Pieces piecesOf(Talkgroup group) {
        return requireNonNull(groups.get(group.name()));
    }

    private static Draft list(List<Member> members) {
        Draft list = new Draft().add("members = [", 1);
        for (Member member : members) {
            int line = member.listing().get(member.listing().size() - 1).line();
            list.add(member.listing().stream().map(Entry::assignment).collect(joining(", ", "  { ", " },")), line);
        }
        return list.add("]", 1);
    }
}
