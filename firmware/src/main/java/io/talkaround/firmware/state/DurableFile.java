package io.talkaround.firmware.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * A list of lines that survives a power cut at any moment of its writing, whole: as it was, or as it was to be. The file
 * begins with its name and format, and ends with a CRC-32. The copy before it is kept against a failing card.
 */
public final class DurableFile {
    private final Disk disk;
    private final String name;
    private final int format;

    public DurableFile(Disk disk, String name, int format) {
        this.disk = disk;
        this.name = name;
        this.format = format;
    }

    /** Empty if nothing was ever saved. {@code fault} is told when an older copy has to stand in for a damaged one. */
    public List<String> load(Consumer<String> fault) throws IOException {
        Optional<byte[]> current = disk.read(name);
        Optional<List<String>> lines = parse(current);
        if (lines.isPresent()) return lines.get();
        // Between the two renames of a save there is no current file, and the new one is already whole.
        if (current.isEmpty()) lines = parse(disk.read(name + ".new"));
        if (lines.isEmpty()) lines = parse(disk.read(name + ".previous"));
        if (current.isPresent()) {
            fault.accept("The stored file '" + name + "' in " + disk + " is damaged; "
                    + (lines.isPresent() ? "the copy before it is used." : "the radio starts without it.")
                    + " Check the storage.");
        }
        return lines.orElse(List.of());
    }

    /** The lines hold no line feed. */
    public void save(List<String> lines) throws IOException {
        boolean keepsCurrent = parse(disk.read(name)).isPresent();
        StringBuilder text = new StringBuilder(heading()).append(format).append('\n');
        lines.forEach(line -> text.append(line).append('\n'));
        byte[] content = text.append(trailer(text.toString())).toString().getBytes(UTF_8);
        if (content.length > StateDirectory.MAX_FILE_BYTES) throw new IOException("it would be larger than 2 MiB");
        // An interrupted save may have left the only good copy under the name that is about to be overwritten.
        if (!keepsCurrent && parse(disk.read(name + ".new")).isPresent()) {
            disk.rename(name + ".new", name);
            disk.syncDirectory();
            keepsCurrent = true;
        }
        disk.write(name + ".new", content);
        disk.sync(name + ".new");
        if (keepsCurrent) disk.rename(name, name + ".previous");
        disk.rename(name + ".new", name);
        disk.syncDirectory();
    }

    /** Removes every copy. */
    public void erase() throws IOException {
        for (String suffix : List.of(".previous", ".new", "")) disk.delete(name + suffix);
        disk.syncDirectory();
    }

    /** Empty if the file is absent or damaged. One that later firmware wrote is neither read nor overwritten. */
    private Optional<List<String>> parse(Optional<byte[]> content) throws IOException {
        String text = new String(content.orElse(new byte[0]), UTF_8);
        String body = text.substring(0, Math.max(0, text.length() - trailer("").length()));
        if (!body.startsWith(heading()) || !text.equals(body + trailer(body))) return Optional.empty();
        List<String> lines = List.of(body.split("\n", -1));
        String found = lines.get(0).substring(heading().length());
        if (!found.equals(Integer.toString(format))) {
            throw new IOException("it is in format " + found + " and this firmware knows format " + format);
        }
        return Optional.of(lines.subList(1, lines.size() - 1));
    }

    private String heading() {
        return "talkaround " + name + " ";
    }

    private static String trailer(String body) {
        CRC32 crc = new CRC32();
        crc.update(body.getBytes(UTF_8));
        return "crc32 " + HexFormat.of().toHexDigits((int) crc.getValue()) + "\n";
    }
}
