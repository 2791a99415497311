package io.talkaround.firmware.modem;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.cellular.Sidelink;
import io.talkaround.hal.modem.ModemSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads {@code [modem]}, as docs/modem.md describes it. */
final class ModemTable {
    private static final int MAX_COMMANDS = 32;
    private static final Pattern COMMAND = Pattern.compile("(?i)AT[ -~]{0,254}");
    private static final Pattern APN = Pattern.compile("[A-Za-z0-9._-]{0,100}");

    private final Table table;
    private final Setting atPort;

    ModemTable(Table table) {
        this.table = table;
        atPort = table.get("at");
    }

    ModemSettings settings() {
        Setting qmi = table.get("qmi");
        if (!qmi.isGiven()) atPort.required("at = \"/dev/serial/by-id/...\" or qmi = \"/dev/cdc-wdm0\"");
        List<String> setup = new ArrayList<>(commands(
                table.get("setup"), text -> text.startsWith("-") ? "-" + command(text.substring(1)) : command(text)));
        Setting resetUtc = table.get("reset-utc");
        if (resetUtc.flag().orElse(false)) {
            needsAt(resetUtc);
            setup.add("AT+CUTCR");
        }
        return new ModemSettings(
                device(atPort).orElse(null),
                device(qmi).orElse(null),
                baud(table, 115_200),
                table.get("apn").text(ModemTable::apn).orElse(""),
                table.get("context").integer(1, 24).orElse(1),
                table.get("ip")
                        .oneOf(List.of("ipv4", "ipv6"))
                        .map("ipv6"::equals)
                        .orElse(false),
                table.get("pin-tries").text(ModemTable::command).orElse("AT+CPINR=\"SIM PIN\""),
                setup,
                commands(table.get("after-connect"), ModemTable::command),
                table.get("power-cycle").list(MAX_COMMANDS).stream()
                        .flatMap(word -> word.text().stream())
                        .toList(),
                milliseconds("timeout", 3),
                milliseconds("retry", 2),
                milliseconds("check", 10));
    }

    /** With the placeholders of {@link SidelinkCommands} still in. */
    Sidelink sidelink() {
        Table sidelink = table.get("sidelink").table();
        Function<String, String> template = text -> SidelinkCommands.check(command(text));
        return new Sidelink(commands(sidelink.get("start"), template), commands(sidelink.get("stop"), template));
    }

    static Optional<Path> device(Setting port) {
        return port.text(text -> {
            if (text.matches("[^\\p{Cntrl}]+")) return Path.of(text);
            throw new IllegalArgumentException("is not a path. Use one such as \"/dev/serial/by-id/...\".");
        });
    }

    static int baud(Table table, int usual) {
        return table.get("baud").integer(1200, 4_000_000).orElse(usual);
    }

    private long milliseconds(String key, int usualSeconds) {
        return table.get(key)
                .duration(Duration.ofMillis(50), Duration.ofMinutes(10))
                .orElse(Duration.ofSeconds(usualSeconds))
                .toMillis();
    }

    private List<String> commands(Setting list, Function<String, String> parser) {
        List<String> commands = list.list(MAX_COMMANDS).stream()
                .flatMap(each -> each.text(parser).stream())
                .toList();
        if (!commands.isEmpty()) needsAt(list);
        return commands;
    }

    private void needsAt(Setting setting) {
        if (!atPort.isGiven()) setting.refuse("needs an AT port. Add at = \"/dev/serial/by-id/...\" to [modem].");
    }

    private static String command(String text) {
        if (COMMAND.matcher(text).matches()) return text;
        throw new IllegalArgumentException(
                "is not an AT command. Start with AT, and use one line of at most 256 ASCII characters.");
    }

    private static String apn(String text) {
        if (APN.matcher(text).matches()) return text;
        throw new IllegalArgumentException("is not an APN. Use at most 100 letters, digits, dots and hyphens.");
    }
}
