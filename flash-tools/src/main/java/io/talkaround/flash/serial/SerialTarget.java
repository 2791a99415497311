package io.talkaround.flash.serial;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.radio.Target;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.team.RadioKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A radio at the other end of a cable. */
public final class SerialTarget implements Target {
    /** In octets of the files that the radio lacks. */
    public interface Progress {
        void show(long arrived, long total);
    }

    private static final int MAX_STARTS = 5;
    private static final int MAX_STATUS = 128 * Frame.MAX_PAYLOAD;
    private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

    private final Conversation radio;
    private final Upload upload;
    private final Progress progress;
    private long sentOctets;

    /** {@code firstId} has to differ from run to run, or a request could pass for a repeat of the last. */
    public SerialTarget(Line line, int firstId, Progress progress) {
        this.progress = progress;
        radio = new Conversation(line, firstId);
        upload = new Upload(radio);
    }

    @Override
    public String status(boolean json) throws IOException, Refused {
        ByteBuffer all = ByteBuffer.allocate(MAX_STATUS);
        ByteBuffer part;
        do {
            ByteBuffer request =
                    ByteBuffer.allocate(5).put((byte) (json ? 1 : 0)).putInt(all.position());
            part = radio.ask(Frame.STATUS, request.flip()).payload();
            all.put(part.duplicate());
        } while (part.remaining() == Frame.MAX_PAYLOAD && all.hasRemaining());
        return UTF_8.decode(all.flip()).toString();
    }

    @Override
    public List<RadioKey> teamKeys() throws IOException, Refused {
        List<RadioKey> keys = new ArrayList<>();
        for (String hex : radio.ask(Frame.TEAM_KEYS, NOTHING).text().lines().toList()) keys.add(RadioKey.parse(hex));
        return keys;
    }

    @Override
    public RadioKey beginEnrolment(Signer team) throws IOException, Refused {
        return RadioKey.parse(
                radio.ask(Frame.ENROL, UTF_8.encode(team.encoded())).text());
    }

    @Override
    public String rollBack() throws IOException, Refused {
        return radio.ask(Frame.ROLLBACK, NOTHING).text();
    }

    @Override
    public String install(Source bundle, Installer.Wishes wishes) throws IOException, Refused {
        // Whether to trust the signer is for the radio. A bundle that contradicts itself need not be sent.
        Manifest manifest = bundle.seal().open(List.of(bundle.seal().signer()));
        bundle.requireOnly(manifest);
        for (Item item : manifest.items()) {
            if (!bundle.gives(item)) throw item.changed();
        }
        for (int start = 0; start < MAX_STARTS; start++) {
            try {
                return transfer(bundle, manifest, wishes);
            } catch (Conversation.StartOver forgotten) {
                // What has arrived whole is kept.
            }
        }
        throw new IOException("the radio keeps losing what it is sent; check its storage and its battery");
    }

    private String transfer(Source bundle, Manifest manifest, Installer.Wishes wishes) throws IOException, Refused {
        byte[] offer = new Offer(bundle.seal(), wishes).toBytes();
        radio.ask(Frame.BEGIN, NOTHING);
        upload.send(Frame.OFFER, offer.length, new ByteArrayInputStream(offer), arrived -> {});
        List<Item> items = manifest.items();
        int[] wanted = BitSet.valueOf(radio.ask(Frame.ADMIT, NOTHING).payload()).stream()
                .filter(number -> number < items.size())
                .toArray();
        long total = IntStream.of(wanted)
                .mapToLong(number -> items.get(number).size())
                .sum();
        long done = 0;
        for (int number : wanted) {
            Item item = items.get(number);
            long before = done;
            try (InputStream content = bundle.open(item).orElseThrow()) {
                sentOctets +=
                        upload.send(number, item.size(), content, arrived -> progress.show(before + arrived, total));
            }
            done += item.size();
        }
        String news = radio.ask(Frame.INSTALL, NOTHING).text();
        long errors = Math.max(upload.losses(), radio.damagedFrames());
        return news + " Sent " + wanted.length + " of " + items.size() + " files, " + (sentOctets + 1023) / 1024
                + " KiB" + (errors == 0 ? "." : ", with " + errors + " line errors mended.");
    }
}
