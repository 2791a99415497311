package io.talkaround.hal.qmi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Addressing;
import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.Credentials;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.modem.Pin;
import io.talkaround.hal.modem.Registration;
import io.talkaround.hal.wire.Wire;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;

/** The services WDS (data), WDA (its format), DMS (device), NAS (network) and UIM (card). */
public final class QmiModem implements Modem {
    private static final int WDS = 1;
    private static final int WDS_START_NETWORK = 0x20;
    private static final int WDS_PACKET_STATUS = 0x22;
    private static final int WDS_CURRENT_SETTINGS = 0x2D;
    private static final int WDS_SET_IP_FAMILY = 0x4D;
    private static final int WDA = 0x1A;
    private static final int WDA_SET_FORMAT = 0x20;
    private static final int WDA_GET_FORMAT = 0x21;
    private static final int DMS = 2;
    private static final int DMS_MANUFACTURER = 0x21;
    private static final int DMS_REVISION = 0x23;
    private static final int DMS_SET_MODE = 0x2E;
    private static final int NAS = 3;
    private static final int NAS_REGISTER_INDICATIONS = 0x03;
    private static final int NAS_SERVING_SYSTEM = 0x24;
    private static final int NAS_SIGNAL = 0x4F;
    private static final int UIM = 0x0B;
    private static final int UIM_VERIFY_PIN = 0x26;
    private static final int UIM_CARD_STATUS = 0x2F;

    private static final int ONLINE = 0;
    private static final int LOW_POWER = 1;
    private static final int OFFLINE = 3;
    private static final int RESET = 4;
    private static final int ETHERNET = 1;
    private static final int RAW_IP = 2;
    private static final int CONNECTED = 2;
    private static final int WRONG_PIN = 12;
    private static final int PIN_BLOCKED = 35;

    private final QmiChannel channel;
    private final ModemSettings settings;
    private final ModemState state;

    public QmiModem(Wire wire, ModemSettings settings, ModemState state) {
        this.settings = settings;
        this.state = state;
        channel = new QmiChannel(wire, state, this::onReport);
    }

    @Override
    public String greet() throws HalException, ModemRefusal {
        channel.greet(settings.timeoutMs(), DMS, UIM, NAS, WDS); // DMS first: it can restart a modem that has no more
        ask(NAS, NAS_REGISTER_INDICATIONS, Map.of(0x13, octets(1)));
        StringJoiner identity = new StringJoiner(" ");
        for (int id = DMS_MANUFACTURER; id <= DMS_REVISION; id++)
            identity.add(ask(DMS, id, Map.of()).text(1));
        return identity.toString();
    }

    @Override
    public void setRadio(boolean on) throws HalException, ModemRefusal {
        channel.ask(DMS, DMS_SET_MODE, Map.of(1, octets(on ? ONLINE : LOW_POWER)), settings.slowTimeoutMs());
    }

    @Override
    public Card card() throws HalException, ModemRefusal {
        return CardStatus.of(ask(UIM, UIM_CARD_STATUS, Map.of())).card();
    }

    @Override
    public OptionalInt pinTriesLeft() throws HalException, ModemRefusal {
        int tries = CardStatus.of(ask(UIM, UIM_CARD_STATUS, Map.of())).pinTries();
        return tries < 0 ? OptionalInt.empty() : OptionalInt.of(tries);
    }

    @Override
    public boolean enterPin(Pin pin) throws HalException, ModemRefusal {
        byte[] digits = pin.digits().getBytes(US_ASCII);
        byte[] pin1 = ByteBuffer.allocate(2 + digits.length)
                .put(octets(1, digits.length))
                .put(digits)
                .array();
        try {
            channel.ask(UIM, UIM_VERIFY_PIN, Map.of(1, octets(0, 0), 2, pin1), settings.slowTimeoutMs());
            return true;
        } catch (ModemRefusal refusal) {
            if (refusal.code() == WRONG_PIN || refusal.code() == PIN_BLOCKED) return false;
            throw refusal;
        }
    }

    @Override
    public void refresh() throws HalException, ModemRefusal {
        onReport(ask(WDS, WDS_PACKET_STATUS, Map.of()));
        onReport(ask(NAS, NAS_SERVING_SYSTEM, Map.of()));
        try {
            int rsrp = ask(NAS, NAS_SIGNAL, Map.of()).u16(0x14, 2);
            state.setRsrpDbm(rsrp < 0 ? null : Integer.valueOf((short) rsrp));
        } catch (ModemRefusal noCell) {
            state.setRsrpDbm(null);
        }
    }

    @Override
    public Optional<Boolean> agreeOnRawIp(boolean mayChange) throws HalException {
        try {
            if (!channel.hasClient(WDA)) channel.allocate(WDA, settings.timeoutMs());
            if (mayChange) askForFormat();
            int format = ask(WDA, WDA_GET_FORMAT, Map.of()).u8(0x11, 0);
            return format == RAW_IP || format == ETHERNET ? Optional.of(format == RAW_IP) : Optional.empty();
        } catch (ModemRefusal refusal) {
            // A modem from before that service has only 802.3.
            boolean isOld = mayChange && !channel.hasClient(WDA) && refusal.code() != ModemRefusal.NO_ANSWER;
            return isOld ? Optional.of(false) : Optional.empty();
        }
    }

    /** With no QoS header and no aggregation, which another program may have left on. */
    private void askForFormat() throws HalException {
        byte[] format = octets(settings.data().rawIp() ? RAW_IP : ETHERNET, 0, 0, 0);
        try {
            ask(WDA, WDA_SET_FORMAT, Map.of(0x10, octets(0), 0x11, format, 0x12, new byte[4], 0x13, new byte[4]));
        } catch (ModemRefusal hasOnlyOne) {
            state.countIgnored();
        }
    }

    @Override
    public void connect(long limitMs) throws HalException, ModemRefusal {
        byte[] family = octets(settings.ipv6() ? 6 : 4);
        ask(WDS, WDS_SET_IP_FAMILY, Map.of(1, family));
        Map<Integer, byte[]> request = new HashMap<>(Map.of(0x19, family));
        request.put(0x14, settings.apn().getBytes(US_ASCII));
        Credentials login = settings.data().credentials();
        if (login != null) {
            request.put(0x16, octets(login.protocol()));
            request.put(0x17, login.user().getBytes(US_ASCII));
            request.put(0x18, login.password().getBytes(US_ASCII));
        }
        request.values().removeIf(value -> value.length == 0);
        channel.ask(WDS, WDS_START_NETWORK, request, limitMs);
        onReport(ask(WDS, WDS_PACKET_STATUS, Map.of()));
    }

    @Override
    public Addressing addressing() throws HalException, ModemRefusal {
        // Bits 4, 8, 9 and 13 ask for the name servers, the address, the gateway and the MTU.
        QmiMessage reply = ask(WDS, WDS_CURRENT_SETTINGS, Map.of(0x10, octets(0x10, 0x23, 0, 0)));
        int mtu = reply.u16(0x29, 0);
        Addressing given = settings.ipv6()
                ? Addressing.of(
                        16,
                        reply.octets(0x25, 16),
                        reply.octets(0x26, 16),
                        reply.octets(0x27, 16),
                        reply.octets(0x28, 16),
                        mtu)
                : Addressing.of(4, ipv4(reply, 0x1E), ipv4(reply, 0x20), ipv4(reply, 0x15), ipv4(reply, 0x16), mtu);
        if (given == null) throw new ModemRefusal("The request for an address", ModemRefusal.UNSPECIFIED, 0);
        return given;
    }

    /** A modem takes a reset only when it is offline. */
    @Override
    public boolean restart() throws HalException {
        if (!channel.hasClient(DMS)) return false;
        boolean answers = true;
        try {
            ask(DMS, DMS_SET_MODE, Map.of(1, octets(OFFLINE)));
        } catch (ModemRefusal perhapsAlready) {
            answers = perhapsAlready.code() != ModemRefusal.NO_ANSWER;
        }
        try {
            ask(DMS, DMS_SET_MODE, Map.of(1, octets(RESET)));
            return true;
        } catch (ModemRefusal refusal) {
            return answers && refusal.code() == ModemRefusal.NO_ANSWER; // it went before it could answer
        } catch (HalException gone) {
            return true;
        }
    }

    @Override
    public void listen(long deadlineMs) throws HalException {
        if (channel.listen(deadlineMs) != null) state.countIgnored();
    }

    @Override
    public void close() {
        channel.close();
    }

    private QmiMessage ask(int service, int id, Map<Integer, byte[]> tlvs) throws HalException, ModemRefusal {
        return channel.ask(service, id, tlvs, settings.timeoutMs());
    }

    /** These two have the same ID and first TLV as a response and as an indication. */
    private void onReport(QmiMessage report) {
        int first = report.u8(1, 0);
        if (first >= 0 && report.service() == WDS && report.id() == WDS_PACKET_STATUS) {
            state.setBearer(first == CONNECTED);
            if (report.u8(1, 1) == 1) state.noteChange(); // its settings have changed
        } else if (first >= 0 && report.service() == NAS && report.id() == NAS_SERVING_SYSTEM) {
            boolean roaming = report.u8(0x10, 0) == 0;
            state.setRegistration(
                    switch (first) {
                        case 1 -> roaming ? Registration.ROAMING : Registration.HOME;
                        case 2 -> Registration.SEARCHING;
                        case 3 -> Registration.DENIED;
                        default -> Registration.NONE;
                    });
        } else {
            state.countIgnored();
        }
    }

    private static byte[] ipv4(QmiMessage reply, int type) {
        byte[] number = reply.octets(type, 4);
        return number.length == 0 ? number : octets(number[3], number[2], number[1], number[0]);
    }

    private static byte[] octets(int... values) {
        byte[] octets = new byte[values.length];
        for (int i = 0; i < values.length; i++) octets[i] = (byte) values[i];
        return octets;
    }
}
