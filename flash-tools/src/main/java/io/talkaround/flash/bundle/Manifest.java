package io.talkaround.flash.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a bundle holds and whom it is for. It has no date: nothing may depend on a radio's clock.
 *
 * @param boards empty for any board
 * @param trust the keys that replace the radio's trusted ones; empty to keep those
 */
public record Manifest(Version version, List<String> boards, List<Signer> trust, List<Item> items) {
    public static final String NAME = "manifest";
    public static final String SIGNATURE = "manifest.sig";
    public static final String CODEPLUG = "codeplug.toml";
    public static final String BOARD_FILE = "radio/board.toml";
    public static final String TEAM = "radio/team";

    /** What the radio passes on over the air. */
    public static final String PARCEL = "radio/team-parcel";

    public static final int MAX_OCTETS = 256 << 10;
    public static final int MAX_FILES = 500;
    public static final long MAX_CONTENT = 256L << 20;

    private static final String HEADING = "talkaround bundle ";
    private static final int FORMAT = 2;

    /** A loader of format 1 would take these for a firmware, and overwrite a slot with them. */
    private static final List<String> SINCE_FORMAT_2 = List.of(BOARD_FILE, TEAM, PARCEL);

    private static final Pattern PATH = Pattern.compile("\\w[\\w.+-]{0,99}(/\\w[\\w.+-]{0,99}){0,3}");
    private static final Pattern FILE = Pattern.compile("([0-9a-f]{64}) ([0-9]{1,18}) (.+)");

    public List<Item> firmware() {
        return items.stream()
                .filter(item -> !item.path().equals(CODEPLUG) && !SINCE_FORMAT_2.contains(item.path()))
                .toList();
    }

    public Optional<Item> codeplug() {
        return item(CODEPLUG);
    }

    public Optional<Item> item(String path) {
        return items.stream().filter(item -> item.path().equals(path)).findFirst();
    }

    public boolean isForTeam() {
        return item(TEAM).isPresent();
    }

    /** The earliest that can hold it. */
    public int format() {
        return items.stream().map(Item::path).anyMatch(SINCE_FORMAT_2::contains) ? 2 : 1;
    }

    public byte[] toBytes() {
        StringBuilder text = new StringBuilder(HEADING + format() + "\nversion " + version + "\n");
        for (String board : boards) text.append("board " + board + "\n");
        for (Signer key : trust) text.append("trust " + key.encoded() + "\n");
        for (Item item : items) text.append("file " + item.hash() + " " + item.size() + " " + item.path() + "\n");
        return text.toString().getBytes(UTF_8);
    }

    public static Manifest parse(byte[] octets) throws Refused {
        List<String> lines = new String(octets, UTF_8).lines().toList();
        if (lines.isEmpty() || !lines.get(0).startsWith(HEADING))
            throw new Refused("The manifest is not one of Talkaround's.");
        if (!List.of(HEADING + 1, HEADING + 2).contains(lines.get(0))) {
            throw new Refused(
                    "The bundle is in a newer format than " + FORMAT + ". Update the talkaround package first.");
        }
        Version version = null;
        List<String> boards = new ArrayList<>();
        List<Signer> trust = new ArrayList<>();
        List<Item> items = new ArrayList<>();
        for (int i = 1; i < lines.size(); i++) {
            String[] halves = (lines.get(i) + " ").split(" ", 2);
            String value = halves[1].strip();
            Matcher file = FILE.matcher(value);
            if (halves[0].equals("version") && version == null) version = Version.parse(value);
            else if (halves[0].equals("board")) boards.add(requireBoardName(value));
            else if (halves[0].equals("trust")) trust.add(Signer.parse(value));
            else if (halves[0].equals("file") && file.matches())
                items.add(new Item(file.group(3), Long.parseLong(file.group(2)), file.group(1)));
            else throw new Refused("Line " + (i + 1) + " of the manifest is not understood. Make the bundle again.");
        }
        if (version == null) throw new Refused("The manifest has no version. Make the bundle again.");
        requireWithinLimits(items);
        return new Manifest(version, boards, trust, items);
    }

    public static String requireBoardName(String name) throws Refused {
        if (name.matches("\\w[\\w.-]{0,63}")) return name.toLowerCase(Locale.ROOT);
        throw new Refused("'" + name + "' is not a board's name. Use letters, digits and hyphens.");
    }

    static void requireInsideSlot(String path) throws Refused {
        if (!PATH.matcher(path).matches()) {
            throw new Refused("The bundle holds the path '" + path + "', which could lead outside its slot.");
        }
    }

    private static void requireWithinLimits(List<Item> items) throws Refused {
        if (items.size() > MAX_FILES) throw new Refused("The bundle has more than " + MAX_FILES + " files.");
        // A card with FAT does not tell letter case apart.
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.addAll(List.of(NAME, SIGNATURE));
        long total = 0;
        for (Item item : items) {
            requireInsideSlot(item.path());
            if (!taken.add(item.path())) throw new Refused("The bundle names '" + item.path() + "' twice.");
            total += item.size();
            if (total > MAX_CONTENT)
                throw new Refused("The bundle unpacks to more than the limit of " + (MAX_CONTENT >> 20) + " MiB.");
        }
        for (Item item : items) {
            for (int slash = item.path().indexOf('/');
                    slash > 0;
                    slash = item.path().indexOf('/', slash + 1)) {
                String folder = item.path().substring(0, slash);
                if (taken.contains(folder))
                    throw new Refused("The bundle has '" + folder + "' as a file and as a folder.");
            }
        }
    }
}
