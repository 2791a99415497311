package io.talkaround.protocol.gateway;

import io.talkaround.protocol.client.Bearer;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.gateway.Beacon.Standing;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settles which of the gateways in range of each other works for one group. The one that is active stays so while it can.
 * Of two that are active, or would be, the one with the lower SSRC wins.
 */
final class Election {
    private static final long MS = 1_000_000;
    private static final long BEACON_EVERY_NS = 500 * MS, ALONE_EVERY_NS = 2000 * MS;

    /** Six beacons. With the wait for rivals it leaves a second of the five that a takeover may last. */
    private static final long GONE_AFTER_NS = 3200 * MS;

    /** An active gateway answers a newcomer or a candidate at once, and is asked this often. */
    private static final long ASK_EVERY_NS = 100 * MS;

    private static final int ASKS = 3;
    private static final long SERVER_GONE_NS = 2200 * MS;
    private static final long COMPANY_LASTS_NS = 60_000 * MS;
    private static final long LONG_AGO = Long.MIN_VALUE / 2;
    private static final int MAX_OTHERS = 16;

    private static final class Other {
        final McpttId user;
        long ssrc;
        long heardNs = LONG_AGO;
        Standing standing = Standing.UNFIT;

        Other(McpttId user) {
            this.user = user;
        }
    }

    private final Parts radio;
    private final Timers timers;
    private final Group group;
    private final DirectBearer direct;
    private final Bearer network;
    private final Runnable onTick;
    private final Beacon beacon;
    private final Timer tick;
    private final Throttle answers = new Throttle(5, Duration.ofMillis(100));
    private final Throttle challenges = new Throttle(1, Duration.ofMillis(100));
    private final List<Other> others = new ArrayList<>();

    private Standing standing = Standing.UNFIT;
    private Gateway.Role told = Gateway.Role.OFF;
    private boolean running;
    private boolean hadLink;
    private boolean hadServer;
    private int asksLeft = ASKS;
    private long dueNs;
    private long companyNs = LONG_AGO;

    /** {@code onTick} is run after every round, and so after every change. */
    Election(Parts radio, Group group, DirectBearer direct, Bearer network, Runnable onTick) {
        this.radio = radio;
        this.group = group;
        this.direct = direct;
        this.network = network;
        this.onTick = onTick;
        timers = radio.timers();
        beacon = new Beacon(group.id());
        tick = timers.timer("gateway beacon", Duration.ZERO, this::round);
    }

    void start() {
        running = true;
        dueNs = timers.nowNs();
        round();
    }

    void resign() {
        running = false;
        round();
    }

    /** After a stall the others have taken over, and what has waited for this radio is theirs. */
    boolean isActive() {
        return standing == Standing.ACTIVE && !hasOverslept();
    }

    private boolean hasOverslept() {
        return timers.nowNs() - dueNs > GONE_AFTER_NS - 2 * BEACON_EVERY_NS;
    }

    Gateway.Role role() {
        return switch (standing) {
            case UNFIT -> Gateway.Role.OFF;
            case STANDBY, CANDIDATE -> Gateway.Role.STANDBY;
            case ACTIVE -> Gateway.Role.ACTIVE;
        };
    }

    void followBearers() {
        if (running && (hadLink != direct.isUp() || hadServer != hasServer())) round();
    }

    // ---- Deciding

    private void round() {
        hadLink = direct.isUp();
        hadServer = hasServer();
        boolean heard = hadLink && hasKey();
        if (!heard || hasOverslept()) {
            standing = Standing.UNFIT;
            asksLeft = ASKS;
        }
        boolean wasActive = standing == Standing.ACTIVE;
        standing = running && heard && hadServer && !isOutdone() ? choose() : Standing.UNFIT;
        if (wasActive && standing == Standing.UNFIT) asksLeft = ASKS; // the others wait for this news
        if (heard) send();
        boolean asks = heard && asksLeft > 0;
        if (asks) asksLeft--;
        dueNs = timers.nowNs() + (asks ? ASK_EVERY_NS : hasCompany() ? BEACON_EVERY_NS : ALONE_EVERY_NS);
        if (running) tick.startUntil(dueNs);
        else tick.stop();
        if (standing != Standing.CANDIDATE) tellRole();
        onTick.run();
    }

    private boolean hasServer() {
        return network.isUp() && network.group(group).isOpen();
    }

    private boolean hasKey() {
        try {
            radio.security().of(group).require();
            return true;
        } catch (Refusal none) {
            return false;
        }
    }

    /** The usual keep-alive would take 20 s to miss the server. That is soon enough if nobody could do better. */
    private boolean isOutdone() {
        if (!hasCompany() || network.probe() < SERVER_GONE_NS) return false;
        return standing != Standing.ACTIVE
                || hears(Standing.STANDBY, false)
                || hears(Standing.CANDIDATE, false)
                || hears(Standing.ACTIVE, false);
    }

    private Standing choose() {
        if (hears(Standing.ACTIVE, standing == Standing.ACTIVE)) return Standing.STANDBY;
        if (standing == Standing.ACTIVE) return standing;
        // One that has just started may have missed the only answer to its first beacons.
        if (standing != Standing.CANDIDATE) asksLeft = ASKS;
        return asksLeft > 0 || hears(Standing.CANDIDATE, true) ? Standing.CANDIDATE : Standing.ACTIVE;
    }

    private boolean hears(Standing sought, boolean onlyBetter) {
        for (int i = 0; i < others.size(); i++) {
            Other other = others.get(i);
            if (other.standing == sought && isFresh(other) && (!onlyBetter || isBetter(other))) return true;
        }
        return false;
    }

    private boolean isFresh(Other other) {
        return timers.nowNs() - other.heardNs < GONE_AFTER_NS;
    }

    private boolean isBetter(Other other) {
        return other.ssrc == direct.ssrc() ? other.user.compareTo(radio.policy().id()) < 0 : other.ssrc < direct.ssrc();
    }

    private boolean hasCompany() {
        return timers.nowNs() - companyNs < COMPANY_LASTS_NS;
    }

    private void send() {
        direct.sendReport(group, beacon.write(direct.ssrc(), radio.policy().id(), standing));
    }

    private void tellRole() {
        if (told == role()) return;
        told = role();
        radio.notices()
                .tell(radio.notices()
                        .begin(Event.GATEWAY, Via.DIRECT, CallKind.GROUP, CallType.BASIC, group.name())
                        .details(null, 0, told.word()));
    }

    // ---- The others

    void onReports(MediaAddress at, ByteBuffer compound) {
        if (!running || !at.equals(group.media()) || !beacon.read(compound)) return;
        if (beacon.ssrc == direct.ssrc() && beacon.isFrom(radio.policy().id(), compound)) return;
        Other other = senderOf(compound);
        boolean news = !isFresh(other) || other.standing != beacon.standing;
        other.ssrc = beacon.ssrc;
        other.standing = beacon.standing;
        other.heardNs = companyNs = timers.nowNs();
        boolean contested = beacon.standing == Standing.CANDIDATE || beacon.standing == Standing.ACTIVE;
        // A candidate's rounds are its wait for an answer, and must not be hurried.
        boolean answer = standing == Standing.ACTIVE ? news || contested : news && standing != Standing.CANDIDATE;
        if (answer && answers.admits(timers.nowNs())) tick.startUntil(timers.nowNs());
    }

    /** What is heard directly suggests that two islands have met. The next beacon may be 2 s away. */
    void suspectRival() {
        if (standing == Standing.ACTIVE && challenges.admits(timers.nowNs())) tick.startUntil(timers.nowNs());
    }

    /** A gateway that has restarted has a new SSRC, and takes its old place. */
    private Other senderOf(ByteBuffer compound) {
        for (int i = 0; i < others.size(); i++) {
            if (beacon.isFrom(others.get(i).user, compound)) return others.get(i);
        }
        if (others.size() == MAX_OTHERS)
            others.remove(Collections.min(others, Comparator.comparingLong(other -> other.heardNs)));
        Other newcomer = new Other(beacon.user(compound));
        others.add(newcomer);
        return newcomer;
    }

    /** Whether that user's radio has ever been heard to be a gateway. */
    boolean isGateway(@Nullable McpttId user) {
        return find(user) != null;
    }

    boolean isGatewayInRange(@Nullable McpttId user) {
        Other other = find(user);
        return other != null && isFresh(other);
    }

    private @Nullable Other find(@Nullable McpttId user) {
        for (int i = 0; i < others.size(); i++) {
            if (others.get(i).user.equals(user)) return others.get(i);
        }
        return null;
    }
}
