package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.HeldKeys;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code talkaround keys issue}. */
@Command(
        name = "issue",
        description = "Issue a user's identity and group keys, into a radio that is not running or into a file.",
        sortOptions = false)
final class IssueCommand implements Callable<Integer> {
    /** Half of what a radio holds, which leaves room for earlier periods. */
    private static final int MAX_PERIODS = HeldKeys.MAX_IDENTITIES / 2;

    @Option(names = "--domain", paramLabel = "DIR", required = true, description = KeysCommand.DOMAIN_HELP)
    private Path folder = Path.of("");

    @Mixin
    private Holder holder = new Holder();

    @Option(names = "--state", paramLabel = "DIR", description = KeysCommand.STATE_HELP)
    private @Nullable Path state;

    @Option(names = "--out", paramLabel = "FILE", description = "A new file, for 'keys load'.")
    private @Nullable Path out;

    @Option(
            names = "--days",
            paramLabel = "N",
            description = "How long the identity keys must last. Default: 12 key periods.")
    private @Nullable Integer days;

    @Option(names = "--replace", description = KeysCommand.REPLACE_HELP)
    private boolean replace;

    @Override
    public Integer call() throws Failure, Refusal {
        if ((state == null) == (out == null)) throw Failure.badInput("Give either --state DIR or --out FILE.");
        if (replace && state == null) throw Failure.badInput("--replace goes with --state, or with 'keys load'.");
        McpttId user = holder.user();
        if (user.toString().equals(LabDomain.GMS))
            throw Failure.badInput(user + " signs the group keys. Give the user another ID.");
        LabDomain domain = DomainFolder.read(folder);
        long period = domain.kms().domain().periodSeconds();
        long seconds = days == null ? 12 * period : KeysCommand.days("--days", days, 1);
        if (seconds > MAX_PERIODS * period)
            throw Failure.badInput("--days is at most " + MAX_PERIODS * period / LabDomain.DAY + " in this domain.");
        long now = KeysCommand.now();
        Issue issue = domain.issue(user, groups(domain, now), now, now + seconds);
        if (state != null) issue.installIn(state, replace);
        if (out != null) KeyFile.write(out, issue, user, domain, now);
        KeysCommand.list(state != null ? Folders.readRadio(state) : issue.keys());
        if (out != null)
            KeysCommand.say("Wrote " + out + ", which is secret. Install it with 'talkaround keys load " + out
                    + " --state DIR'.");
        return 0;
    }

    /** A codeplug may have clear groups, which need no key. A group that was asked for must have one. */
    private List<McpttId> groups(LabDomain domain, long now) throws Failure {
        List<McpttId> groups = holder.groups();
        for (McpttId group : groups) {
            if (domain.keys().groupKeys(group).stream().anyMatch(key -> !key.isExpired(now))) continue;
            String lack = group + " has no key that is still good. Make one with 'talkaround keys group --domain "
                    + folder + " --group " + group + " --renew'." + domain.hintAt(group);
            if (holder.namesGroups()) throw Failure.badInput(lack);
            Folders.warn(lack);
        }
        return groups;
    }
}
