package io.talkaround.hil.rig;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.protocol.common.IpLiteral;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads a rig file: see docs/hil.md. */
public final class RigFile {
    static final String MULTICAST = "239.255.71.1";

    private static final int MAX_WORDS = 256;

    private enum Kind {
        LOOPBACK,
        NAMESPACES,
        BOARDS
    }

    private RigFile() {}

    public static Rig read(Path path) throws Failure {
        TomlFile file = TomlFile.read(path, "rig file");
        file.requireFormat(1);
        Table root = file.root();
        Optional<Kind> kind = root.get("kind").required("kind = \"boards\"").oneOf(Kind.class);
        Duration tolerance = root.get("tolerance")
                .duration(Duration.ofMillis(1), Duration.ofSeconds(5))
                .orElse(null);
        String multicast = onlyForBoards(root.get("multicast"), kind)
                .text(text -> address(text, true))
                .orElse(MULTICAST);
        Board device = board("the device", root, "device", kind);
        Board simulator = board("SS-UE1", root, "ss-ue1", kind);
        if (!device.address().isEmpty() && device.address().equals(simulator.address()))
            root.get("ss-ue1").refuse("has the device's address. Give each board its own.");
        file.finish();
        return switch (kind.orElseThrow()) {
            case LOOPBACK -> Rig.loopback(tolerance, device.talkaround(), simulator.talkaround());
            case NAMESPACES ->
                new Rig(
                        "two network namespaces on a bridge",
                        tolerance,
                        () -> Namespaces.setUp(device.talkaround(), simulator.talkaround()));
            case BOARDS ->
                new Rig(
                        "two boards, the device at " + device.address() + " and SS-UE1 at " + simulator.address(),
                        tolerance,
                        () -> new Site(device, simulator, multicast, () -> {}));
        };
    }

    private static Board board(String name, Table root, String key, Optional<Kind> kind) {
        Setting setting = root.get(key);
        Table table = setting.table();
        Setting link = onlyForBoards(table.get("interface"), kind);
        Setting address = onlyForBoards(table.get("address"), kind);
        if (kind.equals(Optional.of(Kind.BOARDS))) {
            setting.required("a table [" + key + "]");
            link.required("interface = \"eth0\"");
            address.required("address = \"192.0.2.1\", with the board's address on that interface");
        }
        List<String> talkaround = words(table.get("talkaround"));
        return new Board(
                name,
                words(onlyForBoards(table.get("command"), kind)),
                talkaround.isEmpty() ? Rig.thisBuild() : talkaround,
                link.text(RigFile::interfaceName).orElse(""),
                address.text(text -> address(text, false)).orElse(""));
    }

    private static Setting onlyForBoards(Setting setting, Optional<Kind> kind) {
        if (setting.isGiven() && kind.isPresent() && kind.get() != Kind.BOARDS)
            setting.refuse("this kind of rig chooses that itself. Take it out, or use kind = \"boards\".");
        return setting;
    }

    private static List<String> words(Setting setting) {
        return setting.list(MAX_WORDS).stream()
                .flatMap(word -> word.text().stream())
                .toList();
    }

    private static String interfaceName(String text) {
        if (text.matches("\\w[\\w.-]{0,14}")) return text;
        throw new IllegalArgumentException("is not the name of an interface. 'ip link' on the board lists them.");
    }

    private static String address(String text, boolean multicast) {
        return IpLiteral.parse(text)
                .filter(address -> address instanceof Inet4Address
                        && !address.isAnyLocalAddress()
                        && address.isMulticastAddress() == multicast)
                .map(InetAddress::getHostAddress)
                .orElseThrow(() -> new IllegalArgumentException(
                        multicast
                                ? "is not an IPv4 multicast address. Use one such as " + MULTICAST + "."
                                : "is not a board's IPv4 address. Use one such as 192.0.2.1."));
    }
}
