package io.talkaround.flash.serial;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.radio.LocalTarget;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Store;
import io.talkaround.flash.team.RadioKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both ends of the cable, in virtual time. */
class SerialTest {
    private static final int SIZE = 200_000;

    @TempDir
    Path folder;

    private Workshop shop;
    private Root root;
    private final List<String> changes = new ArrayList<>();
    private final Cable cable = new Cable();
    private int runs;

    /** Octets take their time towards the radio, and its replies come at once. */
    private static final class Cable implements Line {
        final Random random = new Random(9);
        final ByteArrayOutputStream back = new ByteArrayOutputStream();
        Receiver radio;
        double noise;
        long nowUs, carried;
        LongConsumer onCarried = count -> {};
        long outUntilMs;

        byte[] spoil(byte[] octets) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            for (byte octet : octets) {
                if (random.nextDouble() >= noise) out.write(octet);
                else if (random.nextBoolean()) out.write(random.nextInt());
            }
            return out.toByteArray();
        }

        @Override
        public void write(byte[] octets) {
            nowUs += octets.length * 10_000_000L / baud();
            if (nowMs() < outUntilMs) return;
            onCarried.accept(carried += octets.length);
            byte[] arrived = spoil(octets);
            radio.take(arrived, arrived.length, reply -> back.writeBytes(spoil(reply)));
        }

        @Override
        public int read(byte[] into) {
            byte[] waiting = back.toByteArray();
            int count = Math.min(waiting.length, into.length);
            System.arraycopy(waiting, 0, into, 0, count);
            back.reset();
            back.write(waiting, count, waiting.length - count);
            if (count == 0) nowUs += 100_000;
            return count;
        }

        @Override
        public int baud() {
            return 115_200;
        }

        @Override
        public long nowMs() {
            return nowUs / 1000;
        }
    }

    @BeforeEach
    void connect() throws Exception {
        shop = new Workshop(folder.resolve("shop"));
        root = new Root(Files.createDirectory(folder.resolve("radio")));
        restartRadio();
    }

    private void restartRadio() {
        cable.radio = new Receiver(folder.resolve("radio"), null, changes::add);
    }

    private SerialTarget bench() {
        return new SerialTarget(cable, 1_000_000 * ++runs, (arrived, total) -> {});
    }

    private String install(Path file) throws IOException, Refused {
        try (Bundle bundle = Bundle.open(file)) {
            return bench().install(bundle, shop.wishes);
        }
    }

    private Path large(String version) throws Exception {
        byte[] noise = new byte[SIZE];
        new Random(1).nextBytes(noise);
        Map<String, String> files = new HashMap<>(Workshop.firmware(version));
        files.put("large", new String(noise, ISO_8859_1));
        files.put("empty", "");
        return shop.bundle(version, files);
    }

    @Test
    void framingCostsUnderFivePercentAndOnlyChangedFilesAreSent() throws Exception {
        assertThat(install(large("1"))).contains("Sent 4 of 5 files");
        assertThat(cable.carried).isBetween((long) SIZE, SIZE * 105L / 100);
        assertThat(Workshop.bootOf(root)).startsWith("1");
        assertThat(install(large("2"))).contains("Sent 2 of 5 files, 1 KiB.");
        assertThat(root.list(Store.HOME + "/incoming")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-3, 5e-3})
    void noiseOnlySlowsItDownAndNothingIsDoneTwice(double noise) throws Exception {
        shop.installAndConfirm(new Store(root), shop.bundle("1"));
        cable.noise = noise;
        assertThat(install(large("2"))).contains("line errors mended");
        assertThat(bench().status(false)).contains("2, trial (active)");
        assertThat(bench().rollBack()).contains("back on 1");
        assertThat(changes).hasSize(2);
    }

    @Test
    void aShortPullAndARestartOfTheRadioAreRiddenOut() throws Exception {
        cable.onCarried = count -> {
            if (count < SIZE / 2 || cable.outUntilMs > 0) return;
            cable.outUntilMs = cable.nowMs() + 45_000;
            restartRadio();
        };
        install(large("1"));
        assertThat(cable.carried).isLessThan(SIZE * 110L / 100);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterALongPullTheSameCommandGoesOnUnlessThePartIsSpoilt(boolean spoilt) throws Exception {
        Path bundle = large("1");
        cable.onCarried = count -> cable.outUntilMs = count < SIZE / 2 ? 0 : Long.MAX_VALUE;
        assertThatThrownBy(() -> install(bundle)).hasMessageContaining("stopped answering");
        if (spoilt) Files.write(root.resolve(root.list(Store.HOME + "/incoming").get(0)), new byte[SIZE / 2]);
        cable.onCarried = count -> {};
        cable.outUntilMs = 0;
        assertThat(install(bundle)).containsPattern(spoilt ? "29\\d KiB" : " 9\\d KiB| 10\\d KiB");
        assertThat(Workshop.bootOf(root)).startsWith("1");
    }

    @Test
    void aStrangersBundleIsRefusedBeforeAnyFileIsSent() throws Exception {
        shop.installAndConfirm(new Store(root), shop.bundle("1"));
        shop = new Workshop(folder.resolve("stranger"));
        Path bundle = large("2");
        assertThatThrownBy(() -> install(bundle)).isInstanceOf(Refused.class).hasMessageContaining("does not trust");
        assertThat(cable.carried).isLessThan(2000);
    }

    @Test
    void silenceIsReportedAfterTenSeconds() {
        cable.outUntilMs = Long.MAX_VALUE;
        assertThatThrownBy(() -> bench().status(false)).hasMessageContaining("no radio answers");
        assertThat(cable.nowMs()).isBetween(10_000L, 10_500L);
    }

    @Test
    void aFrameHasTheCrcOfZlibAndTheEscapesOfRfc1662() {
        assertThat(HexFormat.of().formatHex(new Frame(1, 0x7E7D0000, ByteBuffer.allocate(0)).toBytes()))
                .isEqualTo("7e017d5e7d5d0000" + "2c8bf201" + "7e");
    }

    @Test
    void wellFramedJunkStoresNothingAndTripsNoBug() throws Exception {
        Random random = new Random(5);
        Frame.Reader replies = new Frame.Reader();
        for (int id = 0; id < 5000; id++) {
            byte[] payload = new byte[random.nextInt(30)];
            random.nextBytes(payload);
            if (payload.length > 6 && random.nextBoolean())
                ByteBuffer.wrap(payload).putChar((char) Frame.OFFER).putInt(0);
            byte[] frame = new Frame(random.nextInt(8), id, ByteBuffer.wrap(payload)).toBytes();
            cable.radio.take(frame, frame.length, octets -> {
                for (byte octet : octets)
                    assertThat(replies.add(octet)).matches(reply -> reply == null || reply.kind() != Frame.FAILED);
            });
        }
        assertThat(root.list("")).isEmpty();
    }

    @Test
    void anEnrolmentOverANoisyCableLeavesTheSecretOnTheRadio() throws Exception {
        cable.noise = 1e-3;
        assertThat(bench().teamKeys()).isEmpty();
        RadioKey key = bench().beginEnrolment(shop.signer);
        install(shop.teamBundle("1", key, List.of(), true));
        assertThat(Workshop.bootOf(root)).isEqualTo("1 with codeplug 1");
        assertThat(bench().teamKeys()).containsExactly(key);
        String secret = Workshop.text(root, Store.STATE + "/team-secret")
                .lines()
                .toList()
                .get(1);
        assertThat(RadioKey.of(HexFormat.of().parseHex(secret))).isEqualTo(key);
        assertThat(bench().status(false)).contains(key.fingerprint()).doesNotContain(secret);
        Signer stranger = new Workshop(folder.resolve("other")).signer;
        assertThatThrownBy(() -> bench().beginEnrolment(stranger)).hasMessageContaining("not blank");
    }

    @Test
    void aStatusThatIsLongerThanAFrameArrivesWhole() throws Exception {
        String groups = IntStream.range(0, 256)
                .mapToObj(i -> "[[group]]\nname = 'Überlandhilfe im Abschnitt " + i + "'\n")
                .collect(Collectors.joining());
        Files.writeString(
                Files.createDirectories(root.resolve(Store.SETTINGS)).resolve(Manifest.CODEPLUG),
                "user.id = 'sip:a@x'\n" + groups);
        assertThat(bench().status(false))
                .isEqualTo(new LocalTarget(folder.resolve("radio")).status(false))
                .contains("Abschnitt 255");
    }
}
