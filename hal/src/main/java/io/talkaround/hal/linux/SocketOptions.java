package io.talkaround.hal.linux;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/** What Java has no socket option for. It does not tell a socket's descriptor either, so that is found by its address. */
public final class SocketOptions {
    private static final int AF_INET = 2, AF_INET6 = 10;
    private static final int IPPROTO_IP = 0, IP_TTL = 2, IPPROTO_IPV6 = 41, IPV6_UNICAST_HOPS = 16;
    private static final int SOL_SOCKET = 1, SO_ATTACH_FILTER = 26;

    // Classic BPF. A UDP socket's filter sees the packet from its UDP header, and the IP header at a special offset.
    private static final int LOAD_WORD = 0x20, LOAD_HALF_WORD = 0x28, JUMP_IF_EQUAL = 0x15, RETURN = 0x06;
    private static final int IP_HEADER = -0x100000, INSTRUCTION_OCTETS = 8;

    private SocketOptions() {}

    /** The time to live of that socket's unicast packets. */
    public static void setHopLimit(InetSocketAddress bound, int hops) {
        boolean v4 = bound.getAddress().getAddress().length == 4;
        forEach(
                bound::equals,
                socket -> Sockets.setsockopt(
                        socket, v4 ? IPPROTO_IP : IPPROTO_IPV6, v4 ? IP_TTL : IPV6_UNICAST_HOPS, new int[] {hops}, 4));
    }

    /** Has the kernel drop what those sockets would get from that sender. If it will not, they get it as before. */
    public static void ignoreSender(Set<InetSocketAddress> bound, InetSocketAddress sender) {
        ByteBuffer address = ByteBuffer.wrap(sender.getAddress().getAddress());
        int comparisons = 1 + address.limit() / 4, sourceAt = IP_HEADER + (address.limit() == 4 ? 12 : 8);
        try (Memory code = new Memory((2L * comparisons + 2) * INSTRUCTION_OCTETS);
                Memory program = new Memory(2L * Native.POINTER_SIZE)) {
            ByteBuffer out = code.getByteBuffer(0, code.size());
            for (int i = 0; i < comparisons; i++) {
                put(out, i == 0 ? LOAD_HALF_WORD : LOAD_WORD, 0, i == 0 ? 0 : sourceAt + address.position());
                put(out, JUMP_IF_EQUAL, 2 * (comparisons - i) - 1, i == 0 ? sender.getPort() : address.getInt());
            }
            put(out, RETURN, 0, 0);
            put(out, RETURN, 0, Integer.MAX_VALUE);
            program.setShort(0, (short) (2 * comparisons + 2));
            program.setPointer(Native.POINTER_SIZE, code);
            int[] words = program.getIntArray(0, (int) program.size() / 4);
            forEach(
                    bound::contains,
                    socket -> Sockets.setsockopt(socket, SOL_SOCKET, SO_ATTACH_FILTER, words, 4 * words.length));
        }
    }

    private static void put(ByteBuffer code, int operation, int skipIfNot, int operand) {
        code.putShort((short) operation).put((byte) 0).put((byte) skipIfNot).putInt(operand);
    }

    private static void forEach(Predicate<InetSocketAddress> isBoundThere, IntConsumer action) {
        for (String name : Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0])) {
            int socket = Integer.parseInt(name);
            byte[] found = new byte[128];
            if (Sockets.getsockname(socket, found, new int[] {found.length}) != 0) continue;
            int family = ByteBuffer.wrap(found).order(ByteOrder.nativeOrder()).getShort();
            if (family != AF_INET && family != AF_INET6) continue;
            try {
                InetAddress address = InetAddress.getByAddress(
                        family == AF_INET ? Arrays.copyOfRange(found, 4, 8) : Arrays.copyOfRange(found, 8, 24));
                if (isBoundThere.test(
                        new InetSocketAddress(address, ByteBuffer.wrap(found).getChar(2)))) action.accept(socket);
            } catch (UnknownHostException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
    }
}
