package io.talkaround.hil.sim;

import io.talkaround.hil.sim.Coverage.Direction;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One registration of a radio, with the dialogs and ports that end with it. The server never learns that it is gone. */
final class Connection {
    final Station station;
    final String user;

    private final Coverage coverage;
    private final Signalling.Listener radio;
    private final Runnable onResponse;
    private final Map<Integer, Ports> ports = new HashMap<>();
    private int lastPort;
    private boolean closed;

    Connection(Coverage coverage, Signalling.Listener radio, Runnable onResponse) {
        this.coverage = coverage;
        this.radio = radio;
        this.onResponse = onResponse;
        station = coverage.station;
        user = station.profile.user().id().toString();
    }

    void close() {
        closed = true;
    }

    private void toServer(Runnable arrival) {
        coverage.carryMessage(Direction.UP, whileOpen(arrival));
    }

    private void toRadio(Runnable arrival) {
        coverage.carryMessage(Direction.DOWN, whileOpen(() -> station.input(whileOpen(arrival))));
    }

    private Runnable whileOpen(Runnable action) {
        return () -> {
            if (!closed) action.run();
        };
    }

    /** {@code server} is handed the means to answer. */
    void request(Consumer<Consumer<Reply>> server, Consumer<Reply> onReply) {
        toServer(() -> server.accept(reply -> toRadio(() -> {
            onResponse.run();
            onReply.accept(reply);
        })));
    }

    /** A MESSAGE from the server. */
    void tell(Content message) {
        toRadio(() -> radio.onMessage(message, reply -> {}));
    }

    Session call(Content invite, Session.Listener caller) {
        Dialog dialog = new Dialog();
        dialog.listener = caller;
        dialog.offer(invite, reply -> {
            dialog.ended = !reply.isSuccess();
            caller.onReply(reply);
        });
        return dialog;
    }

    Dialog newDialog() {
        return new Dialog();
    }

    /** Both ends of one session. What {@link Session} has is the radio's. */
    final class Dialog implements Session {
        private Session.Listener listener = Session.NOBODY;
        private Consumer<Reply> onResponded = reply -> {};
        private boolean established, offering, ended;

        Connection connection() {
            return Connection.this;
        }

        private void offer(Content content, Consumer<Reply> onReply) {
            boolean initial = !established;
            established = offering = true;
            request(answer -> coverage.server.onInvite(this, initial, content, answer), reply -> {
                offering = false;
                if (ended) return;
                if (reply.status() == Server.NO_SUCH_CALL.status()) onEnded("unknown to the server");
                else onReply.accept(reply);
            });
        }

        @Override
        public void respond(Reply reply) {
            if (ended || reply.status() < 200) return;
            ended = !reply.isSuccess();
            toServer(() -> onResponded.accept(reply));
        }

        @Override
        public void modify(Content content, Consumer<Reply> onReply) {
            if (!ended) offer(content, onReply);
        }

        @Override
        public void end() {
            if (!ended) toServer(() -> coverage.server.onBye(this));
            ended = true;
        }

        /** The server's INVITE. */
        void invite(Content invite, Consumer<Reply> onReply) {
            established = true;
            onResponded = onReply;
            toRadio(() -> listener = radio.onInvite(invite, this));
        }

        /** The server's re-INVITE. One that crosses the radio's is refused (RFC 3261 14.2). */
        void update(Content content, Consumer<Reply> onReply) {
            toRadio(() -> {
                Reply reply = ended ? Server.NO_SUCH_CALL : offering ? Server.CROSSED : listener.onModified(content);
                toServer(() -> onReply.accept(reply));
            });
        }

        /** The server's BYE or CANCEL. */
        void release() {
            toRadio(() -> onEnded("released"));
        }

        private void onEnded(String why) {
            if (ended) return;
            ended = true;
            listener.onEnded(why);
        }
    }

    MediaChannel openPorts(InetAddress address, MediaReceiver receiver) {
        lastPort = 1024 + (lastPort + 4) % 32_768;
        Ports opened = new Ports(new MediaAddress(address, lastPort, lastPort + 2), receiver);
        ports.put(lastPort, opened);
        ports.put(lastPort + 2, opened);
        return opened;
    }

    /** Speech or floor control from the server. */
    void send(InetSocketAddress to, byte[] packet) {
        coverage.carryDatagram(Direction.DOWN, () -> {
            Ports open = ports.get(to.getPort());
            if (open != null) open.deliver(to.getPort(), packet);
        });
    }

    private final class Ports implements MediaChannel {
        private final MediaAddress local;
        private final MediaReceiver receiver;
        private final List<Runnable> early = new ArrayList<>();
        private int serverPort;

        Ports(MediaAddress local, MediaReceiver receiver) {
            this.local = local;
            this.receiver = receiver;
        }

        void deliver(int port, byte[] packet) {
            if (closed) return;
            if (serverPort == 0) {
                early.add(() -> deliver(port, packet));
                return;
            }
            station.input(whileOpen(() -> {
                if (!ports.containsKey(port)) return;
                if (port == local.speechPort()) receiver.onSpeech(ByteBuffer.wrap(packet));
                else receiver.onFloorControl(ByteBuffer.wrap(packet));
                receiver.onDrained();
            }));
        }

        @Override
        public MediaAddress local() {
            return local;
        }

        @Override
        public void connect(InetSocketAddress speech, @Nullable InetSocketAddress floor) {
            serverPort = speech.getPort();
            early.forEach(coverage::soon);
            early.clear();
        }

        @Override
        public void sendSpeech(ByteBuffer packet, CallType type) {
            sendUp(Channel.SPEECH, packet);
        }

        @Override
        public void sendFloorControl(ByteBuffer message, CallType type) {
            sendUp(Channel.FLOOR_CONTROL, message);
        }

        private void sendUp(Channel channel, ByteBuffer bytes) {
            byte[] packet = new byte[bytes.remaining()];
            bytes.get(packet);
            station.onSentToServer(channel, packet);
            int port = serverPort;
            coverage.carryDatagram(Direction.UP, () -> coverage.server.onPacket(port, channel, packet));
        }

        @Override
        public void keepAlive() {
            // There is no NAT to keep open.
        }

        @Override
        public void close() {
            ports.remove(local.speechPort());
            ports.remove(local.floorPort());
        }
    }
}
