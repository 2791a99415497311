package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Values;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.firmware.team.Team.BoardFile;
import io.talkaround.firmware.team.Team.Member;
import io.talkaround.firmware.team.Team.Talkgroup;
import io.talkaround.firmware.toml.Entry;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.firmware.toml.TextFile;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.flash.bundle.Item;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a team file, as docs/team.md describes it. What only passes through to a codeplug is for {@link Codeplugs} to judge. */
final class TeamReader {
    static final int FORMAT = 1;
    static final int MAX_RADIOS = 500;
    static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]{0,63}");

    private static final int MAX_GROUPS = 256;
    /** Of radios in groups. Each costs about 60 octets of a bundle, which has to fit a parcel. */
    private static final int MAX_MEMBERSHIPS = 16_000;

    private static final Pattern DOMAIN = Pattern.compile("[A-Za-z0-9]([A-Za-z0-9.-]{0,118}[A-Za-z0-9])?");

    /** Below the ports that Linux hands out by itself. */
    private static final int FIRST_PORT = 20_000, PORT_PAIRS = 2048;

    private final Table root;
    private final Path folder;
    private final String domain;
    private final Map<String, Talkgroup> groups = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, Integer> linesOfNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<InetAddress, Integer> linesOfAddresses = new HashMap<>();
    private final Map<String, BoardFile> boards = new HashMap<>();

    private int memberships;

    private TeamReader(Table root, Path folder) {
        this.root = root;
        this.folder = folder;
        domain = root.get("domain")
                .required("a line such as domain = \"sar.example.org\" at the top")
                .text(text -> matching(DOMAIN, text, "is not a domain. Write it like \"sar.example.org\"."))
                .orElse("team.invalid");
    }

    /** Fails as bad input, with a line for each error. A board file is looked for from {@code folder}. */
    static Team read(TomlFile file, Path source, Path folder) throws Failure {
        file.requireFormat(FORMAT);
        Team team = new TeamReader(file.root(), folder).team();
        file.finish();
        new Codeplugs(team).check(source);
        return team;
    }

    private Team team() {
        List<Table> radios = tables("radio", "r1", MAX_RADIOS);
        boolean ipv6 = radios.stream().anyMatch(radio -> radio.get("address").holds(text -> text.contains(":")));
        List<Talkgroup> inOrder = new ArrayList<>();
        for (Table table : tables("group", "command", MAX_GROUPS))
            group(table, ipv6).ifPresent(inOrder::add);
        List<Entry> settings = new ArrayList<>(
                List.of(Entry.of("private.protection", "srtp", 1), Entry.of("presence.every", "30s", 1)));
        Setting interfaceKey = root.get("interface"), boardKey = root.get("board");
        if (radios.stream().anyMatch(radio -> !radio.get("interface").isGiven()))
            interfaceKey.required("a line such as interface = \"wlan0\" at the top");
        if (radios.stream().anyMatch(radio -> !radio.get("board").isGiven()))
            boardKey.required("a line such as board = \"pi-zero-wifi\" at the top");
        text(interfaceKey, "direct.interface").ifPresent(settings::add);
        BoardFile board = board(boardKey).orElse(new BoardFile("", ""));
        List<Member> members = new ArrayList<>();
        for (Table radio : radios) member(radio, inOrder, board).ifPresent(members::add);
        settings.addAll(handOn(root));
        return new Team(inOrder, members, settings);
    }

    private List<Table> tables(String key, String example, int most) {
        String table = "a [[" + key + "]] table with a line such as name = \"" + example + "\"";
        Setting list = root.get(key).required(table);
        if (list.isEmptyList()) list.refuse("is empty. Add " + table + ".");
        return list.list(most).stream().map(Setting::table).toList();
    }

    private Optional<Talkgroup> group(Table table, boolean ipv6) {
        Setting nameKey = table.get("name").required("a line such as name = \"command\"");
        String name = nameKey.text(TeamReader::tidy).orElse(null);
        Optional<McpttId> given = table.get("id").text(Values::id);
        String protection =
                table.get("protection").oneOf(List.of("srtp", "none")).orElse("srtp");
        if (table.get("members").isGiven())
            table.get("members").refuse("a radio names its groups, with groups = [...] under its [[radio]].");
        List<Entry> others = table.handOn(false);
        if (name == null) return Optional.empty();
        int line = nameKey.line();
        McpttId id = given.orElseGet(() -> idOf(name));
        Map<List<String>, Entry> entries = new LinkedHashMap<>();
        // From the ID alone, so that they stay as other groups come and go.
        int hash = HexFormat.fromHexDigits(Item.hashOf(id.toString().getBytes(UTF_8)), 0, 8);
        int port = FIRST_PORT + 4 * ((hash >>> 16) % PORT_PAIRS);
        String multicast =
                ipv6 ? "ff15::7a:%x".formatted(hash & 0xFFFF) : "239.194." + (hash >> 8 & 0xFF) + "." + (hash & 0xFF);
        Stream.concat(
                        Stream.of(
                                Entry.of("name", name, line),
                                Entry.of("id", id.toString(), line),
                                Entry.of("multicast", multicast, line),
                                Entry.of("speech-port", port, line),
                                Entry.of("floor-port", port + 2, line),
                                Entry.of("protection", protection, line)),
                        others.stream())
                .forEach(entry -> entries.put(entry.keys(), entry));
        Talkgroup group = new Talkgroup(name, id, protection.equals("srtp"), List.copyOf(entries.values()), line);
        Talkgroup first = groups.putIfAbsent(name, group);
        if (first != null) refuseSecond(nameKey, name, first.line(), "Names have to differ by more than letter case.");
        return Optional.of(group);
    }

    /** Names that look the same are the same, whatever an editor has made of their accents and spaces. */
    static String tidy(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC)
                .replaceAll("[\\h\\v]++", " ")
                .strip();
    }

    /** A name that is too long for an ID, or not plain, is told apart by its hash. */
    private McpttId idOf(String group) {
        String name = group.toLowerCase(Locale.ROOT), plain = name.replaceAll("[^a-z0-9._-]+", "-");
        if (!plain.equals(name) || plain.length() > 64)
            plain = plain.substring(0, Math.min(plain.length(), 32)) + "."
                    + Item.hashOf(name.getBytes(UTF_8)).substring(0, 8);
        return McpttId.of("sip:group+" + plain + "@" + domain);
    }

    private Optional<Member> member(Table table, List<Talkgroup> allGroups, BoardFile usualBoard) {
        Setting nameKey = table.get("name").required("a line such as name = \"r1\"");
        String name = nameKey.text(
                        text -> matching(
                                NAME,
                                text,
                                "cannot stand in an ID. Use up to 64 of a-z, 0-9 and hyphens, and give any other name as the label."))
                .orElse(null);
        List<Talkgroup> own = table.get("groups").isGiven() ? groupsOf(table.get("groups")) : allGroups;
        BoardFile board = board(table.get("board")).orElse(usualBoard);
        Setting address = table.get("address"), label = table.get("label"), priority = table.get("priority");
        Optional<InetAddress> parsed = address.text(Values::unicast);
        Optional<String> shown = label.text(Values::label);
        Optional<Integer> level = priority.integer(0, 255);
        List<Entry> settings = new ArrayList<>(), listing = new ArrayList<>();
        text(table.get("interface"), "direct.interface").ifPresent(settings::add);
        settings.addAll(handOn(table));
        if (name == null) return Optional.empty();
        Integer first = linesOfNames.putIfAbsent(name, nameKey.line());
        if (first != null) refuseSecond(nameKey, name, first, "Give each radio a name of its own.");
        if (memberships <= MAX_MEMBERSHIPS && (memberships += own.size()) > MAX_MEMBERSHIPS)
            nameKey.refuse("with this radio, the groups have more than " + MAX_MEMBERSHIPS
                    + " members in all. Give each radio only the groups that it needs.");
        McpttId id = McpttId.of("sip:" + name + "@" + domain);
        if (id.toString().equals(LabDomain.GMS)) nameKey.refuse(id + " signs the group keys. Choose another name.");
        listing.add(Entry.of("id", id.toString(), nameKey.line()));
        shown.ifPresent(text -> listing.add(Entry.of("label", text, label.line())));
        level.ifPresent(number -> listing.add(Entry.of("priority", number, priority.line())));
        parsed.ifPresent(found -> {
            Integer taken = linesOfAddresses.putIfAbsent(found, address.line());
            if (taken != null)
                refuseSecond(address, IpLiteral.format(found), taken, "Give each radio its own address.");
            listing.add(Entry.of("address", IpLiteral.format(found), address.line()));
        });
        for (Entry entry : listing) {
            String key = entry.keys().get(0);
            settings.add(
                    0, new Entry(List.of(key.equals("address") ? "direct" : "user", key), entry.value(), entry.line()));
        }
        return Optional.of(new Member(name, id, shown.orElse(""), own, board, listing, settings, nameKey.line()));
    }

    private List<Talkgroup> groupsOf(Setting list) {
        if (list.isEmptyList()) list.refuse("a radio needs a group. Name one, or take the line out for all of them.");
        Set<Talkgroup> named = new LinkedHashSet<>();
        for (Setting entry : list.list(MAX_GROUPS)) {
            entry.text(TeamReader::tidy).ifPresent(name -> {
                Talkgroup group = groups.get(name);
                if (group == null) entry.refuse(TextFile.unknown("group", name, groups.keySet()));
                else named.add(group);
            });
        }
        return List.copyOf(named);
    }

    private Optional<BoardFile> board(Setting setting) {
        String name = setting.text().orElse(null);
        if (name == null) return Optional.empty();
        try {
            if (!boards.containsKey(name)) boards.put(name, board(name));
        } catch (Failure bad) {
            bad.getMessage().lines().forEach(setting::refuse);
        }
        return Optional.ofNullable(boards.get(name));
    }

    private BoardFile board(String name) throws Failure {
        Optional<String> builtIn = Board.builtIn(name);
        if (builtIn.isPresent()) return new BoardFile(name.toLowerCase(Locale.ROOT), builtIn.get());
        if (name.contains("\0") || !Files.isRegularFile(folder.resolve(name))) {
            throw Failure.badInput(TextFile.unknown("board", name, Board.builtInNames())
                    + " A board file of your own is looked for from " + folder + ".");
        }
        Board.read(folder.resolve(name).toAbsolutePath().toString());
        return new BoardFile("", new TextFile(folder.resolve(name), "board file").text());
    }

    /** Keys and the others' lists of members are made for the name, so no table may make a radio somebody else. */
    private static List<Entry> handOn(Table table) {
        List<Entry> entries = table.handOn(true);
        for (Entry entry : entries) {
            String first = entry.keys().get(0);
            if (entry.keys().equals(List.of("user", "id")))
                table.get(first).refuse("a member's ID is sip:NAME@DOMAIN. Take the id out.");
            if (first.equals("group")) table.get(first).refuse("write groups = [\"NAME\"] to put a radio in a group.");
        }
        return entries;
    }

    private static Optional<Entry> text(Setting setting, String keys) {
        return setting.text().map(text -> Entry.of(keys, text, setting.line()));
    }

    private static void refuseSecond(Setting setting, String value, int firstLine, String mend) {
        setting.refuse(TextFile.quote(value) + " is already on line " + firstLine + ". " + mend);
    }

    private static String matching(Pattern form, String text, String otherwise) {
        if (form.matcher(text).matches()) return text;
        throw new IllegalArgumentException(otherwise);
    }
}
