package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The simulator's TS 27.007. Commands that start with +XSL, for the sidelink, are this project's own. */
final class AtPort {
    private static final Pattern ACCEPTED = Pattern.compile("AT|ATV1|AT\\+CUTCR|AT\\+(CMEE|QGPS)=.*|AT\\+XSL.*");
    private static final Pattern DEFINE = Pattern.compile("AT\\+CGDCONT=([0-9]+),\"([A-Z0-9]+)\",\"([^\"]*)\"");
    private static final Pattern LOGIN = Pattern.compile("AT\\+CGAUTH=[0-9]+,([0-2]),\"([^\"]*)\",\"([^\"]*)\"");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(\\p{XDigit}{2})");

    /** TS 27.007 9.2.2: the error for each ESM cause. */
    private static final Map<Integer, Integer> ERRORS = Map.of(27, 127, 29, 149, 33, 133);

    private final Baseband modem;
    private final Consumer<byte[]> out;
    private final StringBuilder pending = new StringBuilder();
    private boolean echo = true;
    private boolean reportsRegistration;
    private boolean reportsBearer;
    private boolean ipv6;
    private List<String> login = List.of("0", "", "");
    String context = "1";

    /** Sent before every final result. */
    String chatter = "";

    /** The answer to the next command that starts so is held back until another comes. */
    String stalls = "";

    private String heldBack = "";

    AtPort(Baseband modem, Consumer<byte[]> out) {
        this.modem = modem;
        this.out = out;
    }

    void take(byte[] octets) {
        for (byte octet : octets) {
            if (octet != '\r') {
                if (pending.length() < 4096) pending.append((char) (octet & 0xFF));
                continue;
            }
            String command = pending.toString().strip();
            pending.setLength(0);
            if (!heldBack.isEmpty()) say(heldBack);
            heldBack = "";
            if (echo) out.accept((command + "\r").getBytes(ISO_8859_1));
            if (!command.startsWith("AT+CPIN=")) modem.heard.add(command);
            String result = obey(command);
            if (!chatter.isEmpty()) say(chatter);
            if (!stalls.isEmpty() && command.startsWith(stalls)) {
                heldBack = result;
                stalls = "";
            } else {
                say(result);
            }
        }
    }

    void onRegistration() {
        if (reportsRegistration) say("+CEREG: " + registration());
    }

    void onBearerLost() {
        if (reportsBearer) say("+CGEV: NW PDN DEACT " + context);
    }

    void say(String line) {
        out.accept(("\r\n" + line + "\r\n").getBytes(ISO_8859_1));
    }

    private String obey(String command) {
        switch (command) {
            case "ATE0" -> echo = false;
            case "AT+CMEE?" -> say("+CMEE: 1");
            case "AT+CGMI" -> say("Talkaround");
            case "AT+CGMM" -> say("Simulator");
            case "AT+CGMR" -> say("1");
            case "AT+CFUN=1", "AT+CFUN=4" -> modem.setRadio(command.endsWith("1"));
            case "AT+CFUN=1,1" -> modem.restartOrdered = true;
            case "AT+CEREG=1", "AT+CEREG=2" -> reportsRegistration = true;
            case "AT+CGEREP=1" -> reportsBearer = true; // like some modems, it takes no other form
            case "AT+CEREG?" -> say("+CEREG: 2," + registration());
            case "AT+CGACT?" -> say("+CGACT: " + context + "," + (modem.bearer ? 1 : 0));
            case "AT+CGDCONT?" -> {
                if (!modem.storedApn.isEmpty())
                    say("+CGDCONT: " + context + ",\"" + (ipv6 ? "IPV6" : "IP") + "\",\"" + modem.storedApn + "\"");
            }
            case "AT+CESQ" -> say("+CESQ: 99,99,255,255," + (modem.isRegistered() ? "20,46" : "255,255"));
            case "AT+CPINR=\"SIM PIN\"" -> say("+CPINR: SIM PIN," + modem.pinTries + ",3");
            case "AT+CPIN?" -> {
                if (!modem.hasCard) return "+CME ERROR: 10";
                say("+CPIN: " + (modem.pinTries == 0 ? "SIM PUK" : modem.looksLocked() ? "SIM PIN" : "READY"));
            }
            default -> {
                return obeyWithArguments(command);
            }
        }
        return "OK";
    }

    private String obeyWithArguments(String command) {
        if (command.startsWith("AT+CPIN=")) {
            return modem.verify(command.substring(8).replace("\"", "")) ? "OK" : "+CME ERROR: 16";
        }
        if (command.startsWith("AT+CGACT=1,")) {
            context = command.substring(11);
            modem.rawIp = true;
            int cause =
                    modem.connect(ipv6, modem.storedApn, Integer.parseInt(login.get(0)), login.get(1), login.get(2));
            return cause == 0 ? "OK" : "+CME ERROR: " + ERRORS.getOrDefault(cause, 148);
        }
        if (command.equals("AT+CGCONTRDP=" + context)) {
            if (modem.bearer) say(parameters(modem.lease));
            return "OK";
        }
        Matcher defined = DEFINE.matcher(command);
        if (defined.matches()) {
            context = defined.group(1);
            ipv6 = defined.group(2).equals("IPV6");
            modem.storedApn = defined.group(3);
            return "OK";
        }
        Matcher given = LOGIN.matcher(command);
        if (given.matches()) {
            login = List.of(given.group(1), unescape(given.group(2)), unescape(given.group(3)));
            return "OK";
        }
        return ACCEPTED.matcher(command).matches() ? "OK" : "ERROR";
    }

    private String parameters(Lease lease) {
        String mask = lease.ipv6() ? ".255".repeat(8) + ".0".repeat(8) : ".255.0.0.0";
        return "+CGCONTRDP: " + context + ",5,\"" + modem.storedApn + "\",\"" + dotted(lease.address()) + mask + "\",\""
                + dotted(lease.gateway()) + "\",\"" + dotted(lease.nameServer()) + "\",\"\",\"\",\"\",0,0," + Lease.MTU;
    }

    private static String dotted(InetAddress address) {
        byte[] octets = address.getAddress();
        return IntStream.range(0, octets.length)
                .mapToObj(i -> Integer.toString(octets[i] & 0xFF))
                .collect(Collectors.joining("."));
    }

    /** V.250 5.4.2.2. */
    private static String unescape(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private String registration() {
        return modem.isRegistered() ? "1,\"0001\",\"01A2D001\",7" : modem.radioOn ? "2" : "0";
    }
}
