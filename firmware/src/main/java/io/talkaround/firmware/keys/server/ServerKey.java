package io.talkaround.firmware.keys.server;

import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.util.Base64;
import java.util.Objects;
import java.util.function.Consumer;

/** The CSK of one log-on: made and uploaded with the service authorisation, and replaced by the server (TS 33.180 9.2.1). */
final class ServerKey {
    private static final String MIKEY = "application/mikey";

    /** The first octet of an I_MESSAGE. Its base64 begins with a letter. */
    private static final byte MIKEY_VERSION = 1;

    private final KeyRing ring;
    private final String mdsi;
    private final XmlGuard xml;
    private final Consumer<String> fault;
    private int logOn;
    private boolean uploaded;
    private String told = "";

    ServerKey(KeyRing ring, String mdsi, XmlGuard xml, Consumer<String> fault) {
        this.ring = ring;
        this.mdsi = mdsi;
        this.xml = xml;
        this.fault = fault;
    }

    boolean isUploaded() {
        return uploaded;
    }

    /** After a refusal the server may have lost the key, so it is sent again. */
    void onAuthorisation(boolean accepted) {
        uploaded = accepted && ring.serverKey() != null;
    }

    /** {@code ready} gets the body for the PUBLISH. If there can be none the user is told why, and {@code failed} runs. */
    void prepareUpload(Consumer<Part> ready, Runnable failed) {
        TrafficKey csk = Objects.requireNonNullElseGet(ring.serverKey(), () -> ring.newKey(Purpose.CSK));
        int during = logOn;
        ring.seal(
                csk,
                mdsi,
                Outcome.of(
                        message -> {
                            if (during != logOn) return;
                            told = "";
                            if (ring.serverKey() == null) use(csk);
                            ready.accept(new Part(MIKEY, message));
                        },
                        why -> {
                            if (during != logOn) return;
                            tellOnce("The radio cannot log on to the server with protection. " + why);
                            failed.run();
                        }));
    }

    static boolean isDownload(Content message) {
        return message.body(MIKEY).isPresent();
    }

    /** TS 24.379 7.2.5. A message that fails leaves the key as it is. */
    void download(Content message, Consumer<Reply> answer) {
        int during = logOn;
        ring.open(
                binary(message.body(MIKEY).orElseThrow()),
                Purpose.CSK,
                mdsi,
                Outcome.of(
                        opened -> {
                            if (during == logOn) use(opened.key());
                            answer.accept(during == logOn ? Reply.OK : Reply.NOT_AUTHENTIC);
                        },
                        why -> {
                            if (during == logOn && told.isEmpty())
                                tellOnce("A new key from the server is refused. " + why);
                            answer.accept(Reply.NOT_AUTHENTIC);
                        }));
    }

    /** Unverified: whether the body is binary or base64. Binary is sent, and both are read. */
    private static Octets binary(Octets body) {
        try {
            return body.length() == 0 || body.bytes()[0] == MIKEY_VERSION
                    ? body
                    : Octets.of(Base64.getMimeDecoder().decode(body.bytes()));
        } catch (IllegalArgumentException neither) {
            return body;
        }
    }

    /** At the end of a log-on. Arithmetic that is still on the worker comes to nothing. */
    void erase() {
        logOn++;
        uploaded = false;
        xml.forgetKeys();
        if (ring.serverKey() != null) ring.setServerKey(null);
    }

    private void use(TrafficKey csk) {
        xml.use(csk);
        ring.setServerKey(csk);
    }

    private void tellOnce(String message) {
        if (told.isEmpty()) fault.accept(message);
        told = message;
    }
}
