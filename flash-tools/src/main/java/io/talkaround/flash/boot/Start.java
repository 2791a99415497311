package io.talkaround.flash.boot;

import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One start of a firmware.
 *
 * @param standsIn whether it is what ran before a trial that has been put off
 */
record Start(Path image, Selector.Decision decision, Selector.Choice choice, Path archive, boolean standsIn) {
    boolean isOnTrial() {
        return !choice.onTrial().isEmpty();
    }

    ProcessBuilder command(Loader.Plan plan, Path notifications, boolean withArchive) {
        Path root = plan.root();
        BootRecord record = decision.record();
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.add("@" + image.resolve("radio.jvm-options"));
        // A slot may hold a firmware whose options are older than this JVM.
        command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Xlog:cds*=off:stderr"));
        if (!choice.slot().isEmpty())
            command.add("-Dtalkaround.version=" + record.slot(choice.slot()).version());
        if (!record.board().isEmpty()) command.add("-Dtalkaround.board=" + record.board());
        if (withArchive && Files.exists(archive)) command.add("-XX:SharedArchiveFile=" + archive);
        command.addAll(List.of("-cp", image.resolve("lib") + "/*", "io.talkaround.firmware.Main", "run"));
        command.addAll(
                List.of("--codeplug", root.resolve(choice.codeplug()).toString(), "--mmi", "unix:" + plan.mmi()));
        command.addAll(List.of("--state", root.resolve(Store.STATE).toString()));
        Path board = root.resolve(choice.boardFile());
        if (Files.exists(board) && plan.options().stream().noneMatch(option -> option.matches("--board(=.*)?")))
            command.addAll(List.of("--board", board.toString()));
        command.addAll(plan.options());
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().remove("WATCHDOG_PID");
        builder.environment().put("NOTIFY_SOCKET", notifications.toString());
        builder.environment()
                .put("WATCHDOG_USEC", Long.toString(plan.patience().watchdog().toMillis() * 1000));
        if (isOnTrial() || standsIn) builder.environment().put("TALKAROUND_TRIAL", "1");
        return builder;
    }
}
