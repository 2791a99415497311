package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Seal;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** All that decides what boots. It is replaced in one atomic step. */
public final class BootRecord {
    public static final List<String> SLOTS = List.of("a", "b");

    /** A codeplug goes on trial as firmware does, under this name. Its {@code bundle} is its own hash. */
    public static final String CODEPLUG = "codeplug";

    private static final String HEADING = "talkaround boot ";
    private static final int FORMAT = 1;
    private static final int REMEMBERED = 32;

    String active = "a";
    String board = "";
    String news = "";
    List<Signer> trusted = List.of();

    /** The newest bundle that brought a codeplug or trusted keys: an older one must not undo it. */
    Version settings = Slot.EMPTY.version();

    /** How many have been installed, so that the same one again is news. */
    long codeplugs;

    /** The hash of a board file that shares the codeplug's trial. Empty if none does. */
    String boardFile = "";

    private final List<String> lastBundles = new ArrayList<>();
    private final Map<String, Slot> slots = new TreeMap<>();

    public String active() {
        return active;
    }

    public String idle() {
        return active.equals("a") ? "b" : "a";
    }

    public Slot slot(String name) {
        return slots.getOrDefault(name, Slot.EMPTY);
    }

    /** Empty until it is known. */
    public String board() {
        return board;
    }

    /** A sentence on the last thing that happened. */
    public String news() {
        return news;
    }

    public List<Signer> trusted() {
        return trusted;
    }

    /** Whether that bundle is installed, or was and has failed. A stick that is left in must not install it for ever. */
    public boolean hasSeen(Seal seal) {
        return lastBundles.contains(seal.hash());
    }

    void remember(Seal seal) {
        lastBundles.remove(seal.hash());
        lastBundles.add(seal.hash());
        if (lastBundles.size() > REMEMBERED) lastBundles.remove(0);
    }

    /** Whether the codeplug and the active firmware came in one bundle. */
    boolean isOnePackage() {
        return slot(CODEPLUG).version().equals(slot(active).version());
    }

    public boolean isOnTrial() {
        return slot(active).state() == Slot.State.TRIAL || slot(CODEPLUG).state() == Slot.State.TRIAL;
    }

    /** Changes whenever something else ought to run, and not when a trial is passed. */
    public String wanted() {
        Slot codeplug = slot(CODEPLUG);
        return active
                + slot(active).bundle()
                + (slot(active).state() == Slot.State.BAD)
                + codeplugs
                + (codeplug.state() == Slot.State.BAD);
    }

    void set(String name, Slot slot) {
        slots.put(name, slot);
    }

    byte[] toBytes() {
        List<String> lines = new ArrayList<>(List.of(
                HEADING + FORMAT,
                "active " + active,
                "board " + board,
                "settings " + settings,
                "codeplugs " + codeplugs,
                "news " + news));
        if (!boardFile.isEmpty()) lines.add("board-file " + boardFile);
        for (String bundle : lastBundles) lines.add("last " + bundle);
        for (Signer key : trusted) lines.add("trust " + key.encoded());
        slots.forEach((name, slot) -> lines.add(String.join(
                " ",
                "slot",
                name,
                slot.state().name(),
                slot.version().text(),
                slot.bundle(),
                "" + slot.tries(),
                slot.reason())));
        String body = lines.stream()
                .map(line -> line.replaceAll("\\R|\\p{Cc}", " ") + "\n")
                .collect(Collectors.joining());
        return (body + trailer(body)).getBytes(UTF_8);
    }

    /** Empty if it is damaged. */
    static Optional<BootRecord> parse(byte[] octets) throws IOException {
        String text = new String(octets, UTF_8);
        String body = text.substring(0, Math.max(0, text.length() - trailer("").length()));
        if (!body.startsWith(HEADING) || !text.equals(body + trailer(body))) return Optional.empty();
        if (!body.startsWith(HEADING + FORMAT + "\n"))
            throw new IOException("the boot record is in a newer format; update the talkaround package");
        BootRecord record = new BootRecord();
        List<Signer> keys = new ArrayList<>();
        for (String line : body.lines().skip(1).toList()) {
            String value = line.substring(line.indexOf(' ') + 1);
            String[] words = value.split(" ", 6);
            switch (line.substring(0, line.indexOf(' '))) {
                case "active" -> record.active = value;
                case "board" -> record.board = value;
                case "board-file" -> record.boardFile = value;
                case "settings" -> record.settings = new Version(value);
                case "last" -> record.lastBundles.add(value);
                case "codeplugs" -> record.codeplugs = Long.parseLong(value);
                case "news" -> record.news = value;
                case "trust" -> keys.add(new Signer(value));
                case "slot" ->
                    record.set(
                            words[0],
                            new Slot(
                                    Slot.State.valueOf(words[1]),
                                    new Version(words[2]),
                                    words[3],
                                    Integer.parseInt(words[4]),
                                    words[5]));
                default -> {}
            }
        }
        record.trusted = List.copyOf(keys);
        return Optional.of(record);
    }

    private static String trailer(String body) {
        return "sha256 " + Item.hashOf(body.getBytes(UTF_8)) + "\n";
    }
}
