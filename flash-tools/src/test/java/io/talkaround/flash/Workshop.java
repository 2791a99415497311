package io.talkaround.flash;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Contents;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Version;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Storage;
import io.talkaround.flash.slot.Store;
import io.talkaround.flash.team.Envelope;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.flash.team.TeamPart;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Signs small bundles whose files say which version they belong to. */
public final class Workshop {
    public final Path folder;
    public final KeyPair key;
    public final Signer signer;
    public final Installer.Wishes wishes;
    private int made;

    public Workshop(Path folder) throws Exception {
        this.folder = Files.createDirectories(folder);
        signer = KeyFiles.generate(folder.resolve("key"));
        key = KeyFiles.readPrivate(folder.resolve("key"));
        wishes = new Installer.Wishes(List.of(signer), "pi4-lte", false);
    }

    public static Map<String, String> firmware(String version) {
        return Map.of(
                "lib/same.jar",
                "the same in all",
                "lib/radio.jar",
                "radio " + version,
                "lib/only-in-" + version + ".jar",
                version);
    }

    public static Map<String, String> withCodeplug(String version) {
        Map<String, String> files = new HashMap<>(firmware(version));
        files.put(Manifest.CODEPLUG, "codeplug " + version);
        return files;
    }

    public Path bundle(String version) throws Exception {
        return bundle(version, firmware(version));
    }

    public Path bundle(String version, Map<String, String> files) throws Exception {
        return bundle(version, files, List.of(), List.of());
    }

    public Path bundle(String version, Map<String, String> files, List<String> boards, List<Signer> trust)
            throws Exception {
        SortedMap<String, Path> paths = new TreeMap<>();
        for (Map.Entry<String, String> file : files.entrySet())
            paths.put(file.getKey(), Files.writeString(folder.resolve(made++ + ".part"), file.getValue(), ISO_8859_1));
        Path bundle = folder.resolve(made++ + ".bundle");
        try (OutputStream out = Files.newOutputStream(bundle)) {
            Bundle.write(out, new Contents(Version.parse(version), boards, trust, paths, key));
        }
        return bundle;
    }

    /** For one radio, whose files say which version they belong to, and for those that are lost. */
    public Path teamBundle(String version, RadioKey radio, List<RadioKey> lost, boolean withFirmware) throws Exception {
        Envelope envelope =
                new Envelope(List.of("codeplug " + version), List.of("board " + version), List.of("keys " + version));
        byte[] part =
                TeamPart.seal(new Version(version), lost.contains(radio) ? Map.of() : Map.of(radio, envelope), lost);
        Map<String, String> files = new HashMap<>(withFirmware ? firmware(version) : Map.of());
        files.put(Manifest.TEAM, new String(part, ISO_8859_1));
        files.put(Manifest.PARCEL, "parcel " + version);
        return bundle(version, files);
    }

    /** With version 1, confirmed. */
    public RadioKey enrol(Store store) throws Exception {
        RadioKey radio = new Membership(store).beginEnrolment(signer);
        installAndConfirm(store, teamBundle("1", radio, List.of(), true));
        return radio;
    }

    public void install(Store store, Path file) throws IOException, Refused {
        try (Bundle bundle = Bundle.open(file)) {
            new Installer(store).install(bundle, wishes);
        }
    }

    public void installAndConfirm(Store store, Path file) throws IOException, Refused {
        install(store, file);
        Selector selector = new Selector(store);
        selector.confirm(selector.choose().orElseThrow());
    }

    /** The version that would run, judged by the files themselves and not by the record. */
    public static String bootOf(Storage storage) throws IOException {
        Selector.Choice choice = new Selector(new Store(storage)).choose().orElseThrow();
        String slot = Store.folderOf(choice.slot()) + "/";
        String version = text(storage, slot + "lib/radio.jar").replace("radio ", "");
        for (Map.Entry<String, String> file : firmware(version).entrySet())
            assertThat(text(storage, slot + file.getKey())).isEqualTo(file.getValue());
        assertThat(storage.list(slot + "lib")).hasSize(3);
        return version + " with " + text(storage, choice.codeplug());
    }

    public static String text(Storage storage, String path) throws IOException {
        try (InputStream in = storage.read(path).orElse(InputStream.nullInputStream())) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }

    /** The command line of a JVM with little memory. */
    public static ProcessBuilder java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx12m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }
}
