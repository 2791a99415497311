package io.talkaround.firmware.codeplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.protocol.config.Profile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround codeplug}. */
@Command(
        name = "codeplug",
        description = "Write, check and show codeplugs: who a radio is and whom it talks to.",
        subcommands = {NewCodeplug.class, ImportCodeplug.class, CodeplugCommand.Check.class, CodeplugCommand.Show.class
        })
public final class CodeplugCommand implements Subcommand {
    /** TOML is UTF-8 whatever the locale, and a full disk must not pass for a written file. */
    public static void print(String text) throws Failure {
        System.out.writeBytes(text.getBytes(UTF_8));
        if (System.out.checkError()) {
            throw Failure.jobFailed("Cannot write to standard output. Is the disk full, or the pipe closed?");
        }
    }

    static final class NamedFiles {
        @Parameters(paramLabel = "FILE", description = "A codeplug.")
        private List<Path> plain = new ArrayList<>();

        @Option(names = "--codeplug", paramLabel = "FILE", description = "The same, as 'run' takes it.")
        private List<Path> byOption = new ArrayList<>();

        List<Path> all() throws Failure {
            List<Path> all = new ArrayList<>(plain);
            all.addAll(byOption);
            if (all.isEmpty())
                throw Failure.badInput("Name a codeplug file. 'talkaround codeplug new FILE' writes one.");
            return all;
        }
    }

    @Command(name = "check", description = "Report every error in each file. This machine's interfaces play no part.")
    static final class Check implements Callable<Integer> {
        @Mixin
        private NamedFiles files = new NamedFiles();

        @Override
        public Integer call() throws Failure {
            List<String> errors = new ArrayList<>();
            LikelyMistakes mistakes = new LikelyMistakes();
            for (Path file : files.all()) {
                Profile profile;
                try {
                    profile = CodeplugReader.read(file).profile();
                } catch (Failure failure) {
                    errors.add(failure.getMessage());
                    continue;
                }
                int groups = profile.groups().size();
                print(Printable.of(file.toString()) + ": valid; "
                        + profile.user().id() + " in " + groups + (groups == 1 ? " group.\n" : " groups.\n"));
                for (String warning : mistakes.in(file, profile))
                    System.err.println(Printable.of(file + ": warning: " + warning));
            }
            if (!errors.isEmpty()) throw Failure.badInput(String.join("\n", errors));
            return 0;
        }
    }

    @Command(name = "show", description = "Print every value in effect, defaults included, as a codeplug.")
    static final class Show implements Callable<Integer> {
        @Mixin
        private NamedFiles files = new NamedFiles();

        @Override
        public Integer call() throws Failure {
            List<Path> named = files.all();
            if (named.size() > 1) throw Failure.badInput("'show' prints one codeplug. Name one file.");
            print(CodeplugWriter.toToml(CodeplugReader.read(named.get(0))));
            return 0;
        }
    }
}
