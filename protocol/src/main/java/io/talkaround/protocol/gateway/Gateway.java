package io.talkaround.protocol.gateway;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Bearer;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.speech.Monitor;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.offnetwork.session.Overhearer;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A radio's work as a gateway: one {@link Bridge} for each of its groups, and who is told what. */
public final class Gateway {
    public enum Role {
        /** It lacks the direct link, the server or the group's key. */
        OFF,
        /** Another gateway in range does the work. */
        STANDBY,
        ACTIVE;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Each holds 30 s of speech both ways. */
    public static final int MAX_GROUPS = 16;

    private final Parts radio;
    private final DirectBearer direct;
    private final Map<String, Bridge> byName = new LinkedHashMap<>();
    private final Bridge[] bridges;

    /** The radio must have both bearers. */
    public Gateway(Parts radio, DirectBearer direct, List<Group> groups) {
        this.radio = radio;
        this.direct = direct;
        Bearer network = requireNonNull(radio.modes().bearer(Via.NETWORK), "a gateway needs a server");
        for (Group group : groups) byName.put(group.name(), new Bridge(radio, group, direct, network));
        bridges = byName.values().toArray(new Bridge[0]);
    }

    /** The client must know the time. */
    public void start() {
        Ears ears = new Ears();
        radio.speech().monitor = ears;
        radio.alerts().listener = ears;
        radio.notices().whenTold(ears::onChange);
        direct.shareReportsWith(ears);
        for (Bridge bridge : bridges) bridge.election.start();
    }

    /** Before the client is switched off: frees the floors, and lets another gateway take over at once. */
    public void switchOff() {
        for (Bridge bridge : bridges) bridge.switchOff();
    }

    public Role role(Group group) {
        return requireNonNull(byName.get(group.name())).election.role();
    }

    /** By the groups' names. */
    public Map<String, String> status() {
        Map<String, String> roles = new LinkedHashMap<>();
        byName.forEach((name, bridge) -> roles.put(name, bridge.election.role().word()));
        return roles;
    }

    private @Nullable Bridge bridgeOf(Talkpath call) {
        return call.kind() == CallKind.PRIVATE ? null : byName.get(call.with());
    }

    /** The call's bridge, which is going to act on what it is shown; null if it is not at work. */
    private @Nullable Bridge wake(Talkpath call) {
        Bridge bridge = bridgeOf(call);
        if (bridge == null || !bridge.election.isActive()) return null;
        bridge.reviewSoon();
        return bridge;
    }

    private final class Ears implements Monitor, Alerts.Listener, Overhearer {
        @Override
        public void onSpeech(Talkpath call, RtpPacket packet, AmrFrames frames) {
            Bridge bridge = wake(call);
            Bridge idle = bridge == null ? bridgeOf(call) : null;
            if (bridge != null) bridge.from(call.via()).onSpeech(call, packet, frames);
            if (idle != null) idle.overhear(call, packet, frames);
        }

        @Override
        public void onSpoken(Talkpath call, byte[] frame) {
            Bridge bridge = wake(call);
            Bridge idle = bridge == null ? bridgeOf(call) : null;
            if (bridge != null) bridge.from(call.via()).onSpoken(call, frame);
            if (idle != null) idle.overhear(call, frame);
        }

        @Override
        public void onUnheeded(Talkpath call, RtpPacket packet, AmrFrames frames) {
            Bridge bridge = wake(call);
            if (bridge != null) bridge.onUnheeded(call, packet, frames);
        }

        @Override
        public void onNews(Talkpath call, Event event, @Nullable McpttId user, int number) {
            Bridge bridge = wake(call);
            if (bridge != null) bridge.onNews(call, event, user, number);
        }

        @Override
        public void onTypeIndicated(Talkpath call, CallType type) {
            Bridge bridge = wake(call);
            if (bridge != null) bridge.types.onIndicated(type);
        }

        @Override
        public void onChange() {
            for (Bridge bridge : bridges) bridge.reviewSoon();
        }

        @Override
        public boolean keeps(Talkpath call) {
            return call.kind() == CallKind.GROUP && bridgeOf(call) != null;
        }

        @Override
        public void onHeard(Via via, UserInEmergency who, @Nullable Position place) {
            Bridge bridge = byName.get(who.group());
            if (bridge != null) bridge.alerts.onHeard(via, who, place);
        }

        @Override
        public void onEnded(Via via, String group, McpttId user, Alerts.End end) {
            Bridge bridge = byName.get(group);
            if (bridge != null) bridge.alerts.onEnded(via, user, end);
        }

        @Override
        public void onReports(MediaAddress at, ByteBuffer compound) {
            for (Bridge bridge : bridges) bridge.election.onReports(at, compound);
        }
    }
}
