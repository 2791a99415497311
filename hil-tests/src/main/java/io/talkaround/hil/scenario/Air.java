package io.talkaround.hil.scenario;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Packet;
import io.talkaround.hil.virtual.Datagram;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The radios of a scenario, the virtual time that they share and the record of all that passes between them. */
final class Air {
    static final String GROUP = "group";

    /** The time of day at which every scenario begins. */
    static final long START_UTC_SECONDS = 1_700_000_000;

    /** Far more than any scenario has; radios that answer each other for ever must fail it, not hang it. */
    private static final int MAX_ARROWS = 100_000;

    private final Map<String, Station> stations = new LinkedHashMap<>();
    private final List<Arrow> trace = new ArrayList<>();
    private long nowNs;

    /** The row being played. */
    String step = "0";

    /** During the set-up, whatever is sent arrives at once. */
    boolean deliversAll;

    void add(Station station) {
        stations.put(station.name, station);
    }

    Station station(String name) {
        Station station = stations.get(name);
        if (station == null) throw new IllegalArgumentException("The scenario has no radio '" + name + "'.");
        return station;
    }

    List<Station> stations() {
        return List.copyOf(stations.values());
    }

    List<Arrow> trace() {
        return trace;
    }

    long nowNs() {
        return nowNs;
    }

    long utcSeconds() {
        return START_UTC_SECONDS + TimeUnit.NANOSECONDS.toSeconds(nowNs);
    }

    /** Runs the timers that expire before then. Those that expire just then are left to the rows that name them. */
    void advanceTo(long thenNs) {
        while (true) {
            Station next = Collections.min(
                    stations.values(),
                    Comparator.comparingLong(station -> station.client().nextDeadlineNs()));
            long deadlineNs = next.client().nextDeadlineNs();
            if (deadlineNs >= thenNs) break;
            setTime(deadlineNs);
            next.client().runTimers();
            settle();
        }
        setTime(thenNs);
    }

    private void setTime(long thenNs) {
        nowNs = Math.max(nowNs, thenNs);
        stations.values().forEach(station -> station.client().setTime(nowNs));
    }

    void carry(String sender, Datagram datagram) {
        InetAddress to = datagram.to().getAddress();
        boolean inRange = !stations.containsKey(sender) || station(sender).inRange;
        Output message = Output.of(datagram);
        String addressee = GROUP;
        for (Station station : stations.values()) {
            boolean direct = to.equals(Cast.address(station.name));
            if (direct) addressee = station.name;
            if (inRange && station.inRange && !station.name.equals(sender) && (direct || to.isMulticastAddress())) {
                station.incoming.add(new Station.Incoming(sender, message.name(), datagram));
            }
        }
        InetSocketAddress from =
                new InetSocketAddress(datagram.from(), datagram.to().getPort());
        record(sender, addressee, message.name(), new Packet(from, datagram.to(), datagram.payload()));
    }

    void settle() {
        boolean busy = deliversAll;
        while (busy) {
            busy = false;
            for (Station station : stations.values()) {
                for (Station.Incoming waiting : List.copyOf(station.incoming)) {
                    if (waiting.arrived) continue;
                    waiting.arrived = true;
                    busy = true;
                    station.radio.receive(waiting.datagram);
                }
            }
        }
    }

    void record(String from, String to, String label, @Nullable Packet packet) {
        if (trace.size() == MAX_ARROWS) throw new IllegalStateException("The radios do not stop sending.");
        trace.add(new Arrow(Duration.ofNanos(nowNs), step, from, to, label, packet));
    }
}
