package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtcp.RtcpWriter;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.presence.PresenceReport.GroupMark;
import io.talkaround.protocol.offnetwork.session.Overhearer;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells the groups that this radio is in range, and hears who else is. The reports are RTCP on the floor control port. */
public final class Presence implements Overhearer {
    /** Long enough for a radio that sends no reports to accept the call. */
    private static final Duration ANSWER_TIME = Duration.ofMillis(500);

    private static final int GOODBYE = 203;

    private record Marked(Group group, GroupMark mark) {}

    private final Parts radio;
    private final Profile profile;
    private final Timers timers;
    private final Link link;
    private final long ssrc;
    private final PresenceRules rules;
    private final Supplier<Standing> own;
    private final Namesakes namesakes;
    private final Map<MediaAddress, Marked> groups = new HashMap<>();
    private final RtcpWriter writer = new RtcpWriter();
    private final RtcpPacket packet = new RtcpPacket();
    private final TeamClock clock;
    private final Pace pace;
    private final Roster roster;
    private final Timer round;
    private final Timer answer;
    private long roundNs = Timers.NEVER;
    private boolean linkUp;
    private boolean told;
    private @Nullable Talkpath talkingIn;

    public Presence(
            Parts radio, Link link, long ssrc, PresenceRules rules, Supplier<Standing> own, Namesakes namesakes) {
        this.radio = radio;
        this.link = link;
        this.ssrc = ssrc;
        this.rules = rules;
        this.own = own;
        this.namesakes = namesakes;
        profile = radio.policy().profile();
        timers = radio.timers();
        for (Group group : profile.groups()) groups.put(group.media(), new Marked(group, GroupMark.of(group.id())));
        clock = new TeamClock(radio.host(), timers);
        pace = new Pace(profile, rules.every(), radio.host().random(), timers.nowNs());
        roster = new Roster(timers, radio.notices(), radio.tally(), pace, rules.every());
        round = timers.timer("presence", rules.every(), this::onRoundDue);
        answer = timers.timer("anybody in range", ANSWER_TIME, this::onAnswerDue);
    }

    public List<Neighbour> inRange() {
        return roster.list();
    }

    // ---- Telling

    public void setLink(boolean up) {
        linkUp = up;
        hurry();
    }

    /** Brings the next round forward, as far as the pace allows. */
    public void hurry() {
        if (linkUp) roundBy(pace.soon(timers.nowNs(), roster.size()));
    }

    /** RFC 3550 6.3.7. */
    public void switchOff() {
        round.stop();
        if (linkUp && told) send(0, true);
        linkUp = false;
    }

    private void roundBy(long dueNs) {
        if (dueNs >= roundNs) return;
        roundNs = dueNs;
        round.startUntil(dueNs);
    }

    private void onRoundDue() {
        roundNs = Timers.NEVER;
        if (!linkUp || !pace.allows(timers.nowNs(), roster.size())) {
            hurry();
            return;
        }
        long intervalNs = pace.onRound(timers.nowNs(), roster.size());
        roundBy(pace.after(intervalNs));
        send(intervalNs, false);
        told = true;
    }

    private void send(long intervalNs, boolean leaving) {
        Standing standing = own.get();
        for (Marked each : groups.values()) {
            Protection protection = radio.security().of(each.group);
            if (!radio.tally().admits(hasKey(protection), Tally.Of.UNKEYED_MEDIA)) continue;
            writer.begin(ssrc, 0);
            writer.name(profile.user().id());
            new PresenceReport(
                            each.mark, clock.seconds(), intervalNs / 1_000_000, standing.sharedWith(each.group, rules))
                    .addTo(writer);
            if (leaving) writer.add(GOODBYE, 1);
            ByteBuffer datagram = protection.protect(Protection.Stream.FLOOR_CONTROL, writer.end());
            if (datagram != null) link.sendFloorControl(each.group.media().floor(), datagram, CallType.BASIC);
        }
    }

    /** The lack of one is told at a press, and must not be a fault at every report. */
    private static boolean hasKey(Protection protection) {
        try {
            protection.require();
            return true;
        } catch (Refusal none) {
            return false;
        }
    }

    // ---- Hearing

    @Override
    public void onReports(MediaAddress ports, ByteBuffer compound) {
        Marked to = groups.get(ports);
        if (to == null) return;
        McpttId user = null;
        PresenceReport report = null;
        long sender = 0;
        boolean leaving = false;
        for (int at = compound.position(), next; at < compound.limit(); at = next) {
            next = packet.wrap(compound, at);
            if (next == RtcpPacket.MALFORMED) return;
            if (packet.type() == RtcpPacket.SOURCE_DESCRIPTION) {
                sender = packet.sender();
                user = cname(compound, at, sender);
            } else if (packet.type() == GOODBYE) {
                leaving = true;
            } else if (report == null) {
                report = PresenceReport.read(packet);
            }
        }
        if (profile.user().id().equals(user)) return;
        if (user != null && report != null) onReport(to, user, sender, report, leaving);
        else if (!leaving) onUnproven(to.group, user);
    }

    /** Null unless the description begins with a CNAME (RFC 3550 6.5.1) that may be a URI. */
    private @Nullable McpttId cname(ByteBuffer compound, int at, long sender) {
        int length = packet.cnameLength();
        if (length == 0) return null;
        McpttId known = roster.userOf(sender);
        if (known != null && known.isAt(compound, at + RtcpPacket.CNAME_AT, length)) return known;
        McpttId named = McpttId.read(compound, at + RtcpPacket.CNAME_AT, length);
        return named.toString().indexOf(':') > 0 ? named : null;
    }

    private void onReport(Marked to, McpttId user, long sender, PresenceReport report, boolean leaving) {
        if (report.group().exact() != to.mark.exact()) {
            radio.tally().count(Tally.Of.IGNORED_FLOOR_CONTROL);
            if (report.group().folded() == to.mark.folded()) namesakes.onNamesakeOf(to.group);
        } else if (to.group.srtp() && !clock.admits(report.clock())) {
            radio.tally().count(Tally.Of.REPLAYED_MEDIA);
            hurry(); // If it is live, it will catch up.
        } else if (leaving) {
            roster.onLeaving(user);
        } else if (roster.onReport(user, to.group.name(), sender, report)) {
            hurry();
        }
    }

    /** Call control for one of the radio's groups. */
    public void onCallControl(Group group, MonpMessage message) {
        McpttId sender = MonpMessage.senderOf(message, profile.user().id());
        if (!profile.user().id().equals(sender)) onUnproven(group, sender);
    }

    /** Call control of a private call. */
    public void onCallControl(MonpMessage.ToPeer message) {
        McpttId self = profile.user().id();
        if (profile.protectsCalls()
                || message.caller().equals(self) == message.callee().equals(self)) return;
        roster.onTraffic(message.caller().equals(self) ? message.callee() : message.caller(), null);
    }

    /** What may be forged or recorded lists nobody in a protected group. It only spares the user a false warning. */
    private void onUnproven(Group group, @Nullable McpttId user) {
        if (user == null || group.srtp()) roster.onUnnamed(group.name());
        else roster.onTraffic(user, group.name());
    }

    @Override
    public void onMedia(Talkpath call, long from, @Nullable McpttId sender) {
        McpttId user = sender == null ? roster.userOf(from) : sender;
        String group = call.kind() == CallKind.PRIVATE ? null : call.with();
        if (user != null && !user.equals(profile.user().id())) roster.onTraffic(user, group);
        else if (group != null) roster.onUnnamed(group);
    }

    // ---- A press

    @Override
    public void onTalking(Talkpath call) {
        if (call.kind() == CallKind.PRIVATE || roster.hasAnybodyIn(call.with())) return;
        talkingIn = call;
        hurry(); // Whoever has just come into range answers a stranger at once.
        answer.startIfStopped();
    }

    private void onAnswerDue() {
        if (talkingIn != null && !roster.hasAnybodyIn(talkingIn.with()))
            talkingIn.tell(Event.NOBODY_IN_RANGE, null, 0, null);
    }
}
