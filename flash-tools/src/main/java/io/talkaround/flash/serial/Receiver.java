package io.talkaround.flash.serial;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.radio.LocalTarget;
import io.talkaround.flash.slot.Installer;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Store;
import io.talkaround.flash.team.RadioKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The radio's end of the cable. It needs no firmware, and stores nothing that it is sent before the bundle's signature holds. */
public final class Receiver {
    private final Root root;
    private final @Nullable Path factory;
    private final Installer installer;
    private final LocalTarget radio;
    private final Consumer<String> onChange;
    private final Frame.Reader frames = new Frame.Reader();
    private @Nullable ByteArrayOutputStream offer;
    private @Nullable Incoming incoming;

    /** A request that is repeated because its reply was lost is not carried out again. */
    private @Nullable Frame lastReply;

    /** {@code onChange} is told what an install or a rollback has done. */
    public Receiver(Path root, @Nullable Path factory, Consumer<String> onChange) {
        this.root = new Root(root);
        this.factory = factory;
        this.onChange = onChange;
        installer = new Installer(new Store(this.root));
        radio = new LocalTarget(root);
    }

    /** Returns only by an exception. */
    public void serve(Line line) throws IOException {
        byte[] octets = new byte[Frame.MAX_PAYLOAD];
        while (true) take(octets, line.read(octets), line::write);
    }

    void take(byte[] octets, int count, Consumer<byte[]> send) {
        for (int i = 0; i < count; i++) {
            Frame request = frames.add(octets[i]);
            if (request == null || request.isReply()) continue;
            if (lastReply == null || lastReply.id() != request.id()) {
                if (request.kind() != Frame.DATA)
                    send.accept(Frame.ofText(Frame.WORKING, request.id(), "").toBytes());
                lastReply = answer(request);
            }
            send.accept(lastReply.toBytes());
        }
    }

    private Frame answer(Frame request) {
        try {
            ByteBuffer result = carryOut(request.kind(), request.payload());
            return result == null
                    ? Frame.ofText(Frame.START_OVER, request.id(), "")
                    : new Frame(Frame.DONE, request.id(), result.limit(Math.min(result.limit(), Frame.MAX_PAYLOAD)));
        } catch (Refused refused) {
            return Frame.ofText(Frame.REFUSED, request.id(), refused.getMessage());
        } catch (BufferUnderflowException malformed) {
            return Frame.ofText(Frame.REFUSED, request.id(), "The request is too short.");
        } catch (IOException | RuntimeException trouble) {
            // Whatever has gone wrong, the cable is the last way in.
            return Frame.ofText(
                    Frame.FAILED,
                    request.id(),
                    trouble instanceof IOException ? String.valueOf(trouble.getMessage()) : trouble.toString());
        }
    }

    /** Null if the transfer has to begin again, as after a restart. */
    private @Nullable ByteBuffer carryOut(int kind, ByteBuffer request) throws IOException, Refused {
        return switch (kind) {
            case Frame.STATUS -> status(request);
            case Frame.TEAM_KEYS ->
                UTF_8.encode(radio.teamKeys().stream().map(RadioKey::hex).collect(Collectors.joining("\n")));
            case Frame.ENROL ->
                UTF_8.encode(
                        radio.beginEnrolment(Signer.parse(UTF_8.decode(request).toString()))
                                .hex());
            case Frame.ROLLBACK -> told(radio.rollBack());
            case Frame.BEGIN -> begin();
            case Frame.DATA -> store(request.getChar(), Integer.toUnsignedLong(request.getInt()), request);
            case Frame.ADMIT -> offer == null ? null : admit(Offer.parse(offer.toByteArray()));
            case Frame.INSTALL -> incoming == null ? null : install(incoming);
            default -> throw new Refused("The radio does not know that request. Update its talkaround package.");
        };
    }

    /** One that is longer than a frame is asked for again, from where the last frame ended. */
    private ByteBuffer status(ByteBuffer request) throws IOException, Refused {
        ByteBuffer all = UTF_8.encode(radio.status(request.get() != 0));
        int from = request.hasRemaining() ? request.getInt() : 0;
        return all.position(Math.max(0, Math.min(from, all.limit()))).slice();
    }

    private ByteBuffer told(String news) {
        onChange.accept(news);
        return UTF_8.encode(news);
    }

    private ByteBuffer begin() {
        offer = new ByteArrayOutputStream();
        incoming = null;
        return ByteBuffer.allocate(0);
    }

    /** Takes what follows on from what it has, and says how much that now is. */
    private @Nullable ByteBuffer store(int number, long offset, ByteBuffer octets) throws IOException, Refused {
        long have;
        if (number == Frame.OFFER && offer != null) {
            byte[] next = new byte
                    [skipTo(offer.size(), offset, octets, Offer.MAX_OCTETS).remaining()];
            octets.get(next);
            offer.writeBytes(next);
            have = offer.size();
        } else if (incoming != null && number < incoming.manifest.items().size()) {
            Item item = incoming.manifest.items().get(number);
            if (skipTo(incoming.received(item), offset, octets, item.size()).hasRemaining())
                incoming.append(item, octets);
            have = incoming.received(item);
        } else {
            return null;
        }
        return ByteBuffer.allocate(Integer.BYTES).putInt(0, (int) have);
    }

    private static ByteBuffer skipTo(long have, long offset, ByteBuffer octets, long most) throws Refused {
        if (offset + octets.remaining() > most) throw new Refused("More is being sent than the stated size.");
        boolean followsOn = offset <= have && have - offset < octets.remaining();
        return octets.position(followsOn ? octets.position() + (int) (have - offset) : octets.limit());
    }

    /** Answers with a bit for each file that has to be sent. */
    private ByteBuffer admit(Offer offered) throws IOException, Refused {
        Manifest manifest = installer.admit(offered.seal(), offered.wishes(), 0);
        Incoming files = new Incoming(root, factory, offered, manifest);
        BitSet wanted = new BitSet();
        long outstanding = 0;
        for (Item item : lacking(files)) {
            wanted.set(manifest.items().indexOf(item));
            outstanding += item.size() - files.received(item);
        }
        installer.admit(offered.seal(), offered.wishes(), outstanding);
        offer = null;
        incoming = files;
        return ByteBuffer.wrap(wanted.toByteArray());
    }

    private List<Item> lacking(Incoming files) throws IOException {
        List<Item> lacking = new ArrayList<>();
        for (Item item : installer.missing(files.manifest)) {
            if (!files.has(item)) lacking.add(item);
        }
        return lacking;
    }

    private @Nullable ByteBuffer install(Incoming files) throws IOException, Refused {
        incoming = null;
        // A power cut may have spoilt a part that was received before it.
        if (!lacking(files).isEmpty()) return null;
        String news = radio.install(files, files.offer.wishes());
        files.clear();
        return told(news);
    }
}
