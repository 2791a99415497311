package io.talkaround.firmware.link;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The limit of open files is checked beforehand: a JVM that has reached it cannot even load the code that would say so. */
public final class OpenFiles {
    /** Fewer fit under any limit that Java starts with. */
    public static final int MANY_GROUPS = 16;
    /** The radio's own ports, and the files and devices that it opens later. */
    private static final int BESIDES = 12;

    private OpenFiles() {}

    public static void requireEnoughFor(Profile profile) throws Failure {
        long needed = BESIDES
                + 2 * profile.groups().stream().map(Group::media).distinct().count()
                + profile.groups().stream()
                        .map(group -> group.media().address())
                        .distinct()
                        .count();
        Matcher limit;
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            needed += open.count();
            limit = Pattern.compile("Max open files +([0-9]{1,18})")
                    .matcher(Files.readString(Path.of("/proc/self/limits")));
        } catch (IOException unknown) {
            return;
        }
        if (limit.find() && needed > Long.parseLong(limit.group(1))) {
            throw Failure.jobFailed("The codeplug's " + profile.groups().size() + " groups need at least " + needed
                    + " open files, up to 3 for each group, and the limit is " + limit.group(1)
                    + ". Raise it with 'ulimit -n 1024', or LimitNOFILE=1024 in a service, or have fewer groups.");
        }
    }
}
