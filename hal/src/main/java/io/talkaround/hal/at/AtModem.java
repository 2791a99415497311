package io.talkaround.hal.at;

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
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.Wire;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** TS 27.007. */
public final class AtModem implements Modem {
    private static final Pattern BEARER_EVENT = Pattern.compile("(?:NW|ME) PDN DEACT ([0-9]{1,3})");
    private static final int MAX_RSRP = 97;
    private static final int RSRP_OFFSET_DB = -141;

    private final Wire wire;
    private final AtChannel channel;
    private final ModemSettings settings;
    private final ModemState state;

    public AtModem(Wire wire, ModemSettings settings, ModemState state) {
        this.wire = wire;
        this.settings = settings;
        this.state = state;
        channel = new AtChannel(wire, settings.timeoutMs(), this::onLine);
    }

    @Override
    public String greet() throws HalException, ModemRefusal {
        channel.greet();
        StringJoiner identity = new StringJoiner(" ");
        for (String command : List.of("AT+CGMI", "AT+CGMM", "AT+CGMR")) {
            channel.ask(command).stream().findFirst().ifPresent(line -> identity.add(line.text(0)));
        }
        return identity.toString();
    }

    /** One of the board's own commands. */
    public void run(String command) throws HalException, ModemRefusal {
        channel.ask(command, settings.slowTimeoutMs());
    }

    /** The same, as the radio is switched off and cannot wait. */
    public void runBlind(String command) throws HalException {
        channel.tell(command);
    }

    @Override
    public void setRadio(boolean on) throws HalException, ModemRefusal {
        if (on) replaceOtherContext();
        channel.ask(on ? "AT+CFUN=1" : "AT+CFUN=4", settings.slowTimeoutMs());
        if (!on) return;
        tryEach("AT+CEREG=2", "AT+CEREG=1");
        tryEach("AT+CGEREP=2,1", "AT+CGEREP=1,0", "AT+CGEREP=1");
    }

    @Override
    public Card card() throws HalException, ModemRefusal {
        try {
            for (AtLine line : channel.ask("AT+CPIN?", settings.slowTimeoutMs())) {
                if (line.name().isEmpty()) continue;
                return switch (line.text(0)) {
                    case "READY", "SIM PIN2", "SIM PUK2" -> Card.READY; // 8.3: the second PIN blocks nothing
                    case "SIM PIN" -> Card.NEEDS_PIN;
                    case "SIM PUK" -> Card.BLOCKED;
                    case "NOT READY" -> Card.STARTING;
                    case "NOT INSERTED" -> Card.ABSENT;
                    default -> Card.FAULTY;
                };
            }
            return Card.STARTING;
        } catch (ModemRefusal refusal) {
            return switch (refusal.code()) { // 9.2.1
                case 10 -> Card.ABSENT;
                case 11 -> Card.NEEDS_PIN;
                case 12 -> Card.BLOCKED;
                case 14 -> Card.STARTING;
                case ModemRefusal.NO_ANSWER -> throw refusal;
                default -> Card.FAULTY;
            };
        }
    }

    @Override
    public OptionalInt pinTriesLeft() throws HalException {
        try {
            return channel.ask(settings.pinTries()).stream()
                    .filter(line -> !line.name().isEmpty())
                    .filter(line ->
                            !line.name().equals("+CPINR") || line.text(0).equals("SIM PIN"))
                    .flatMapToInt(
                            line -> IntStream.range(0, line.fields().size()).map(line::number))
                    .filter(number -> number != AtLine.NO_NUMBER)
                    .findFirst();
        } catch (ModemRefusal optionalCommand) {
            return OptionalInt.empty();
        }
    }

    @Override
    public boolean enterPin(Pin pin) throws HalException, ModemRefusal {
        try {
            channel.ask("AT+CPIN=\"" + pin.digits() + "\"", settings.slowTimeoutMs());
            return true;
        } catch (ModemRefusal refusal) {
            if (refusal.code() == AtChannel.WRONG_PASSWORD || refusal.code() == ModemRefusal.UNSPECIFIED) return false;
            throw refusal;
        }
    }

    @Override
    public void refresh() throws HalException, ModemRefusal {
        // The bearer first: one that lapsed out of coverage must not count for a moment on the return.
        if (channel.ask("AT+CGACT?").stream().noneMatch(this::isOurContext)) state.setBearer(false);
        channel.ask("AT+CEREG?");
        if (!tryEach("AT+CESQ")) state.setRsrpDbm(null);
    }

    @Override
    public Optional<Boolean> agreeOnRawIp(boolean mayChange) {
        return Optional.empty();
    }

    @Override
    public void connect(long limitMs) throws HalException, ModemRefusal {
        defineContext();
        channel.ask("AT+CGACT=1," + settings.context(), limitMs);
        channel.ask("AT+CGACT?");
    }

    @Override
    public Addressing addressing() throws HalException, ModemRefusal {
        for (AtLine line : channel.ask("AT+CGCONTRDP=" + settings.context())) {
            Addressing given = ContextParameters.read(line, settings.ipv6());
            if (given != null && line.number(0) == settings.context()) return given;
        }
        throw new ModemRefusal("The request for an address", ModemRefusal.UNSPECIFIED, 0);
    }

    @Override
    public boolean restart() throws HalException {
        channel.tell("AT+CFUN=1,1");
        return true;
    }

    @Override
    public void listen(long deadlineMs) throws HalException {
        channel.listen(deadlineMs);
    }

    /** Takes what has already come, for a port that is not the one being waited on. */
    public void drain() throws HalException {
        int lines = 0;
        while (lines < 100 && channel.listen(Pulse.nowMs())) lines++;
    }

    @Override
    public void close() {
        wire.close();
    }

    /** LTE raises a bearer as it attaches, with what the modem has stored. It takes a detach to change that one. */
    private void replaceOtherContext() throws HalException {
        if (settings.apn().isEmpty()) return;
        try {
            boolean isOther = channel.ask("AT+CGDCONT?").stream()
                    .filter(line -> line.number(0) == settings.context())
                    .anyMatch(line -> !line.text(2).equalsIgnoreCase(settings.apn())
                            || !List.of(pdpType(), "IPV4V6").contains(line.text(1)));
            if (isOther) channel.ask("AT+CFUN=4", settings.slowTimeoutMs());
            if (isOther) defineContext();
            else authenticate();
        } catch (ModemRefusal notYet) {
            state.countIgnored(); // connecting tries again, and tells
        }
    }

    private void defineContext() throws HalException, ModemRefusal {
        channel.ask("AT+CGDCONT=" + settings.context() + "," + quoted(pdpType()) + "," + quoted(settings.apn()));
        authenticate();
    }

    /** 10.1.31, or else Quectel's command, since not all of its firmware has that one. */
    private void authenticate() throws HalException, ModemRefusal {
        Credentials login = settings.data().credentials();
        if (login == null) return;
        String secrets = quoted(login.user()) + "," + quoted(login.password());
        try {
            channel.ask("AT+CGAUTH=" + settings.context() + "," + login.protocol() + "," + secrets);
        } catch (ModemRefusal refusal) {
            if (!tryEach("AT+QICSGP=" + settings.context() + "," + (settings.ipv6() ? 2 : 1) + ","
                    + quoted(settings.apn()) + "," + secrets + "," + login.protocol())) throw refusal;
        }
    }

    private String pdpType() {
        return settings.ipv6() ? "IPV6" : "IP";
    }

    /** V.250 5.4.2.2. */
    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\5C").replace("\"", "\\22") + '"';
    }

    /** Stops at the first that the modem takes. With none, the periodic check has to do. */
    private boolean tryEach(String... commands) throws HalException {
        for (String command : commands) {
            try {
                channel.ask(command);
                return true;
            } catch (ModemRefusal unsupported) {
                state.countIgnored();
            }
        }
        return false;
    }

    private void onLine(AtLine line) {
        switch (line.name()) {
            // 10.1.22: the reply has <n> in front of <stat>; the unsolicited result has a four-digit <tac> second.
            case "+CEREG" ->
                onRegistration(line.number(line.number(1) >= 0 && line.text(1).length() <= 2 ? 1 : 0));
            case "+CGACT" -> {
                if (isOurContext(line)) state.setBearer(line.number(1) == 1);
            }
            case "+CGEV" -> onPacketEvent(line.text(0));
            case "+CESQ" -> {
                int step = line.number(5);
                state.setRsrpDbm(step >= 0 && step <= MAX_RSRP ? Integer.valueOf(step + RSRP_OFFSET_DB) : null);
            }
            default -> {}
        }
    }

    private boolean isOurContext(AtLine line) {
        return line.name().equals("+CGACT") && line.number(0) == settings.context();
    }

    private void onRegistration(int stat) {
        if (stat == AtLine.NO_NUMBER) {
            state.countIgnored();
            return;
        }
        state.setRegistration(
                switch (stat) {
                    case 1 -> Registration.HOME;
                    case 2 -> Registration.SEARCHING;
                    case 3 -> Registration.DENIED;
                    case 5 -> Registration.ROAMING;
                    default -> Registration.NONE;
                });
    }

    /** 10.1.19. */
    private void onPacketEvent(String event) {
        Matcher ended = BEARER_EVENT.matcher(event);
        if (event.endsWith(" DETACH") || (ended.matches() && Integer.parseInt(ended.group(1)) == settings.context())) {
            state.setBearer(false);
        } else {
            state.noteChange();
        }
    }
}
