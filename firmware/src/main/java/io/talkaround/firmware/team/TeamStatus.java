package io.talkaround.firmware.team;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.DomainFolder;
import io.talkaround.firmware.team.Ledger.Enrolment;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.firmware.team.Team.Talkgroup;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** {@code talkaround team status}. */
@Command(
        name = "status",
        description = "Check the team file, and list the members, groups and keys. It shows no secret.")
final class TeamStatus extends TeamJob {
    @Override
    String runOn(TeamFolder folder) throws IOException, Failure {
        Team team = folder.team();
        Ledger ledger = folder.ledger();
        new Keying(folder, folder.ledger()).follow(team); // on a copy, for its refusals
        HeldKeys keys = DomainFolder.read(folder.domain()).keys();
        List<List<String>> radios = new ArrayList<>(List.of(List.of("Radio", "ID", "Label", "Groups", "State")));
        for (Member member : team.members()) {
            radios.add(List.of(
                    member.name(),
                    member.id().toString(),
                    member.label(),
                    member.groups().stream().map(Talkgroup::name).collect(joining(", ")),
                    stateOf(ledger.radios.get(member.name()))));
        }
        for (Enrolment radio : ledger.radios.values()) {
            if (team.find(radio.name()).isEmpty())
                radios.add(
                        List.of(radio.name(), radio.user().toString(), "", "", stateOf(radio) + ", not in team.toml"));
        }
        List<List<String>> groups = new ArrayList<>(List.of(List.of("Group", "ID", "Key")));
        for (Talkgroup group : team.groups())
            groups.add(List.of(group.name(), group.id().toString(), keyOf(group, keys)));
        return table(radios) + "\n\n" + table(groups) + "\n\n" + summary(ledger, requireNonNull(keys.domain()));
    }

    private static String stateOf(@Nullable Enrolment radio) {
        if (radio == null) return "not enrolled";
        RadioKey key = radio.key();
        return key == null ? "lost" : "enrolled, key " + key.fingerprint();
    }

    private static String keyOf(Talkgroup group, HeldKeys keys) {
        if (!group.isProtected()) return "none: its calls are in clear";
        List<TrafficKey> all = keys.groupKeys(group.id());
        return all.isEmpty() ? "none yet" : all.get(all.size() - 1).name();
    }

    private static String summary(Ledger ledger, Domain domain) {
        if (ledger.version == 0) return "No radio has been enrolled yet.";
        Instant until = Instant.ofEpochSecond(
                domain.startOf(domain.periodAt(ledger.oldestIssue + Keying.LASTS.toSeconds()) + 1));
        return "The last version is " + ledger.version + ". Radios that are up to date have identity keys until "
                + LocalDate.ofInstant(until, ZoneOffset.UTC) + ", and a new bundle makes them last a year at least."
                + (ledger.isBundleDue
                        ? "\nKeys have changed since the last bundle. Make a new one with 'team bundle'."
                        : "");
    }

    private static String table(List<List<String>> rows) {
        String form = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow())
                .mapToObj(width -> "%-" + width + "s")
                .collect(joining("  "));
        return rows.stream()
                .map(row -> form.formatted(row.toArray()).stripTrailing())
                .collect(joining("\n"));
    }
}
