package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.talkaround.hil.process.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A modem with the ports {@code at}, {@code qmi} and {@code nmea} in a folder. It starts in coverage, with no PIN and no fix. */
public final class ModemSimulator implements AutoCloseable {
    /** The least that mends a bearer, in rising order. */
    public enum Cure {
        RADIO_CYCLE,
        RESTART,
        POWER_CYCLE,
        ANOTHER_APN
    }

    private static final List<String> PORTS = List.of("at", "qmi", "nmea");
    private static final int AT = 0;
    private static final int QMI = 1;
    private static final int NMEA = 2;
    private static final long SENTENCE_EVERY_NS = 250_000_000;
    private static final int MAX_HEARD = 10_000;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HHmmss.SS").withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("ddMMyy").withZone(ZoneOffset.UTC);

    private final Path folder;
    private final Baseband modem = new Baseband();
    private final List<String> order = new ArrayList<>(PORTS);
    private List<Terminal> terminals = List.of();
    private AtPort at = new AtPort(modem, octets -> write(AT, octets));
    private QmiPort qmi = new QmiPort(modem, octets -> write(QMI, octets));
    private boolean wasRegistered = true;
    private boolean closed;
    private String place = "V,,,,";
    private Duration clockError = Duration.ZERO;
    private long sentenceAtNs = System.nanoTime();

    public ModemSimulator(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder).toAbsolutePath();
        plugIn();
        Thread thread = new Thread(this::serve, "modem simulator");
        thread.setDaemon(true);
        thread.start();
    }

    public Path port(String name) {
        return folder.resolve(name);
    }

    /** A board file for this modem, with quick recovery. It ends inside {@code [modem]}, so keys can be appended. */
    public String boardFile(boolean overQmi) {
        return "format = 1\n[gnss]\nport = '" + port("nmea") + "'\n[modem]\nat = '" + port("at") + "'\n"
                + (overQmi ? "qmi = '" + port("qmi") + "'\n" : "")
                + "power-cycle = ['touch', '" + port("power-cycle") + "']\nretry = '100ms'\n";
    }

    /** The bearer outlasts it, as it does a short gap in a real network. */
    public synchronized void loseCoverage() {
        modem.inCoverage = false;
        reportRegistration();
    }

    public synchronized void restoreCoverage() {
        modem.inCoverage = true;
        reportRegistration();
    }

    /** The network ends the bearer, and the modem stays registered. */
    public synchronized void dropBearer() {
        modem.bearer = false;
        at.onBearerLost();
        qmi.onBearerLost();
    }

    /** The same, and no new one can be had before the cure. */
    public synchronized void dropBearerUntil(Cure cure) {
        modem.bearerCure = cure;
        dropBearer();
    }

    /** From now on, a bearer needs this APN and login. {@code auth} is "pap" or "chap". */
    public synchronized void demandLogin(String apn, String auth, String user, String password) {
        modem.login = List.of(apn, auth, user, password);
    }

    /** The modem has raised a bearer by itself as it attached, with an APN that it had stored. */
    public synchronized void attachWith(int context, String apn) {
        at.context = Integer.toString(context);
        modem.storedApn = apn;
        modem.bearer = true;
    }

    /** Null while no packet can cross the air. */
    synchronized @Nullable Lease leaseInUse() {
        return modem.bearer && modem.isRegistered() && !terminals.isEmpty() ? modem.lease : null;
    }

    synchronized boolean sendsRawIp() {
        return modem.rawIp;
    }

    public synchronized void unplug() {
        terminals.forEach(Terminal::close);
        terminals = List.of();
    }

    /** Freshly booted, with its ports under other numbers. */
    public synchronized void plugIn() throws IOException {
        Map<String, Terminal> fresh = new HashMap<>();
        unplug();
        Collections.rotate(order, 1); // the kernel hands out the lowest numbers again, so each port gets another's
        for (String name : order) fresh.put(name, new Terminal(port(name)));
        terminals = PORTS.stream().map(name -> requireNonNull(fresh.get(name))).toList();
        boot(Cure.POWER_CYCLE);
    }

    /** A restart in which the ports stay. */
    public synchronized void restart() {
        boot(Cure.RESTART);
        at.say("RDY");
        qmi.onBoot();
    }

    /** It hears nothing more until its power is cycled. */
    public synchronized void hang() {
        modem.hung = true;
    }

    public synchronized void lockCard(String pin, int triesLeft) {
        modem.pin = pin;
        modem.pinTries = triesLeft;
        modem.unlocked = false;
        reportRegistration();
    }

    /** The next time it is asked, the card seems to want a PIN. */
    public synchronized void unsettleCard() {
        modem.unsettledLooks = 1;
    }

    public synchronized void setCardPresent(boolean present) {
        modem.hasCard = present;
        reportRegistration();
    }

    /** Takes every QMI client ID in a way that only a restart undoes. */
    public synchronized void leakClients() {
        modem.leakedClients = Byte.MAX_VALUE;
    }

    /** Sends this line between every AT command and its final result. */
    public synchronized void chatter(String line) {
        at.chatter = line;
    }

    /** Answers the next AT command that starts so only after its sender has given up. */
    public synchronized void answerLate(String command) {
        at.stalls = command;
    }

    public synchronized void setFix(double latitude, double longitude) {
        place = "A," + angle(latitude, 2) + (latitude < 0 ? ",S," : ",N,") + angle(longitude, 3)
                + (longitude < 0 ? ",W" : ",E");
    }

    public synchronized void loseFix() {
        place = "V,,,,";
    }

    /** The receiver tells this time from now on, with or without a fix. */
    public synchronized void setGnssTime(Instant now) {
        clockError = Duration.between(Instant.now(), now);
    }

    /** AT commands as they came, "QMI service message" in hexadecimal, and "PIN" for each try of a PIN. */
    public synchronized List<String> heard() {
        return List.copyOf(modem.heard);
    }

    public synchronized int qmiClients() {
        return qmi.clients();
    }

    @Override
    public synchronized void close() {
        closed = true;
        unplug();
    }

    private void serve() {
        try {
            for (List<Terminal> open = step(); open != null; open = step()) Terminal.await(open, 50);
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }

    private synchronized @Nullable List<Terminal> step() throws IOException {
        if (closed) return null;
        if (terminals.isEmpty()) return terminals;
        if (Files.deleteIfExists(port("power-cycle"))) plugIn();
        List<byte[]> input = terminals.stream().map(Terminal::read).toList();
        if (modem.hung) return terminals;
        at.take(input.get(AT));
        qmi.take(input.get(QMI));
        if (modem.restartOrdered) restart();
        reportRegistration();
        if (System.nanoTime() - sentenceAtNs >= 0) sendSentence();
        if (modem.heard.size() > MAX_HEARD)
            modem.heard.subList(0, MAX_HEARD / 2).clear();
        return terminals;
    }

    private void boot(Cure how) {
        modem.boot(how);
        at = new AtPort(modem, octets -> write(AT, octets));
        qmi = new QmiPort(modem, octets -> write(QMI, octets));
    }

    private void reportRegistration() {
        if (wasRegistered == modem.isRegistered()) return;
        wasRegistered = !wasRegistered;
        at.onRegistration();
        qmi.onRegistration();
    }

    private void sendSentence() {
        sentenceAtNs = System.nanoTime() + SENTENCE_EVERY_NS;
        Instant now = Instant.now().plus(clockError);
        String body = "GNRMC," + TIME.format(now) + "," + place + ",0.0,," + DATE.format(now) + ",,,"
                + (place.startsWith("A") ? "A" : "N");
        int checksum = body.chars().reduce(0, (sum, octet) -> sum ^ octet);
        write(NMEA, String.format("$%s*%02X\r\n", body, checksum).getBytes(US_ASCII));
    }

    private static String angle(double degrees, int digits) {
        long units = Math.round(Math.abs(degrees) * 600_000); // ten-thousandths of a minute
        return String.format(
                Locale.ROOT, "%0" + digits + "d%02d.%04d", units / 600_000, units / 10_000 % 60, units % 10_000);
    }

    private void write(int port, byte[] octets) {
        if (!terminals.isEmpty()) terminals.get(port).write(octets);
    }
}
