package io.talkaround.firmware.team;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.team.RadioKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround team bundle}. */
@Command(
        name = "bundle",
        description = "Make one bundle for the whole team, for 'flash install' or a stick.",
        sortOptions = false)
final class BundleTeam extends TeamJob {
    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The bundle to write.")
    private Path out = Path.of("");

    @Option(names = "--firmware", description = "Add this build of the firmware. That part does not go over the air.")
    private boolean firmware;

    @Option(names = "--rekey", description = "Replace every key, though no radio is lost.")
    private boolean rekey;

    @Option(
            names = "--after",
            paramLabel = "N",
            description = "After restoring a backup: count on from version N, and replace every key.")
    private int after;

    private record Plan(Ledger ledger, LabDomain domain, List<String> news) {}

    @Override
    String runOn(TeamFolder folder) throws IOException, Failure, Refused, GeneralSecurityException {
        Team team = folder.team();
        KeyPair key = KeyFiles.readPrivate(folder.signingKey());
        Bundle.requireNothingElseAt(out);
        if (!Files.isDirectory(requireNonNull(out.toAbsolutePath().getParent())))
            throw Failure.badInput(
                    "There is no folder for " + out + ". Check the path, and that the stick is mounted.");
        Plan plan = folder.change(ledger -> {
            Keying keying = new Keying(folder, ledger);
            if (rekey || after > 0) ledger.radios.values().forEach(radio -> keying.withdraw(radio, Set.of()));
            ledger.version = Math.max(ledger.version, after);
            LabDomain domain = keying.settle(team);
            ledger.oldestIssue = Instant.now().getEpochSecond();
            return new Plan(ledger, domain, keying.news);
        });
        long version = plan.ledger().version;
        Map<RadioKey, Optional<Member>> radios = new HashMap<>();
        for (Ledger.Enrolment radio : plan.ledger().radios.values()) {
            if (radio.key() != null) radios.put(radio.key(), team.find(radio.name()));
        }
        List<String> lines = new ArrayList<>(plan.news());
        try (Packer packer = new Packer(team, plan.domain(), key, version)) {
            packer.seal(radios, plan.ledger().lost);
            int onTheAir = packer.addParcel();
            Bundle.write(out, packer.sign(firmware));
            lines.add("Wrote " + out + ": version " + version + " for "
                    + count(
                            (int) radios.values().stream()
                                    .flatMap(Optional::stream)
                                    .count(),
                            "radio") + ", "
                    + (Files.size(out) + 1023) / 1024 + " KiB, of which " + (onTheAir + 1023) / 1024
                    + " go over the air."
                    + (plan.ledger().isBundleDue ? " It has new keys." : ""));
        }
        folder.change(ledger -> ledger.isBundleDue &= !ledger.radios.equals(plan.ledger().radios));
        List<String> without = team.members().stream()
                .map(Member::name)
                .filter(name -> !plan.ledger().radios.containsKey(name))
                .toList();
        if (!without.isEmpty())
            lines.add("It has nothing for those who are not enrolled: " + String.join(", ", without) + ".");
        return String.join("\n", lines);
    }
}
