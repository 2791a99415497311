package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.DomainFolder;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.team.Ledger.Enrolment;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.protocol.common.McpttId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Keeps one rule: a key that a radio has been given, and may no longer have, is replaced. */
final class Keying {
    /** A bundle's identity keys last at least this long. */
    static final Duration LASTS = Duration.ofDays(365);

    private final TeamFolder folder;
    private final Ledger ledger;
    private final Set<McpttId> withdrawn = new TreeSet<>();
    private final Set<McpttId> users = new HashSet<>();

    /** What to tell the user. */
    final List<String> news = new ArrayList<>();

    Keying(TeamFolder folder, Ledger ledger) {
        this.folder = folder;
        this.ledger = ledger;
    }

    /** Its radio is told to wipe itself, by every bundle from now on. */
    void lose(Enrolment radio) {
        withdraw(radio, Set.of());
        if (radio.key() != null) ledger.lost.add(radio.key());
        ledger.put(new Enrolment(radio.name(), radio.user(), null, Set.of()));
    }

    /** Brings what each radio is given into line with the team file. */
    void follow(Team team) throws Failure {
        for (Enrolment radio : List.copyOf(ledger.radios.values())) {
            if (radio.key() == null) continue;
            Member member = team.find(radio.name()).orElse(null);
            if (member != null && !member.id().equals(radio.user())) {
                throw Failure.badInput(
                        folder.file() + ":" + member.line() + ": this radio was enrolled as " + radio.user()
                                + ", and a bundle never changes who a radio is. Put the name and the domain back as they were.");
            }
            Set<McpttId> due = new TreeSet<>();
            if (member != null) {
                due.add(member.id());
                due.addAll(member.keyedGroups());
            } else if (!radio.given().isEmpty()) {
                news.add(radio.name() + " is no longer in team.toml, so it loses its keys.");
            }
            withdraw(radio, due);
            ledger.put(radio.with(due));
        }
    }

    /** For a member who has to start afresh, or a whole team. */
    void withdraw(Enrolment radio, Set<McpttId> kept) {
        users.add(radio.user());
        radio.given().stream().filter(id -> !kept.contains(id)).forEach(withdrawn::add);
    }

    /**
     * Takes the next version, and saves the domain. That comes before the ledger, so that a crash between the two only renews
     * keys twice. The domain's offset follows the version, so a radio that takes a bundle as newer takes its keys as newer too.
     */
    LabDomain settle(List<McpttId> needed) throws Failure {
        ledger.version++;
        DomainFolder.change(folder.domain(), domain -> {
            if (!withdrawn.isEmpty())
                domain.shutOut(
                        withdrawn.stream().filter(id -> !users.contains(id)).toList(), ledger.version);
            needed.forEach(domain::groupKey);
        });
        ledger.isBundleDue |= !withdrawn.isEmpty();
        return DomainFolder.read(folder.domain());
    }

    LabDomain settle(Team team) throws Failure {
        follow(team);
        return settle(team.groups().stream()
                .filter(Team.Talkgroup::isProtected)
                .map(Team.Talkgroup::id)
                .toList());
    }
}
