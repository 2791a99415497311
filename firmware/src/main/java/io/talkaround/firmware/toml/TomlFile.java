package io.talkaround.firmware.toml;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A TOML file being read. Ask for every key that it may have, then call {@link #finish()}: errors are gathered until
 * then, and a key that nobody asked for is one. Nothing read may be used unless {@code finish} returns.
 *
 * <pre>{@code
 * TomlFile file = TomlFile.read(path, "board file");
 * file.requireFormat(1);
 * int line = file.root().get("ptt").table().get("line").integer(0, 63).orElse(17);
 * file.finish();
 * }</pre>
 */
public final class TomlFile {
    private static final int MAX_MEBIBYTES = 1;
    private static final int MAX_BYTES = MAX_MEBIBYTES << 20;

    private final Problems problems;
    private final SettingLines lines;
    private final List<Table> tables = new ArrayList<>();
    private final IntUnaryOperator origins;
    private final Table root;

    private TomlFile(TomlTable content, SettingLines lines, Problems problems, IntUnaryOperator origins) {
        this.origins = origins;
        this.problems = problems;
        this.lines = lines;
        this.root = open(content, "", 1);
    }

    /** Fails if the file cannot be read or is not TOML. Messages call it by its {@code kind}, such as "codeplug". */
    public static TomlFile read(Path path, String kind) throws Failure {
        return read(path.toString(), bytesOf(path, kind), kind);
    }

    /** The same for content that is already at hand. */
    public static TomlFile read(String name, byte[] content, String kind) throws Failure {
        return read(name, content, kind, line -> line);
    }

    /** For content that was made from the named file. {@code origins} gives the line there of each line here. */
    public static TomlFile read(String name, byte[] content, String kind, IntUnaryOperator origins) throws Failure {
        Problems problems = new Problems(name);
        SettingLines lines = SettingLines.of(Decoding.text(content, problems), problems);
        if (lines.isEmpty()) problems.add(1, "", "the file is empty, or all comments. Is it the right " + kind + "?");
        problems.throwIfAny();
        return new TomlFile(Syntax.parse(lines, problems), lines, problems, origins);
    }

    static byte[] bytesOf(Path path, String kind) throws Failure {
        String cannot = "Cannot read the " + kind + " " + Printable.of(path.toString()) + ": ";
        if (Files.isDirectory(path)) throw Failure.badInput(cannot + "it is a directory. Name a file.");
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length <= MAX_BYTES) return bytes;
            throw Failure.badInput(cannot + "it is over the limit of " + MAX_MEBIBYTES + " MiB. Is it the right file?");
        } catch (IOException trouble) {
            throw Failure.badInput(cannot + FileTrouble.cause(trouble) + ". Check the path and who may read it.");
        }
    }

    public Table root() {
        return root;
    }

    /** Reads the {@code format} key. A newer file fails at once, since all its other errors would mislead. */
    public void requireFormat(int newest) throws Failure {
        Setting format = root.get("format").required("format = " + newest + " at the top");
        if (format.isAbove(newest)) {
            format.refuse("this file is in a newer format than " + newest
                    + ", the last that this firmware reads. Update the firmware.");
            problems.throwIfAny();
        }
        format.integer(1, newest);
    }

    /** Fails with all the errors found, unknown and missing keys among them. */
    public void finish() throws Failure {
        tables.forEach(Table::reportUnknownAndMissingKeys);
        problems.throwIfAny();
    }

    /** For a reader of some keys only: fails with the errors in their values. */
    public void finishPart() throws Failure {
        problems.throwIfAny();
    }

    Table open(@Nullable TomlTable content, String path, int line) {
        Table table = new Table(this, content, path, line);
        tables.add(table);
        return table;
    }

    Optional<Table> tableThatKnows(String key) {
        return tables.stream().filter(table -> table.knows(key)).findFirst();
    }

    int lineOf(TomlPosition position) {
        return origins.applyAsInt(lines.numberOf(position.line()));
    }

    void report(int line, String key, String sentence) {
        problems.add(line, key, sentence);
    }
}
