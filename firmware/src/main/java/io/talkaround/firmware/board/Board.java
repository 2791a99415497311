package io.talkaround.firmware.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.toml.Table;
import io.talkaround.firmware.toml.TomlFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/**
 * A checked board file.
 *
 * @param keyboard whether a terminal's keys work the radio
 */
public record Board(boolean keyboard, LinkSettings link, SoundSettings sound, List<Fitting> fittings) {
    static final int FORMAT = 1;
    private static final String NAME = "[A-Za-z0-9-]+";

    /** One of the boards that come with the firmware, else a file. */
    public static Board read(String nameOrFile) throws Failure {
        TomlFile file = open(nameOrFile);
        file.requireFormat(FORMAT);
        Table root = file.root();
        List<Fitting> fittings = new ArrayList<>();
        for (FittingReader reader : ServiceLoader.load(FittingReader.class))
            reader.read(root).ifPresent(fittings::add);
        Board board = new Board(
                root.get("keyboard").flag().orElse(false),
                LinkSettings.read(root.get("link").table()),
                SoundSettings.read(root.get("sound")),
                fittings);
        file.finish();
        return board;
    }

    /** Other keys are not judged: the package's tools read the file of a radio whose firmware may be newer. */
    public static Optional<WifiSettings> readWifi(String nameOrFile) throws Failure {
        TomlFile file = open(nameOrFile);
        Optional<WifiSettings> wifi = WifiSettings.read(file.root().get("link").table());
        file.finishPart();
        return wifi;
    }

    /** The file of the board that comes with the firmware under this name, if one does. */
    public static Optional<String> builtIn(String name) throws Failure {
        if (!name.matches(NAME)) return Optional.empty();
        try (InputStream in = Board.class.getResourceAsStream(name.toLowerCase(Locale.ROOT) + ".toml")) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException trouble) {
            throw Failure.jobFailed("The firmware's own files cannot be read. Install it again.");
        }
    }

    private static TomlFile open(String nameOrFile) throws Failure {
        Optional<String> builtIn = builtIn(nameOrFile);
        if (builtIn.isPresent())
            return TomlFile.read(
                    nameOrFile.toLowerCase(Locale.ROOT) + ".toml", builtIn.get().getBytes(UTF_8), "board file");
        if (nameOrFile.matches(NAME) && Files.notExists(Path.of(nameOrFile))) {
            throw Failure.badInput("There is no board '" + nameOrFile + "'. Give a board file, or one of: "
                    + String.join(", ", builtInNames()) + ".");
        }
        return TomlFile.read(Path.of(nameOrFile), "board file");
    }

    /** Whether prompts are spoken. Unless the codeplug says, they are for a user who has buttons and no screen. */
    public boolean speaks(Codeplug codeplug) {
        Boolean asked = codeplug.prompts();
        return asked != null ? asked : hasButtons();
    }

    public boolean hasButtons() {
        return fittings.stream().anyMatch(Fitting::hasButtons);
    }

    public static List<String> builtInNames() {
        URL one = requireNonNull(Board.class.getResource("virtual.toml"));
        try (FileSystem jar =
                        one.getProtocol().equals("jar") ? FileSystems.newFileSystem(one.toURI(), Map.of()) : null;
                Stream<Path> files = Files.list(requireNonNull(
                        (jar == null ? Path.of(one.toURI()) : jar.provider().getPath(one.toURI())).getParent()))) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(file -> file.endsWith(".toml"))
                    .map(file -> file.replace(".toml", ""))
                    .sorted()
                    .toList();
        } catch (IOException | URISyntaxException unlistable) {
            return List.of("virtual", "desktop");
        }
    }
}
