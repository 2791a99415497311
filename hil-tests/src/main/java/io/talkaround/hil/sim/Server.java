package io.talkaround.hil.sim;

import io.talkaround.hil.labserver.AlertBoard;
import io.talkaround.hil.labserver.Condition;
import io.talkaround.hil.labserver.Seat;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An MCPTT server for one group, in virtual time. Its floor, alerts and group state are the lab server's. */
final class Server {
    static final String PSI = "sip:mcptt@example.org";
    static final Reply NO_SUCH_CALL = new Reply(481, "Call Does Not Exist");
    static final Reply CROSSED = new Reply(491, "Request Pending");

    private static final String GROUP = Fleet.GROUP_ID.toString();

    final Condition condition = new Condition();

    /** The latest registration of each user who has ever affiliated. */
    final Map<String, Connection> members = new TreeMap<>();

    private final Run run;
    private final Dice dice;
    private final Frames frames;
    private final AlertBoard alerts = new AlertBoard();
    private @Nullable ServerCall call;
    private int lastPort;

    Server(Run run, Dice dice, Frames frames) {
        this.run = run;
        this.dice = dice;
        this.frames = frames;
        run.agenda().every(200 * Agenda.MS, () -> {
            if (call != null && !call.supervise()) call = null;
        });
    }

    /** A PUBLISH or a MESSAGE. */
    void onRequest(Connection from, String method, Content request, Consumer<Reply> answer) {
        answer.accept(Reply.OK);
        if (method.equals("PUBLISH")) {
            if (request.token("Event").orElse("").equals("presence")) affiliate(from);
            return;
        }
        McpttInfo info = McpttInfo.of(request).orElseGet(McpttInfo::new);
        run.log(from.station, () -> "reaches the server with MESSAGE" + Trace.of(info));
        followAlert(from.user, info, request);
        followType(from.user, info);
        if (info.is(Parameter.ALERT))
            from.tell(Content.NONE.with(new McpttInfo()
                    .set(Parameter.CALLING_GROUP, GROUP)
                    .set(Parameter.ALERT, true)
                    .set(Parameter.ALERT_RECEIVED, true)
                    .toPart()));
    }

    /** A member who comes is told what stands, and not what has ended meanwhile. */
    private void affiliate(Connection member) {
        run.log(member.station, () -> "is affiliated");
        members.put(member.user, member);
        alerts.standingIn(GROUP).forEach((user, news) -> {
            if (!user.equals(member.user)) member.tell(news);
        });
        if (condition.type() != CallType.BASIC)
            member.tell(Content.NONE.with(
                    condition.describe().set(Parameter.CALLING_GROUP, GROUP).toPart()));
        if (call != null) call.invite(member);
    }

    void onInvite(Connection.Dialog dialog, boolean initial, Content invite, Consumer<Reply> answer) {
        Connection from = dialog.connection();
        McpttInfo info = McpttInfo.of(invite).orElseGet(McpttInfo::new);
        run.log(from.station, () -> "reaches the server with " + (initial ? "INVITE" : "re-INVITE") + Trace.of(info));
        if (!initial && (call == null || !call.has(dialog))) {
            answer.accept(NO_SUCH_CALL);
            return;
        }
        if (info.is(Parameter.BROADCAST)
                || info.text(Parameter.SESSION_TYPE).orElse("").equals("private")) {
            answer.accept(new Reply(403, "Forbidden").withWarning("119 user is not authorised"));
            return;
        }
        // Beside a request for an emergency call, a false alert-ind says only that no alert is raised now.
        if (info.is(Parameter.ALERT) || !info.is(Parameter.EMERGENCY)) followAlert(from.user, info, invite);
        NetworkSdp offer = Seat.sdpOf(invite).orElseThrow();
        if (call == null) {
            condition.follow(from.user, info);
            call = new ServerCall(run, this, dice, frames, from.user, offer);
        } else {
            followType(from.user, info);
        }
        call.onInvite(dialog, offer, answer);
    }

    void onBye(Connection.Dialog dialog) {
        if (call != null) call.leave(dialog);
    }

    void onPacket(int port, Channel channel, byte[] packet) {
        if (call != null) call.onPacket(port, channel, packet);
    }

    private void followAlert(String sender, McpttInfo info, Content request) {
        alerts.follow(GROUP, sender, info, request)
                .ifPresent(news -> others(sender).forEach(member -> member.tell(news)));
    }

    private void followType(String user, McpttInfo info) {
        if (!condition.follow(user, info)) return;
        others(user).forEach(member -> {
            if (call == null || !call.update(member.user, user)) member.tell(Content.NONE.with(describe(user)));
        });
    }

    Stream<Connection> others(String user) {
        return members.values().stream().filter(member -> !member.user.equals(user));
    }

    Part describe(String user) {
        return condition
                .describe()
                .set(Parameter.CALLING_USER, user)
                .set(Parameter.SESSION_TYPE, "prearranged")
                .set(Parameter.CALLING_GROUP, GROUP)
                .toPart();
    }

    boolean isInEmergency() {
        return condition.type() == CallType.EMERGENCY;
    }

    int newPort() {
        lastPort = 1024 + (lastPort + 4) % 32_768;
        return lastPort;
    }

    /** What was last told of each alert that stands, by its user. */
    Map<String, Content> alerts() {
        return alerts.standingIn(GROUP);
    }

    /** As a dispatcher does it (TS 24.379 12.1.1.2). */
    void cancelAlertOf(String user) {
        followAlert(
                "sip:dispatcher@example.org",
                new McpttInfo().set(Parameter.ALERT, false).set(Parameter.ORIGINATED_BY, user),
                Content.NONE);
    }
}
