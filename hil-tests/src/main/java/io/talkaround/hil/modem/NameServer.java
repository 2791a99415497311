package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.ByteBuffer;

/** The simulated operator's DNS (RFC 1035 4.1). It knows one name, in the family by which it is asked. */
final class NameServer implements Runnable {
    static final String NAME = "mcptt.example.org";

    private static final byte[] LABELS = "\5mcptt\7example\3org\0".getBytes(US_ASCII);
    private static final int HEADER = 12;

    private final DatagramSocket socket;
    private final byte[] address;
    private final int type;

    NameServer(Lease lease) throws IOException {
        socket = new DatagramSocket(53, lease.nameServer());
        address = lease.server().getAddress();
        type = lease.ipv6() ? 28 : 1;
    }

    @Override
    public void run() {
        while (true) {
            DatagramPacket packet = new DatagramPacket(new byte[1024], 512);
            try {
                socket.receive(packet);
                packet.setLength(answer(ByteBuffer.wrap(packet.getData())));
                socket.send(packet);
            } catch (IOException askerGone) {
                // It asks again.
            }
        }
    }

    /** Turns the question into its answer, and returns the length. */
    private int answer(ByteBuffer message) {
        int end = HEADER;
        while (message.get(end++) != 0) {
            // to the end of the name
        }
        boolean known = message.slice(HEADER, end - HEADER).equals(ByteBuffer.wrap(LABELS));
        boolean has = known && message.getChar(end) == type;
        message.putShort(2, (short) (known ? 0x8180 : 0x8183)).putShort(6, (short) (has ? 1 : 0));
        message.putInt(8, 0).position(end + 4);
        if (has) {
            message.putShort((short) 0xC00C).putShort((short) type).putShort((short) 1);
            message.putInt(3600).putShort((short) address.length).put(address);
        }
        return message.position();
    }
}
