package io.talkaround.hal.qmi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.modem.Pin;
import io.talkaround.hal.modem.Registration;
import io.talkaround.hal.wire.Wire;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.OptionalInt;
import java.util.StringJoiner;

/** The services WDS (data), DMS (device), NAS (network) and UIM (card). */
public final class QmiModem implements Modem {
    private static final int WDS = 1;
    private static final int WDS_START_NETWORK = 0x20;
    private static final int WDS_PACKET_STATUS = 0x22;
    private static final int WDS_SET_IP_FAMILY = 0x4D;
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
    private static final int RESET = 4;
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
    public void connect() throws HalException, ModemRefusal {
        byte[] family = octets(settings.ipv6() ? 6 : 4);
        ask(WDS, WDS_SET_IP_FAMILY, Map.of(1, family));
        Map<Integer, byte[]> request = settings.apn().isEmpty()
                ? Map.of(0x19, family)
                : Map.of(0x14, settings.apn().getBytes(US_ASCII), 0x19, family);
        channel.ask(WDS, WDS_START_NETWORK, request, settings.connectTimeoutMs());
        onReport(ask(WDS, WDS_PACKET_STATUS, Map.of()));
    }

    @Override
    public boolean restart() throws HalException {
        if (!channel.hasClient(DMS)) return false;
        channel.tell(DMS, DMS_SET_MODE, Map.of(1, octets(RESET)));
        return true;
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

    private static byte[] octets(int... values) {
        byte[] octets = new byte[values.length];
        for (int i = 0; i < values.length; i++) octets[i] = (byte) values[i];
        return octets;
    }
}
