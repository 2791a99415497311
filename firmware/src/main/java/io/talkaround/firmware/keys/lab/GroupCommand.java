package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code talkaround keys group}. */
@Command(
        name = "group",
        description = "Make a key for each group that has none, or renew their keys.",
        sortOptions = false)
final class GroupCommand implements Callable<Integer> {
    private static final int OVERLAP_DAYS = 30;

    @Option(names = "--domain", paramLabel = "DIR", required = true, description = KeysCommand.DOMAIN_HELP)
    private Path folder = Path.of("");

    @Mixin
    private Holder holder = new Holder();

    @Option(names = "--renew", description = "Make a new key even if the group has one.")
    private boolean renew;

    @Option(
            names = "--in-days",
            paramLabel = "N",
            description = "Make the new key active after so long. Default: at once.")
    private int inDays;

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "How long the new key lasts. Default: until it is renewed.")
    private @Nullable Integer days;

    @Option(
            names = "--overlap-days",
            paramLabel = "N",
            description =
                    "How long earlier keys last beside the new one; 0 revokes them, and shuts a lost radio out. Default: ${DEFAULT-VALUE}.")
    private int overlapDays = OVERLAP_DAYS;

    @Override
    public Integer call() throws Failure {
        List<McpttId> groups = holder.groups();
        if (groups.isEmpty()) throw Failure.badInput("Name the groups, with --codeplug FILE or --group ID.");
        if (!renew && overlapDays != OVERLAP_DAYS) throw Failure.badInput("--overlap-days goes with --renew.");
        long start = KeysCommand.now() + KeysCommand.days("--in-days", inDays, 0);
        long expiry = days == null ? 0 : start + KeysCommand.days("--days", days, 1);
        long retirement = start + KeysCommand.days("--overlap-days", overlapDays, 0);
        boolean shutsOut = renew && overlapDays == 0 && inDays == 0;
        List<String> report = new ArrayList<>();
        DomainFolder.change(folder, domain -> {
            List<McpttId> fresh = groups.stream()
                    .filter(group -> domain.keys().groupKeys(group).isEmpty())
                    .toList();
            for (McpttId group : fresh) warnOfNew(domain, group);
            if (shutsOut) domain.shutOut(groups);
            for (McpttId group : groups) {
                boolean first = fresh.contains(group);
                if (first || renew) {
                    // A first key suits even a radio whose clock is not set.
                    TrafficKey key = shutsOut
                            ? domain.limit(group, expiry)
                            : domain.renew(group, first && inDays == 0 ? 0 : start, expiry, retirement);
                    report.add(
                            "Made " + key + " for " + group + ". Give it to each member with 'talkaround keys issue'.");
                } else {
                    report.add(group + " keeps " + domain.groupKey(group) + ". --renew makes a new one.");
                }
            }
            if (shutsOut) warnOfTheRest(domain, groups);
        });
        for (String line : report) KeysCommand.say(line);
        if (shutsOut)
            KeysCommand.say(
                    "The earlier keys are revoked, and so is every identity key of the domain. Issue keys again to"
                            + " every radio that is to stay, whatever its groups.");
        else if (overlapDays == 0)
            Folders.warn("With --in-days nothing is revoked, so a lost radio is not shut out. For that, leave it out.");
        if (shutsOut && holder.hasClearPrivateCalls())
            Folders.warn(
                    "This codeplug takes private calls in clear, also from a lost radio. Set [private] protection = \"srtp\".");
        return 0;
    }

    private void warnOfNew(LabDomain domain, McpttId group) {
        String hint = domain.hintAt(group);
        if (renew) Folders.warn(group + " had no key to renew, so it is taken for a new group." + hint);
        else if (!hint.isEmpty()) Folders.warn(group + " is a new group." + hint);
    }

    private static void warnOfTheRest(LabDomain domain, List<McpttId> renewed) {
        List<String> rest = domain.keys().groups().keySet().stream()
                .filter(group -> !renewed.contains(group))
                .map(McpttId::toString)
                .sorted()
                .toList();
        if (!rest.isEmpty())
            Folders.warn("These groups keep their keys: " + String.join(", ", rest)
                    + ". Renew in the same way each that a lost radio was in.");
    }
}
