package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The simulator's QMI. TLVs are written as hexadecimal text, to be laid beside a trace. */
final class QmiPort {
    private static final HexFormat HEX = HexFormat.of();
    private static final int CTL = 0;
    private static final int WDS = 1;
    private static final int NAS = 3;
    private static final int MAX_CLIENTS = 8;

    private final Baseband modem;
    private final Consumer<byte[]> out;
    private final ByteBuffer pending = ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN);

    /** The service of each client. */
    private final Map<Integer, Integer> clients = new TreeMap<>();

    QmiPort(Baseband modem, Consumer<byte[]> out) {
        this.modem = modem;
        this.out = out;
    }

    int clients() {
        return clients.size();
    }

    void take(byte[] octets) {
        pending.put(octets);
        while (pending.position() >= 3 && (pending.get(0) != 1 || pending.position() > pending.getChar(1))) {
            byte[] frame = new byte[pending.get(0) == 1 ? 1 + pending.getChar(1) : 1];
            pending.flip().get(frame).compact();
            try {
                answer(ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN));
            } catch (BufferUnderflowException | IndexOutOfBoundsException malformed) {
                modem.heard.add("QMI malformed");
            }
        }
    }

    void onRegistration() {
        indicate(NAS, 0x24, servingSystem());
    }

    void onBearerLost() {
        indicate(WDS, 0x22, tlv(1, "0100"));
    }

    void onBoot() {
        send(CTL, 0, 2, 0, 0x27, "");
    }

    private void answer(ByteBuffer request) {
        request.getInt(); // marker, length and sender
        int service = request.get() & 0xFF;
        int client = request.get() & 0xFF;
        request.get();
        int transaction = service == CTL ? request.get() & 0xFF : request.getChar();
        int id = request.getChar();
        request.getChar();
        Map<Integer, byte[]> tlvs = new HashMap<>();
        while (request.hasRemaining()) {
            int type = request.get() & 0xFF;
            byte[] value = new byte[request.getChar()];
            request.get(value);
            tlvs.put(type, value);
        }
        modem.heard.add(String.format("QMI %02X %02X", service, id));
        String reply = service != CTL && clients.getOrDefault(client, -1) != service
                ? error(7)
                : obey(service << 16 | id, tlvs);
        send(service, client, service == CTL ? 1 : 2, transaction, id, reply);
    }

    private String obey(int serviceAndId, Map<Integer, byte[]> tlvs) {
        byte[] first = tlvs.getOrDefault(1, new byte[0]);
        byte[] second = tlvs.getOrDefault(2, new byte[0]);
        String ok = error(0);
        return switch (serviceAndId) {
            case 0x00_0021 ->
                ok
                        + tlv(
                                1,
                                "06" + "0001000500" + "0101000c00" + "0201000700" + "0301001900" + "0b01001600"
                                        + "1a01001000");
            case 0x00_0022 -> allocate(first[0] & 0xFF);
            case 0x00_0023 -> {
                release(first[1] & 0xFF);
                yield ok + tlv(1, HEX.formatHex(first));
            }
            case 0x00_0027 -> {
                List.copyOf(clients.keySet()).forEach(this::release);
                yield ok;
            }
            case 0x01_0020 -> {
                int cause = modem.connect(
                        number(tlvs, 0x19) == 6,
                        string(tlvs, 0x14),
                        number(tlvs, 0x16),
                        string(tlvs, 0x17),
                        string(tlvs, 0x18));
                yield cause == 0
                        ? ok + tlv(1, "01000000")
                        : error(14) + tlv(0x10, "0100") + tlv(0x11, "0600" + u16(cause));
            }
            case 0x01_002D -> modem.bearer ? ok + settings(tlvs.getOrDefault(0x10, new byte[4])) : error(15);
            case 0x01_0022 -> ok + tlv(1, modem.bearer ? "02" : "01");
            case 0x01_004D, 0x03_0003 -> ok;
            case 0x02_0021 -> ok + text("Talkaround");
            case 0x02_0022 -> ok + text("Simulator");
            case 0x02_0023 -> ok + text("1");
            case 0x02_002D -> ok + tlv(1, modem.radioOn ? "00" : "01");
            case 0x02_002E -> {
                // The only way to a reset is from offline, and it is the only way from there.
                if (modem.offline ? first[0] < 3 : first[0] == 4) yield error(60);
                modem.restartOrdered = first[0] == 4;
                modem.offline = first[0] >= 3;
                modem.setRadio(first[0] == 0);
                yield ok;
            }
            case 0x03_0024 -> ok + servingSystem();
            case 0x03_004F ->
                modem.isRegistered() ? ok + tlv(0x14, "bff6" + u16(Baseband.RSRP_DBM) + "7c00") : error(74);
            case 0x0B_0026 ->
                modem.verify(new String(second, 2, second[1], US_ASCII))
                        ? ok
                        : error(12) + tlv(0x10, u8(modem.pinTries) + "0a");
            case 0x0B_002F -> ok + tlv(0x10, "0000ffffffffffff" + "01" + card());
            case 0x1A_0020, 0x1A_0021 -> {
                if (tlvs.containsKey(0x11) && !modem.bearer) modem.rawIp = number(tlvs, 0x11) == 2;
                yield ok + tlv(0x10, "00") + tlv(0x11, modem.rawIp ? "02000000" : "01000000");
            }
            default -> error(71);
        };
    }

    /** Only those that the mask asks for. */
    private String settings(byte[] mask) {
        Lease lease = modem.lease;
        boolean six = lease.ipv6();
        String prefix = six ? "40" : "";
        return ((mask[0] & 0x10) == 0 ? "" : tlv(six ? 0x27 : 0x15, address(lease.nameServer())))
                + ((mask[1] & 0x01) == 0 ? "" : tlv(six ? 0x25 : 0x1E, address(lease.address()) + prefix))
                + ((mask[1] & 0x02) == 0 ? "" : tlv(six ? 0x26 : 0x20, address(lease.gateway()) + prefix))
                + ((mask[1] & 0x20) == 0 ? "" : tlv(0x29, u16(Lease.MTU) + "0000"));
    }

    private static String address(InetAddress address) {
        byte[] octets = address.getAddress();
        return octets.length == 4
                ? HEX.toHexDigits(Integer.reverseBytes(ByteBuffer.wrap(octets).getInt()))
                : HEX.formatHex(octets);
    }

    private static int number(Map<Integer, byte[]> tlvs, int type) {
        return tlvs.getOrDefault(type, new byte[1])[0];
    }

    private static String string(Map<Integer, byte[]> tlvs, int type) {
        return new String(tlvs.getOrDefault(type, new byte[0]), US_ASCII);
    }

    private String allocate(int service) {
        if (clients.size() + modem.leakedClients >= MAX_CLIENTS) return error(5);
        int client = 1;
        while (clients.containsKey(client)) client++;
        clients.put(client, service);
        return error(0) + tlv(1, u8(service) + u8(client));
    }

    private void release(int client) {
        if (Objects.equals(clients.remove(client), WDS)) modem.bearer = false;
    }

    private String card() {
        if (!modem.hasCard) return "020000000300"; // error: no ATR received
        String state = modem.pinTries == 0 ? "03" : modem.looksLocked() ? "02" : "07";
        String pin1 = (modem.pin.isEmpty() ? "03" : modem.unlocked ? "02" : "01") + u8(modem.pinTries) + "0a";
        return "010000000001" + "02" + state + "020b0000" + "07a0000000871002" + "00" + pin1 + "01030a";
    }

    private String servingSystem() {
        return modem.isRegistered() ? tlv(1, "010201020108") + tlv(0x10, "01") : tlv(1, "020202000100");
    }

    private void indicate(int service, int id, String tlvs) {
        clients.forEach((client, its) -> {
            if (its == service) send(service, client, 4, 0, id, tlvs);
        });
    }

    private void send(int service, int client, int flags, int transaction, int id, String tlvs) {
        String rest = "80" + u8(service) + u8(client) + u8(flags)
                + (service == CTL ? u8(transaction) : u16(transaction)) + u16(id) + u16(tlvs.length() / 2) + tlvs;
        out.accept(HEX.parseHex("01" + u16(2 + rest.length() / 2) + rest));
    }

    private static String error(int code) {
        return tlv(2, u16(code == 0 ? 0 : 1) + u16(code));
    }

    private static String text(String text) {
        return tlv(1, HEX.formatHex(text.getBytes(US_ASCII)));
    }

    private static String tlv(int type, String value) {
        return u8(type) + u16(value.length() / 2) + value;
    }

    private static String u8(int value) {
        return HEX.toHexDigits((byte) value);
    }

    private static String u16(int value) {
        return u8(value) + u8(value >> 8);
    }
}
