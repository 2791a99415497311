package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Refused;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** A subcommand, whose every failure is a sentence and an exit status. */
public abstract class Job implements Callable<Integer> {
    /** Returns the exit status. */
    protected abstract int run() throws IOException, Refused, GeneralSecurityException, InterruptedException;

    @Override
    public final Integer call() throws InterruptedException {
        try {
            return run();
        } catch (Refused | IOException | GeneralSecurityException | RuntimeException trouble) {
            say(System.err, describe(trouble));
            return statusOf(trouble);
        }
    }

    static int statusOf(Exception trouble) {
        return trouble instanceof Refused ? FlashCommand.BAD_INPUT : FlashCommand.JOB_FAILED;
    }

    static String describe(Exception trouble) {
        if (trouble instanceof Refused) return String.valueOf(trouble.getMessage());
        if (trouble instanceof AccessDeniedException denied)
            return "There is no permission for " + denied.getFile() + ". Try with sudo.";
        if (trouble instanceof NoSuchFileException absent)
            return "There is no " + absent.getFile() + ", or no folder for it. Check the path.";
        if (trouble instanceof IOException) return "It has failed: " + trouble.getMessage() + ".";
        return "Talkaround hit a bug; please report this line: " + trouble
                + Arrays.stream(trouble.getStackTrace())
                        .findFirst()
                        .map(at -> " at " + at)
                        .orElse("");
    }

    /** A bundle's or a radio's text must not act on the terminal. */
    protected static void say(PrintStream to, String text) {
        text.lines().forEach(line -> to.println(line.replaceAll("[\\p{Cc}\\p{Cf}]", "?")));
    }
}
