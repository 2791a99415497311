package io.talkaround.flash.bundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each is refused with its reason, and the radio stays as it was. */
class BadBundlesTest {
    @TempDir
    Path folder;

    private Workshop shop;
    private Root root;
    private Store store;

    @BeforeEach
    void startWithAGoodFirmware() throws Exception {
        shop = new Workshop(folder.resolve("shop"));
        root = new Root(folder.resolve("radio"));
        store = new Store(root);
        shop.installAndConfirm(store, shop.bundle("2"));
    }

    private Map<String, String> everything() throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (String path : root.list(""))
            files.put(path, Workshop.text(root, path) + Files.getLastModifiedTime(root.resolve(path)));
        return files;
    }

    private void assertRefused(Path bundle, String reason) throws IOException {
        Map<String, String> before = everything();
        assertThatThrownBy(() -> shop.install(store, bundle))
                .isInstanceOf(Refused.class)
                .hasMessageContaining(reason);
        assertThat(everything()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    lib/radio.jar | radio 4 | 'lib/radio.jar' is not the file that was signed
    lib/radio.jar |         | it lacks 'lib/radio.jar'
    lib/extra.jar | more    | 'lib/extra.jar', which was not signed
    manifest      | other   | signature does not match
    manifest      |         | has no manifest
    manifest.sig  |         | is not signed
    """, quoteCharacter = '"')
    void aChangedOne(String entry, String content, String reason) throws Exception {
        Path bundle = shop.bundle("3");
        try (FileSystem zip = FileSystems.newFileSystem(bundle)) {
            if (content == null) Files.delete(zip.getPath(entry));
            else Files.writeString(zip.getPath(entry), content);
        }
        assertRefused(bundle, reason);
    }

    @Test
    void oneThatIsCutAnywhereOrHasAnyBitFlipped() throws Exception {
        byte[] whole = Files.readAllBytes(shop.bundle("3"));
        Path file = folder.resolve("bad.bundle");
        for (int length = 4; length < whole.length; length += 13)
            assertRefused(Files.write(file, Arrays.copyOf(whole, length)), "cut short");
        Random random = new Random(7);
        for (int i = 0; i < 300; i++) {
            byte[] changed = whole.clone();
            changed[random.nextInt(changed.length)] ^= (byte) (1 << random.nextInt(8));
            try {
                shop.install(store, Files.write(file, changed));
            } catch (Refused refused) {
                // A bit of an entry's date, say, changes nothing that is installed.
            }
            assertThat(Workshop.bootOf(root)).matches("[23] with ");
        }
    }

    @Test
    void oneThatClaimsMillionsOfEntries() throws Exception {
        ByteBuffer zip = ByteBuffer.allocate(128)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0x04034B50)
                .position(30);
        zip.putInt(0x06064B50)
                .putLong(44)
                .putInt(0)
                .putLong(0)
                .putLong(50_000_000)
                .putLong(50_000_000)
                .putLong(0)
                .putLong(30);
        zip.putInt(0x07064B50).putInt(0).putLong(30).putInt(1);
        zip.putInt(0x06054B50).putInt(0).putInt(-1).putInt(0).putInt(30);
        assertRefused(Files.write(folder.resolve("bad.bundle"), zip.array()), "more than 500 files");
    }

    @Test
    void aLinkThatTheServiceHasLaidIsNotFollowed() throws Exception {
        Path lock = root.resolve(Store.HOME + "/lock"), three = shop.bundle("3");
        Files.delete(lock);
        Files.createSymbolicLink(lock, Files.writeString(root.resolve("shadow"), ""));
        assertThatThrownBy(() -> shop.install(store, three)).hasMessageContaining("is a link");
    }

    @Test
    void aStrangersEvenIfItsKeyIsOfferedAsTheFirst() throws Exception {
        shop = new Workshop(folder.resolve("stranger"));
        assertRefused(shop.bundle("3"), shop.signer.fingerprint() + ", which this radio does not trust");
    }

    @Test
    void oneForAnotherBoardOrAnOlderOne() throws Exception {
        assertRefused(
                shop.bundle("3", Workshop.firmware("3"), List.of("pi-zero-wifi"), List.of()),
                "pi-zero-wifi, and this radio is a pi4-lte");
        Path older = shop.bundle("1.10");
        assertRefused(older, "1.10 is older than the radio's 2");
        try (Bundle bundle = Bundle.open(older)) {
            new Installer(store).install(bundle, new Installer.Wishes(List.of(), "", true));
        }
        assertThat(Workshop.bootOf(root)).startsWith("1.10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    ../boot      | 1         | outside its slot
    /etc/passwd  | 1         | outside its slot
    lib/../../b  | 1         | outside its slot
    Manifest     | 1         | twice
    lib/huge.jar | 268435457 | limit of 256 MiB
    lib/bomb.jar | 10        | is not the file that was signed
    """)
    void aSignedOneThatBreaksTheRules(String path, long size, String reason) throws Exception {
        Seal seal = Seal.of(
                new Manifest(
                        Version.parse("3"),
                        List.of(),
                        List.of(),
                        List.of(new Item(path, size, Item.hashOf(new byte[10])))),
                shop.key);
        Path file = folder.resolve("bad.bundle");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> entry : Map.of(
                            Manifest.NAME,
                            seal.manifest(),
                            Manifest.SIGNATURE,
                            seal.signature(),
                            path,
                            new byte[1 << 20])
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        assertRefused(file, reason);
    }

    @Test
    void oneByAKeyThatHasBeenReplaced() throws Exception {
        Workshop next = new Workshop(folder.resolve("next"));
        shop.install(store, shop.bundle("3", Map.of(), List.of(), List.of(next.signer)));
        assertRefused(shop.bundle("4"), "does not trust");
        next.install(store, next.bundle("4"));
        assertThat(Workshop.bootOf(root)).startsWith("4");
    }

    @Test
    void versionsAreOrderedAsSemverOrdersThem() throws Exception {
        List<Version> ascending = new ArrayList<>();
        for (String text : "0.9 1.0.0-alpha 1.0.0-alpha.1 1.0.0-beta.2 1.0.0-beta.11 1.0.0-rc.1 1.0.0 1.9 v1.10+x 2"
                .split(" ", -1)) ascending.add(Version.parse(text));
        List<Version> shuffled = new ArrayList<>(ascending);
        Collections.shuffle(shuffled, new Random(1));
        assertThat(shuffled.stream().sorted()).containsExactlyElementsOf(ascending);
    }
}
