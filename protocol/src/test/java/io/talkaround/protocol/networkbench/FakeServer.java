package io.talkaround.protocol.networkbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The SIP agent and the media ports of radio A. They note what is sent, and fail on a breach of their contracts. */
public final class FakeServer implements Signalling, MediaChannel.Opener {
    private record Pending(Dialog dialog, Consumer<Reply> onReply) {}

    public final List<String> sent = new ArrayList<>();
    public final List<Ports> ports = new ArrayList<>();
    public Content lastRequest;
    public String lastRequestUri;
    public Content lastResponse;
    public byte[] lastFloorMessage;

    /** The mode of each packet's first frame, if it is bandwidth-efficient. */
    public final List<Integer> modes = new ArrayList<>();

    /** Changes each SDP before the radio gets it. */
    public UnaryOperator<String> sdp = text -> text;

    public final List<Integer> reportPorts = new ArrayList<>();
    public int lastSpeechOctets, lastSpeechSsrc;
    public final List<byte[]> speech = new ArrayList<>();
    public int datagrams;
    public int keepAlives;
    public int checks;
    public boolean quiet;
    public boolean hidesXml;
    public boolean lacksPorts;

    private final List<Pending> pending = new ArrayList<>();
    private final List<Dialog> dialogs = new ArrayList<>();
    private Signalling.Listener listener;
    private Consumer<Content> onNotify;
    private String publication = "";
    private boolean registered;

    private final class Dialog implements Session {
        Session.Listener owner;
        boolean confirmed;

        @Override
        public void respond(Reply reply) {
            if (!dialogs.contains(this)) return;
            sent.add(Integer.toString(reply.status()));
            confirmed = reply.isSuccess();
            lastResponse = reply.content();
            if (reply.status() >= 300) forget();
        }

        @Override
        public void modify(Content content, Consumer<Reply> onReply) {
            assertThat(confirmed && dialogs.contains(this))
                    .as("a re-INVITE needs a dialog")
                    .isTrue();
            assertThat(pending).as("one re-INVITE at a time").noneMatch(request -> request.dialog() == this);
            request("re-INVITE", content, this, onReply);
        }

        @Override
        public void end() {
            if (dialogs.contains(this)) sent.add(confirmed ? "BYE" : "CANCEL");
            forget();
        }

        void forget() {
            dialogs.remove(this);
            pending.removeIf(request -> request.dialog() == this);
        }
    }

    public final class Ports implements MediaChannel {
        public final MediaReceiver receiver;
        private boolean connected;
        private InetSocketAddress reports;

        Ports(MediaReceiver receiver) {
            this.receiver = receiver;
        }

        @Override
        public MediaAddress local() {
            return new MediaAddress(localAddress(), 6000, 6002);
        }

        @Override
        public void connect(InetSocketAddress speech, InetSocketAddress floor) {
            assertThat(speech.getAddress().isAnyLocalAddress()
                            || (floor != null && floor.getAddress().isAnyLocalAddress()))
                    .isFalse();
            connected = true;
        }

        @Override
        public void sendSpeech(ByteBuffer packet, CallType type) {
            if (!isNoted()) return;
            speech.add(Wire.octets(packet));
            lastSpeechOctets = packet.remaining();
            lastSpeechSsrc = packet.getInt(8);
            sent.add("RTP");
            modes.add((packet.getShort(12) >> 7) & 0x0F);
        }

        @Override
        public void connectReports(InetSocketAddress to) {
            reports = to;
        }

        @Override
        public void sendReport(ByteBuffer datagram, CallType type) {
            reportPorts.add(reports.getPort());
        }

        @Override
        public void sendFloorControl(ByteBuffer message, CallType type) {
            if (!isNoted()) return;
            lastFloorMessage = Wire.octets(message.duplicate());
            sent.add(ServerNotation.ofFloor(message));
        }

        private boolean isNoted() {
            if (!connected) throw new AssertionError("sent on ports that lead nowhere");
            datagrams++;
            return !quiet;
        }

        @Override
        public void keepAlive() {
            keepAlives++;
        }

        @Override
        public void close() {
            connected = false;
            assertThat(ports.remove(this)).isTrue();
        }
    }

    /** A response goes to the oldest request, anything else to the newest call. What cannot happen now is left out. */
    public void give(String input) {
        List<String> words = List.of(input.split(" ", -1));
        String first = words.get(0);
        Dialog dialog = dialogs.isEmpty() ? null : dialogs.get(dialogs.size() - 1);
        if (first.equals("registered")) {
            if (registered) return;
            registered = true;
            listener.onRegistered();
        } else if (!registered) {
            return;
        } else if (ServerNotation.isFloorMessage(first) || first.equals("RTP")) {
            Ports newest = ports.isEmpty() ? null : ports.get(ports.size() - 1);
            if (newest == null || !newest.connected) return;
            if (first.equals("RTP"))
                newest.receiver.onSpeech(Wire.datagram(ServerNotation.speech(
                        words.get(1),
                        words.size() > 2 ? Integer.parseInt(words.get(2).replace("cmr=", "")) : 15)));
            else newest.receiver.onFloorControl(Wire.datagram(ServerNotation.floor(input)));
        } else if (first.matches("[2-6]\\d\\d")) {
            if (!pending.isEmpty()) answer(pending.remove(0), Integer.parseInt(first), words);
        } else {
            signal(first, words, dialog);
        }
    }

    private void signal(String what, List<String> words, Dialog dialog) {
        switch (what) {
            case "lost" -> {
                registered = false;
                pending.clear();
                dialogs.clear();
                onNotify = null;
                listener.onLost("The server is lost.");
            }
            case "INVITE" -> {
                Dialog incoming = new Dialog();
                dialogs.add(incoming);
                incoming.owner = listener.onInvite(content(words), incoming);
            }
            case "MESSAGE" -> sent.add("" + listener.onMessage(content(words)).status());
            case "NOTIFY" -> {
                if (onNotify != null)
                    onNotify.accept(ServerNotation.presence(words.subList(1, words.size()), publication));
            }
            case "COMMAND" -> message(ServerNotation.command(words.subList(1, words.size())));
            case "180" -> {
                if (pending.stream().anyMatch(request -> request.dialog() == dialog)
                        && dialog != null
                        && !dialog.confirmed) dialog.owner.onRinging();
            }
            case "re-INVITE", "UPDATE" -> {
                if (dialog == null) return;
                Reply reply = dialog.owner.onModified(content(words).with("CSeq", "2 " + what.replace("re-", "")));
                lastResponse = reply.content();
                sent.add("" + reply.status());
            }
            case "ACK" -> dialog.owner.onLateAnswer(content(words));
            case "INFO" -> dialog.owner.onInfo(content(words));
            case "refresh" -> {
                if (dialog != null && dialog.confirmed) dialog.owner.onRefreshDue();
            }
            case "BYE" -> {
                if (dialog == null) return;
                dialog.forget();
                dialog.owner.onEnded("released");
            }
            default -> throw new AssertionError("no such input: " + what);
        }
    }

    public void message(Content content) {
        sent.add("" + listener.onMessage(content).status());
    }

    private Content content(List<String> words) {
        return ServerNotation.content(words, sdp);
    }

    private void answer(Pending request, int status, List<String> words) {
        Reply reply = status == 200
                ? new Reply(200, "OK", content(words).with("SIP-ETag", "t1").with("Expires", "3600"))
                : words.contains("bare")
                        ? new Reply(status, "No")
                        : new Reply(status, "No")
                                .withWarning(words.size() > 1 ? words.get(1) + " why" : "119 not allowed");
        Dialog dialog = request.dialog();
        if (dialog != null && status == 200) dialog.confirmed = true;
        if (dialog != null && !dialog.confirmed) dialog.forget();
        request.onReply().accept(reply);
    }

    private void request(String method, Content content, Dialog dialog, Consumer<Reply> onReply) {
        assertThat(registered).as("%s needs a registration", method).isTrue();
        lastRequest = content;
        Pattern.compile("p-id[^>]*>(\\w+)")
                .matcher(ServerNotation.bodies(content))
                .results()
                .forEach(found -> publication = found.group(1));
        sent.add(ServerNotation.ofRequest(method, content));
        pending.add(new Pending(dialog, onReply));
    }

    public int dialogs() {
        return dialogs.size();
    }

    @Override
    public void listen(Signalling.Listener given) {
        listener = given;
    }

    @Override
    public InetAddress localAddress() {
        return Setup.address("192.0.2.1");
    }

    @Override
    public boolean isBehindNat() {
        return false;
    }

    @Override
    public void send(String method, String requestUri, Content content, Consumer<Reply> onReply) {
        lastRequestUri = requestUri;
        request(method, content, null, onReply);
    }

    @Override
    public void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> notified) {
        onNotify = notified;
        request("SUBSCRIBE", content, null, onReply);
    }

    @Override
    public Session invite(String requestUri, Content content, Session.Listener owner) {
        Dialog dialog = new Dialog();
        dialog.owner = owner;
        dialogs.add(dialog);
        request("INVITE", content, dialog, owner::onReply);
        return dialog;
    }

    @Override
    public boolean hidesXml() {
        return hidesXml;
    }

    @Override
    public void check() {
        checks++;
    }

    @Override
    public MediaChannel open(InetAddress local, MediaReceiver receiver) throws IOException {
        if (lacksPorts) throw new IOException("No port is free.");
        Ports opened = new Ports(receiver);
        ports.add(opened);
        return opened;
    }
}
