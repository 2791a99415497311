package io.talkaround.hal.at;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.wire.Lines;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.Wire;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One command at a time, with unsolicited results at any moment. */
final class AtChannel {
    static final int WRONG_PASSWORD = 16;

    private static final Set<String> BANNERS = Set.of("RDY", "^SYSSTART");
    private static final Set<String> FAILURES =
            Set.of("ERROR", "NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE", "COMMAND NOT SUPPORT", "NA");

    /** TS 27.007 9.2.1, for a modem that answers in words although it was asked for numbers. */
    private static final Map<String, Integer> ERROR_WORDS = Map.of(
            "sim not inserted",
            10,
            "sim failure",
            13,
            "sim busy",
            14,
            "sim wrong",
            15,
            "incorrect password",
            WRONG_PASSWORD);

    /** TS 27.007 9.2.2: the errors that stand for an ESM cause. */
    private static final Map<Integer, Integer> ESM_CAUSES = Map.of(127, 27, 149, 29, 132, 32, 133, 33);

    private static final Pattern COMMAND_NAME = Pattern.compile("(?i)AT[+^$%#*&]?[A-Z0-9]*");
    private static final int SYNC_TRIES = 3;
    private static final int MAX_REPLY_LINES = 64;

    private final Wire wire;
    private final Lines lines;
    private final long timeoutMs;
    private final Consumer<AtLine> everyLine;
    private boolean greeted;

    /** {@code everyLine} sees replies and unsolicited results alike, in the order in which they came. */
    AtChannel(Wire wire, long timeoutMs, Consumer<AtLine> everyLine) {
        this.wire = wire;
        this.lines = new Lines(wire);
        this.timeoutMs = timeoutMs;
        this.everyLine = everyLine;
    }

    void greet() throws HalException, ModemRefusal {
        synchronise();
        ask("ATE0");
        ask("AT+CMEE=1");
        greeted = true;
    }

    List<AtLine> ask(String command) throws HalException, ModemRefusal {
        return ask(command, timeoutMs);
    }

    /** The bare lines, and those named like the command. A refusal names the command without its arguments, such as a PIN. */
    List<AtLine> ask(String command, long limitMs) throws HalException, ModemRefusal {
        Matcher head = COMMAND_NAME.matcher(command);
        String name = head.lookingAt() ? head.group().toUpperCase(Locale.ROOT) : "AT";
        List<AtLine> reply = new ArrayList<>();
        tell(command);
        long deadlineMs = Pulse.nowMs() + limitMs;
        for (String text = next(deadlineMs);
                text != null;
                text = Pulse.nowMs() < deadlineMs ? next(deadlineMs) : null) {
            if (text.equals("OK")) return reply;
            if (text.equals(command)) {
                if (greeted) throw restarted(); // echo is on again
                continue;
            }
            if (FAILURES.contains(text)) throw new ModemRefusal(name, ModemRefusal.UNSPECIFIED, 0);
            AtLine line = AtLine.parse(text);
            if (line.name().endsWith(" ERROR")) throw refusal(name, line);
            everyLine.accept(line);
            boolean ours = line.name().isEmpty() || name.equals("AT" + line.name());
            if (ours && reply.size() < MAX_REPLY_LINES) reply.add(line);
        }
        synchronise();
        throw new ModemRefusal(name, ModemRefusal.NO_ANSWER, 0);
    }

    void tell(String command) throws HalException {
        wire.write((command + "\r").getBytes(US_ASCII));
    }

    /** False if nothing came. */
    boolean listen(long deadlineMs) throws HalException {
        String text = next(deadlineMs);
        if (text != null) everyLine.accept(AtLine.parse(text));
        return text != null;
    }

    /** Replies carry no identifier, so a late OK would pass for the next command's. This reply cannot be mistaken. */
    private void synchronise() throws HalException {
        for (int tries = 1; tries <= SYNC_TRIES; tries++) {
            if (!greeted) tell("ATV1");
            if (!greeted) passOver(timeoutMs, "");
            tell("AT+CMEE?");
            if (!passOver(timeoutMs, "+CMEE")) continue;
            // The earlier tries may yet be answered too.
            for (int more = 1; more < tries; more++) passOver(timeoutMs, "+CMEE");
            return;
        }
        throw new HalException(
                "The modem does not answer AT commands. Check the port and baud rate in the board file.");
    }

    /** Reads up to the OK that follows a line of this name; with no name, up to the first OK. */
    private boolean passOver(long limitMs, String name) throws HalException {
        long deadlineMs = Pulse.nowMs() + limitMs;
        boolean seen = name.isEmpty();
        while (Pulse.nowMs() < deadlineMs) {
            String text = next(deadlineMs);
            if (text == null) break;
            if (seen && text.equals("OK")) return true;
            AtLine line = AtLine.parse(text);
            seen |= line.name().equals(name);
            everyLine.accept(line);
        }
        return false;
    }

    private @Nullable String next(long deadlineMs) throws HalException {
        String text = lines.next(deadlineMs);
        if (greeted && text != null && BANNERS.contains(text)) throw restarted();
        return text;
    }

    private static ModemRefusal refusal(String name, AtLine error) {
        int code = ERROR_WORDS.getOrDefault(error.text(0).toLowerCase(Locale.ROOT), error.number(0));
        return new ModemRefusal(name, code, ESM_CAUSES.getOrDefault(code, 0));
    }

    private static HalException restarted() {
        return new HalException("The modem has restarted. If that recurs, check its power supply.");
    }
}
