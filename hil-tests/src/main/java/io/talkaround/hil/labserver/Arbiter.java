package io.talkaround.hil.labserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The floor control server of one call (TS 24.380 6.3.4, 6.3.5), without acknowledgements or dual floor. */
public final class Arbiter {
    /** T1: a talker whose speech has stopped for this long is gone. */
    private static final Duration END_OF_MEDIA = Duration.ofSeconds(4);
    /** A radio lets go at the limit by itself. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private static final int QUEUE_LENGTH = 16, NOT_QUEUED = 254;
    private static final int ANOTHER_HAS_PERMISSION = 1, RECEIVE_ONLY = 5, QUEUE_FULL = 7; // 8.2.6.2
    private static final int TOO_LONG = 2, PREEMPTED = 4, OTHER_REASON = 255; // 8.2.10.2

    private static final class Claim {
        final Seat by;
        final int priority;
        long grantedNs;
        long heardNs;

        @Nullable
        String location;

        Claim(Seat by, int priority) {
            this.by = by;
            this.priority = priority;
        }
    }

    private final Collection<? extends Seat> everybody;
    private final Condition condition;
    private final int seats;
    private final Duration talkLimit;
    private final @Nullable String broadcaster;
    private final LongSupplier clock;
    private final List<Claim> talkers = new ArrayList<>();
    private final List<Claim> queue = new ArrayList<>();
    private long busyNs;
    private int sequence;

    public Arbiter(
            Collection<? extends Seat> everybody,
            Condition condition,
            int seats,
            Duration talkLimit,
            @Nullable String broadcaster,
            LongSupplier clock) {
        this.everybody = everybody;
        this.condition = condition;
        this.seats = seats;
        this.talkLimit = talkLimit;
        this.broadcaster = broadcaster;
        this.clock = clock;
        busyNs = clock.getAsLong();
    }

    public void onPacket(Seat from, Channel channel, byte[] packet) {
        if (channel == Channel.SPEECH) {
            find(talkers, from).ifPresent(talker -> {
                talker.heardNs = clock.getAsLong();
                others(from).forEach(listener -> listener.hear(packet));
            });
            return;
        }
        Message message = from.readFloorControl(packet);
        switch (message.name()) {
            case "Floor Request" ->
                request(
                        from,
                        Integer.parseInt(message.fields().getOrDefault("Floor Priority", "0")),
                        message.fields().get("Location"));
            case "Floor Release" -> {
                if (!withdraw(from)) tellState(from);
            }
            case "Floor Queue Position Request" -> tellPlace(from);
            default -> {}
        }
    }

    public void request(Seat from, int priority) {
        request(from, priority, null);
    }

    private void request(Seat from, int priority, @Nullable String location) {
        Claim claim = new Claim(from, Math.min(priority, from.highestPriority()));
        claim.location = location;
        Optional<Claim> held = find(talkers, from);
        if (held.isPresent()) {
            tellGranted(held.get());
        } else if (broadcaster != null && !broadcaster.equals(from.user)) {
            reject(from, "Floor Deny", RECEIVE_ONLY);
        } else if (talkers.size() < seats || preempts(claim)) {
            grant(claim);
        } else if (find(queue, from).isPresent()) {
            tellPlace(from);
        } else if (!from.queues() || queue.size() == QUEUE_LENGTH) {
            reject(from, "Floor Deny", from.queues() ? QUEUE_FULL : ANOTHER_HAS_PERMISSION);
        } else {
            queue.add(claim);
            queue.sort(Comparator.comparingInt(this::rank).reversed());
            queue.subList(queue.indexOf(claim), queue.size()).forEach(moved -> tellPlace(moved.by));
        }
    }

    private int rank(Claim claim) {
        return condition.precedenceOf(claim.by.user) + claim.priority;
    }

    private boolean preempts(Claim claim) {
        Claim weakest = Collections.min(talkers, Comparator.comparingInt(this::rank));
        if (rank(weakest) >= rank(claim)) return false;
        talkers.remove(weakest);
        reject(weakest.by, "Floor Revoke", PREEMPTED);
        return true;
    }

    private void grant(Claim claim) {
        queue.removeIf(waiting -> waiting.by == claim.by);
        claim.grantedNs = clock.getAsLong();
        claim.heardNs = claim.grantedNs;
        talkers.add(claim);
        others(claim.by).forEach(this::tellState);
        tellGranted(claim);
    }

    /** Gives up the floor, or a place in the queue. True if it was the floor. */
    public boolean withdraw(Seat from) {
        queue.removeIf(claim -> claim.by == from);
        if (!talkers.removeIf(claim -> claim.by == from)) return false;
        busyNs = clock.getAsLong();
        if (!talkers.isEmpty()) {
            everybody.forEach(each -> tell(
                    each,
                    "Floor Release Multi Talker",
                    "User ID",
                    from.user,
                    FloorCoding.GRANTED_SSRC,
                    Message.ssrc(from.ssrc)));
        }
        if (!queue.isEmpty()) grant(queue.get(0));
        else if (talkers.isEmpty()) everybody.forEach(this::tellState);
        return true;
    }

    /** Takes the floor from whoever has talked too long or has vanished, and returns for how long it has been idle. */
    public Duration supervise() {
        long nowNs = clock.getAsLong();
        for (Claim talker : List.copyOf(talkers)) {
            boolean tooLong = nowNs - talker.grantedNs > talkLimit.plus(GRACE).toNanos();
            if (!tooLong && nowNs - talker.heardNs < END_OF_MEDIA.toNanos()) continue;
            reject(talker.by, "Floor Revoke", tooLong ? TOO_LONG : OTHER_REASON);
            withdraw(talker.by);
        }
        return talkers.isEmpty() ? Duration.ofNanos(nowNs - busyNs) : Duration.ZERO;
    }

    public void tellState(Seat to) {
        sequence = (sequence + 1) & 0xFFFF;
        if (talkers.isEmpty()) {
            tell(to, "Floor Idle", "Message Sequence Number", sequence);
            return;
        }
        Seat latest = talkers.get(talkers.size() - 1).by;
        List<Object> fields = new ArrayList<>(List.of(
                "Granted Party's Identity",
                latest.user,
                "Permission to Request the Floor",
                broadcaster == null ? 1 : 0,
                "Message Sequence Number",
                sequence,
                FloorCoding.GRANTED_SSRC,
                Message.ssrc(latest.ssrc)));
        String users = listed(talker -> talker.user);
        if (seats > 1 && users.getBytes(UTF_8).length + 2 <= 255) { // all that a field holds
            fields.addAll(List.of(
                    "List of Granted Users", users, "List of SSRCs", listed(talker -> Message.ssrc(talker.ssrc))));
        }
        String location = talkers.get(talkers.size() - 1).location;
        if (location != null && seats == 1) fields.addAll(List.of("Location", location));
        tell(to, "Floor Taken", fields.toArray());
    }

    private String listed(Function<Seat, String> entry) {
        return talkers.stream().map(claim -> entry.apply(claim.by)).collect(Collectors.joining(" "));
    }

    private void tellGranted(Claim claim) {
        tell(
                claim.by,
                "Floor Granted",
                "Duration",
                talkLimit.toSeconds(),
                FloorCoding.GRANTED_SSRC,
                Message.ssrc(claim.by.ssrc),
                "Floor Priority",
                claim.priority);
    }

    private void tellPlace(Seat to) {
        Optional<Claim> claim = find(queue, to);
        tell(
                to,
                "Floor Queue Position Info",
                "Queue Position Info",
                claim.map(found -> queue.indexOf(found) + 1).orElse(NOT_QUEUED),
                "Queue Priority Level",
                claim.map(found -> found.priority).orElse(0));
    }

    private void reject(Seat to, String name, int cause) {
        tell(to, name, "Reject Cause", cause);
    }

    private void tell(Seat to, String name, Object... namesAndValues) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2)
            fields.put(namesAndValues[i].toString(), namesAndValues[i + 1].toString());
        int type =
                switch (condition.type()) { // 8.2.3.15
                    case EMERGENCY -> 0x1000;
                    case IMMINENT_PERIL -> 0x0800;
                    case BASIC -> broadcaster == null ? 0x8000 : 0x4000;
                };
        fields.put(
                "Floor Indicator",
                Integer.toBinaryString(type | (to.queues() ? 0x0400 : 0) | (seats > 1 ? 0x0080 : 0)));
        to.tell(name, fields);
    }

    private Stream<? extends Seat> others(Seat than) {
        return everybody.stream().filter(other -> other != than);
    }

    private static Optional<Claim> find(List<Claim> claims, Seat by) {
        return claims.stream().filter(claim -> claim.by == by).findFirst();
    }
}
