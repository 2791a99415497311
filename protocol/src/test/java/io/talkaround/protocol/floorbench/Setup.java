package io.talkaround.protocol.floorbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import java.net.InetAddress;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The configuration of radio A and of its call. B, C and D are members with UserPriority 12; E is not listed. */
public final class Setup {
    public static final MediaAddress PORTS = new MediaAddress(address("239.255.0.1"), 40000, 40002);

    CallKind kind = CallKind.GROUP;
    CallType type = CallType.BASIC;
    AmrFormat format = new AmrFormat(97, true, 1, AmrFormat.ALL_MODES);
    private int queueSize = 8;
    private int priority;
    private int othersPriority;
    private int levels = 255;
    private Timing timing = Timing.DEFAULTS;

    public static InetAddress address(String literal) {
        return IpLiteral.parse(literal).orElseThrow();
    }

    public Setup with(CallKind value) {
        kind = value;
        return this;
    }

    public Setup with(CallType value) {
        type = value;
        return this;
    }

    public Setup with(AmrFormat value) {
        format = value;
        return this;
    }

    public Setup with(TimerName timer, long ms) {
        timing = timing.with(timer, Duration.ofMillis(ms));
        return this;
    }

    public Setup with(CounterName counter, int limit) {
        timing = timing.with(counter, limit);
        return this;
    }

    /** 0 turns queueing off. */
    public Setup queueSize(int value) {
        queueSize = value;
        return this;
    }

    public Setup ownPriority(int value) {
        priority = value;
        return this;
    }

    public Setup othersPriority(int value) {
        othersPriority = value;
        return this;
    }

    public Setup priorityLevels(int value) {
        levels = value;
        return this;
    }

    public Profile profile(String user) {
        Set<Permission> all = EnumSet.allOf(Permission.class);
        List<Member> members = Stream.of("B", "C", "D")
                .map(other -> new Member(FloorNotation.id(other), 12, null))
                .toList();
        Group group = new Group(
                "fire",
                FloorNotation.id("G"),
                PORTS,
                queueSize > 0,
                Math.max(1, queueSize),
                false,
                members,
                othersPriority,
                all,
                false);
        User own = new User(FloorNotation.id(user), priority, "Fire", all, Set.of());
        return new Profile(own, List.of(group), levels, PrivateCalls.DEFAULTS, Speech.DEFAULTS, timing);
    }

    /** Radio A with the call's ports open, before floor control starts. */
    public Bench bench() {
        return new Bench(this);
    }

    /** Brings A to that state by the usual way, all in one instant. Where another radio talks, it is B. */
    public Bench inState(FloorStateName state) {
        Bench bench =
                switch (state) {
                    case START_STOP ->
                        bench().after("joins")
                                .waitMs(timing.of(TimerName.T230).toMillis())
                                .after();
                    case SILENCE -> bench().after("joins");
                    case HAS_NO_PERMISSION -> bench().after("joins", "B: Taken B ssrc=B", "B: RTP");
                    case PENDING_REQUEST ->
                        inState(FloorStateName.HAS_NO_PERMISSION).after("PTT pressed");
                    case QUEUED ->
                        inState(FloorStateName.PENDING_REQUEST).after("B: PositionInfo B A#1/0", "PTT released");
                    case HAS_PERMISSION -> bench().after("originates", "speaks");
                    case PENDING_GRANTED ->
                        inState(FloorStateName.HAS_PERMISSION)
                                .after("B: Request B [AF]", "C: Request C [AF]", "PTT released");
                };
        assertThat(bench.session.floor().state()).isEqualTo(state);
        return bench;
    }
}
