package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.protocol.onnetwork.signalling.Content;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts a stream into messages (RFC 3261 18.3). After anything malformed it seeks the next start line, since closing the
 * connection would end every call. What it skips is handed on as one piece, to be counted.
 */
public final class Framer {
    private static final Pattern START =
            Pattern.compile("(?:SIP/2\\.0 [1-6][0-9]{2}[^\\n]*+|[A-Z]{1,32}+ [!-~]{1,2048}+ SIP/2\\.0\\r?)\\n");

    private final Consumer<byte[]> onMessage;
    private final StringBuilder line = new StringBuilder();
    private StringBuilder message = new StringBuilder();
    private boolean skipping;
    private long bodyLeft;

    public Framer(Consumer<byte[]> onMessage) {
        this.onMessage = onMessage;
    }

    public void feed(ByteBuffer octets) {
        while (octets.hasRemaining()) {
            char octet = (char) (octets.get() & 0xFF);
            if (bodyLeft > 0) {
                message.append(octet);
                if (--bodyLeft == 0) deliver();
            } else {
                // An endless line keeps its end, where a message may begin, and stays too long to pass.
                if (line.length() > 3 * Head.MAX_OCTETS) line.delete(0, Head.MAX_OCTETS);
                line.append(octet);
                if (octet == '\n') onLine();
            }
        }
    }

    private void onLine() {
        String text = line.toString();
        line.setLength(0);
        if (message.isEmpty()) seekStart(text);
        else if (text.equals("\r\n") || text.equals("\n")) endHead(text);
        else if (message.length() < 2 * Head.MAX_OCTETS) message.append(text);
    }

    private void seekStart(String text) {
        if (text.isBlank()) return;
        Matcher start = START.matcher(text);
        boolean found = start.find();
        boolean isNews = !skipping && (!found || start.start() > 0);
        skipping = !found;
        if (found) message.append(start.group());
        if (isNews)
            onMessage.accept(
                    text.substring(0, found ? start.start() : text.length()).getBytes(ISO_8859_1));
    }

    private void endHead(String emptyLine) {
        Head head = Head.read(message.substring(message.indexOf("\n") + 1));
        message.append(emptyLine);
        String stated =
                new Content(head.headers(), List.of()).token("Content-Length").orElse("");
        long length = Fields.seconds(stated).orElse(0);
        // A length beyond the limit may well be a lie, so it is not trusted to say where the next message begins.
        skipping = length > Received.MAX_BODY;
        bodyLeft = skipping ? 0 : length;
        if (bodyLeft == 0) deliver();
    }

    private void deliver() {
        byte[] whole = message.toString().getBytes(ISO_8859_1);
        message = new StringBuilder();
        onMessage.accept(whole);
    }
}
