package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.codeplug.CodeplugCommand;
import io.talkaround.firmware.keys.ring.KeyReport;
import io.talkaround.protocol.security.keys.HeldKeys;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround keys}. */
@Command(
        name = "keys",
        description = "A lab key manager: make a domain, and key radios with no server.",
        subcommands = {
            KeysCommand.NewDomain.class,
            GroupCommand.class,
            IssueCommand.class,
            KeysCommand.Load.class,
            ImportCommand.class,
            KeysCommand.Show.class
        })
public final class KeysCommand implements Subcommand {
    static final String DOMAIN_HELP = "The directory that holds the domain's master secrets.";
    static final String STATE_HELP = "The state directory of a radio.";
    static final String REPLACE_HELP = "Discard every key that the radio holds.";

    private static final int MAX_DAYS = 3650;

    static long now() {
        return Instant.now().getEpochSecond();
    }

    /** In seconds. */
    static long days(String option, int days, int least) throws Failure {
        if (days < least || days > MAX_DAYS)
            throw Failure.badInput(option + " is from " + least + " to " + MAX_DAYS + ", not " + days + ".");
        return days * LabDomain.DAY;
    }

    static void say(String line) throws Failure {
        CodeplugCommand.print(Printable.of(line) + "\n");
    }

    static void list(HeldKeys keys) throws Failure {
        List<Map<String, String>> rows = KeyReport.of(keys, now());
        if (rows.isEmpty()) say("No keys.");
        for (Map<String, String> row : rows) {
            StringBuilder line = new StringBuilder(
                    String.format("%-8s  %-7s  %s", row.get("kind"), row.get("state"), row.get("for")));
            for (String more : List.of("id", "from", "until")) {
                if (row.containsKey(more))
                    line.append("  ").append(more).append(' ').append(row.get(more));
            }
            say(line.toString());
        }
    }

    @Command(
            name = "domain",
            description = "Make a security domain. An existing one is never overwritten.",
            sortOptions = false)
    static final class NewDomain implements Callable<Integer> {
        @Option(names = "--domain", paramLabel = "DIR", required = true, description = DOMAIN_HELP)
        private Path folder = Path.of("");

        @Option(names = "--name", paramLabel = "URI", description = "The KMS's URI. Default: ${DEFAULT-VALUE}.")
        private String name = "kms.talkaround.invalid";

        @Option(
                names = "--period-days",
                paramLabel = "N",
                description = "How long each set of identity keys lasts. Default: ${DEFAULT-VALUE}.")
        private int periodDays = 30;

        @Override
        public Integer call() throws Failure {
            if (!name.matches("[!-~]{1,255}"))
                throw Failure.badInput("--name is a URI or host name of up to 255 ASCII characters, with no space.");
            DomainFolder.create(folder, LabDomain.create(name, days("--period-days", periodDays, 1)));
            say("Made the domain " + name + " in " + folder
                    + ". Whoever has that directory can hear every call: keep it off the radios, and back it up.");
            return 0;
        }
    }

    @Command(
            name = "load",
            description = "Validate a file from 'keys issue' and install it in a radio that is not running.",
            sortOptions = false)
    static final class Load implements Callable<Integer> {
        @Parameters(paramLabel = "FILE", description = "The file.")
        private Path file = Path.of("");

        @Option(names = "--state", paramLabel = "DIR", required = true, description = STATE_HELP)
        private Path state = Path.of("");

        @Option(names = "--replace", description = REPLACE_HELP)
        private boolean replace;

        @Override
        public Integer call() throws Failure {
            boolean installed = KeyFile.read(file).installIn(state, replace);
            list(Folders.readRadio(state));
            say((installed ? "Installed. " : "") + "Delete " + file + ": it holds the user's secret keys.");
            return 0;
        }
    }

    @Command(
            name = "list",
            description = "Say which keys a radio, a domain or a file holds, and until when. No secret is shown.")
    static final class Show implements Callable<Integer> {
        @Option(names = "--state", paramLabel = "DIR", description = STATE_HELP)
        private @Nullable Path state;

        @Option(names = "--domain", paramLabel = "DIR", description = DOMAIN_HELP)
        private @Nullable Path folder;

        @Parameters(paramLabel = "FILE", arity = "0..1", description = "A file from 'keys issue'.")
        private @Nullable Path file;

        @Override
        public Integer call() throws Failure {
            if (Stream.of(state, folder, file).filter(Objects::nonNull).count() != 1)
                throw Failure.badInput("Give one of --state DIR, --domain DIR and FILE.");
            if (state != null) list(Folders.readRadio(state));
            if (folder != null) list(DomainFolder.read(folder).keys());
            if (file != null) list(KeyFile.read(file).keys());
            return 0;
        }
    }
}
