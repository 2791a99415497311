package io.talkaround.firmware.modem;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.cellular.Sidelink;
import io.talkaround.hal.modem.Credentials;
import io.talkaround.hal.modem.DataSettings;
import io.talkaround.hal.modem.ModemSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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
        List<String> afterConnect = commands(table.get("after-connect"), ModemTable::command);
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
                data(qmi.isGiven() && afterConnect.isEmpty()),
                table.get("pin-tries").text(ModemTable::command).orElse("AT+CPINR=\"SIM PIN\""),
                setup,
                afterConnect,
                table.get("power-cycle").list(MAX_COMMANDS).stream()
                        .flatMap(word -> word.text().stream())
                        .toList(),
                milliseconds("timeout", 3),
                milliseconds("retry", 2),
                milliseconds("check", 10));
    }

    /** A file that has AT raise or tie the bearer, and names no interface, leaves that to the system. */
    private DataSettings data(boolean isPlainQmi) {
        Optional<String> name = table.get("interface").text(ModemTable::interfaceName);
        return new DataSettings(
                name.orElse(null),
                table.get("interface-setup")
                        .oneOf(List.of("radio", "system"))
                        .map("radio"::equals)
                        .orElse(isPlainQmi || name.isPresent()),
                table.get("raw-ip").flag().orElse(true),
                credentials());
    }

    private @Nullable Credentials credentials() {
        String wanted = "at most 127 printable ASCII characters, in quotes";
        Setting user = table.get("user");
        Setting password = table.get("password");
        Setting auth = table.get("auth");
        if (!user.isGiven() && !password.isGiven()) {
            if (auth.isGiven()) auth.refuse("needs the APN's user and password. Add them to [modem].");
            return null;
        }
        return new Credentials(
                user.secret(Credentials::isValid, wanted).orElse(""),
                password.secret(Credentials::isValid, wanted).orElse(""),
                auth.oneOf(List.of("chap", "pap")).map("chap"::equals).orElse(true));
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

    private static String interfaceName(String text) {
        if (text.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,14}")) return text;
        throw new IllegalArgumentException("is not the name of an interface. Use one that 'ip link' shows.");
    }

    private static String apn(String text) {
        if (APN.matcher(text).matches()) return text;
        throw new IllegalArgumentException("is not an APN. Use at most 100 letters, digits, dots and hyphens.");
    }
}
