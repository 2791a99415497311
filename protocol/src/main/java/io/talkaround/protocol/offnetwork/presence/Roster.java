package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who is in range. More news of a user who is listed allocates nothing. */
final class Roster {
    /** Past this many, the one who has been silent longest is forgotten. */
    static final int MAX_USERS = 512;

    /** Two reports in a row may be lost, however the intervals were drawn. */
    private static final double SILENT_INTERVALS = 3.5;

    private static final long LONGEST_INTERVAL_MS = Duration.ofHours(24).toMillis();
    private static final long LISTED_AGE_NS = Duration.ofSeconds(5).toNanos();
    private static final long UNKNOWN = -1;

    private static final class Entry {
        final McpttId user;
        final List<String> groups = new ArrayList<>(1);
        long ssrc = UNKNOWN;
        long heardNs;
        long listedNs;
        long intervalNs;
        Standing standing = Standing.UNKNOWN;
        long reportedNs;
        String reportedIn = "";

        Entry(McpttId user, long intervalNs) {
            this.user = user;
            this.intervalNs = intervalNs;
        }
    }

    private final Timers timers;
    private final Notices notices;
    private final Tally tally;
    private final Pace pace;
    private final long everyNs;
    private final Timer sweep;
    private final Throttle newcomers = new Throttle(MAX_USERS, Duration.ofMillis(100));
    private final Map<McpttId, Entry> byUser = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();

    /** By the group's name: until when somebody who could not be named counts as in range. */
    private final Map<String, long[]> unnamed = new HashMap<>();

    private long sweepNs = Timers.NEVER;
    private @Nullable List<Neighbour> listed;

    Roster(Timers timers, Notices notices, Tally tally, Pace pace, Duration every) {
        this.timers = timers;
        this.notices = notices;
        this.tally = tally;
        this.pace = pace;
        everyNs = every.toNanos();
        sweep = timers.timer("out of range", every, this::sweep);
    }

    /** Returns whether that radio is new here or has restarted, and so may not know of this one. */
    boolean onReport(McpttId user, String group, long ssrc, PresenceReport report) {
        Entry entry = onHeard(user, group);
        if (entry == null) return false;
        boolean news = entry.ssrc != ssrc;
        entry.ssrc = ssrc;
        entry.intervalNs = Math.min(report.intervalMs(), LONGEST_INTERVAL_MS) * 1_000_000;
        // A group that is not told the position must not erase what another was told.
        if (news
                || report.standing().position() != null
                || entry.standing.position() == null
                || group.equals(entry.reportedIn)) {
            entry.standing = report.standing();
            entry.reportedNs = timers.nowNs();
            entry.reportedIn = group;
        }
        listed = null;
        sweepBy(deadlineOf(entry));
        return news;
    }

    /** Any traffic of that user's. The group is null for a private call. */
    void onTraffic(McpttId user, @Nullable String group) {
        onHeard(user, group);
    }

    void onUnnamed(String group) {
        unnamed.computeIfAbsent(group, first -> new long[1])[0] = timers.nowNs() + silenceAfter(everyNs);
    }

    void onLeaving(McpttId user) {
        Entry entry = byUser.get(user);
        if (entry != null) remove(entry);
    }

    @Nullable
    McpttId userOf(long ssrc) {
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).ssrc == ssrc) return entries.get(i).user;
        }
        return null;
    }

    boolean hasAnybodyIn(String group) {
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).groups.contains(group)) return true;
        }
        long[] untilNs = unnamed.get(group);
        return untilNs != null && timers.nowNs() < untilNs[0];
    }

    int size() {
        return entries.size();
    }

    /** The same list until something changes. */
    List<Neighbour> list() {
        if (listed == null) {
            listed = entries.stream()
                    .map(Roster::describe)
                    .sorted(Comparator.comparing(Neighbour::user))
                    .toList();
        }
        return listed;
    }

    private static Neighbour describe(Entry entry) {
        Standing standing = entry.standing;
        entry.listedNs = entry.heardNs;
        return new Neighbour(
                entry.user,
                List.copyOf(entry.groups),
                entry.heardNs,
                standing.battery(),
                standing.position(),
                entry.reportedNs - standing.positionAgeSeconds() * 1_000_000_000,
                standing.distress());
    }

    private @Nullable Entry onHeard(McpttId user, @Nullable String group) {
        Entry entry = byUser.get(user);
        boolean newcomer = entry == null;
        if (entry == null) {
            if (!tally.admits(newcomers.admits(timers.nowNs()), Tally.Of.OVER_LIMIT)) return null;
            if (entries.size() == MAX_USERS)
                remove(entries.stream()
                        .min(Comparator.comparingLong(each -> each.heardNs))
                        .orElseThrow());
            entry = new Entry(user, everyNs);
            entries.add(entry);
            byUser.put(user, entry);
        }
        entry.heardNs = timers.nowNs();
        boolean joins = group != null && !entry.groups.contains(group);
        if (joins) entry.groups.add(group);
        if (newcomer || joins || entry.heardNs - entry.listedNs >= LISTED_AGE_NS) listed = null;
        if (newcomer) {
            sweepBy(deadlineOf(entry));
            tell(Event.IN_RANGE, entry);
        }
        return entry;
    }

    private void remove(Entry entry) {
        entries.remove(entry);
        byUser.remove(entry.user);
        entry.groups.forEach(unnamed::remove); // It may have been this user.
        listed = null;
        tell(Event.OUT_OF_RANGE, entry);
    }

    private void tell(Event event, Entry entry) {
        boolean inGroup = !entry.groups.isEmpty();
        notices.tell(notices.begin(
                        event,
                        Via.DIRECT,
                        inGroup ? CallKind.GROUP : CallKind.PRIVATE,
                        CallType.BASIC,
                        inGroup ? entry.groups.get(0) : entry.user.toString())
                .details(entry.user, 0, null));
    }

    private long deadlineOf(Entry entry) {
        return entry.heardNs + silenceAfter(entry.intervalNs);
    }

    /** A crowd that has grown since a report has slowed its sender too. */
    private long silenceAfter(long intervalNs) {
        return (long) (SILENT_INTERVALS * Math.max(intervalNs, pace.shareNs(entries.size())));
    }

    private void sweepBy(long deadlineNs) {
        if (deadlineNs >= sweepNs) return;
        sweepNs = deadlineNs;
        sweep.startUntil(deadlineNs);
    }

    private void sweep() {
        sweepNs = Timers.NEVER;
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (deadlineOf(entries.get(i)) <= timers.nowNs()) remove(entries.get(i));
        }
        for (int i = 0; i < entries.size(); i++) sweepBy(deadlineOf(entries.get(i)));
    }
}
