package io.talkaround.protocol.onnetwork.service;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.AffiliationCommand;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Another user asks this one to join or leave groups: the negotiated mode of TS 24.379 9.2.1.5. */
public final class AffiliationRequests {
    /** After this, {@code accept} can no longer mean a question that the user has forgotten. */
    private static final Duration ANSWER_WITHIN = Duration.ofMinutes(1);

    private final Uplink uplink;
    private final Affiliations affiliations;
    private final Runnable publish;
    private final Timer lapse;
    private final Throttle rate = new Throttle(10, Duration.ofSeconds(1));
    private @Nullable AffiliationCommand waiting;

    AffiliationRequests(Uplink uplink, Affiliations affiliations, Runnable publish) {
        this.uplink = uplink;
        this.affiliations = affiliations;
        this.publish = publish;
        lapse = uplink.timers.timer("affiliation request", ANSWER_WITHIN, () -> waiting = null);
    }

    public Reply onMessage(Content message, @Nullable McpttId from) {
        AffiliationCommand command = AffiliationCommand.of(message).orElse(null);
        if (command == null) return uplink.malformedXml();
        if (!uplink.tally.admits(rate.admits(uplink.timers.nowNs()), Tally.Of.OVER_LIMIT)) return Reply.BUSY;
        switch (uplink.network.consent().affiliationRequests()) {
            case ACCEPT -> obey(command);
            case ASK -> ask(command, from);
            case REJECT -> uplink.tally.count(Tally.Of.IGNORED_CALL_CONTROL);
        }
        return Reply.OK;
    }

    /** A new question takes the place of one that waits. */
    private void ask(AffiliationCommand command, @Nullable McpttId from) {
        List<Group> joins = known(command.join()), leaves = known(command.leave());
        if (joins.isEmpty() && leaves.isEmpty()) {
            obey(command); // nothing that the user hears can change
            return;
        }
        waiting = command;
        lapse.start();
        joins.forEach(group -> tell(group, from, 1));
        leaves.forEach(group -> tell(group, from, 0));
    }

    private void tell(Group group, @Nullable McpttId from, int joins) {
        uplink.notices.tell(uplink.notices
                .begin(Event.AFFILIATION_REQUEST, Via.NETWORK, CallKind.GROUP, CallType.BASIC, group.name())
                .details(from, joins, null));
    }

    /** False if no request waits. */
    public boolean answer(boolean accepted) {
        AffiliationCommand command = waiting;
        waiting = null;
        lapse.stop();
        if (command != null && accepted) obey(command);
        return command != null;
    }

    private void obey(AffiliationCommand command) {
        command.leave().forEach(affiliations::leaveStrange);
        known(command.leave()).forEach(affiliations::leave);
        List<Group> joins = known(command.join());
        joins.forEach(affiliations::join);
        publish.run(); // also if nothing changes here, since whoever asks has seen otherwise
        if (joins.size() < command.join().size())
            uplink.notices.fault("This radio was asked to join a group that it lacks. Add the group to the codeplug.");
    }

    private List<Group> known(List<String> ids) {
        Set<String> sought = Set.copyOf(ids);
        return uplink.policy.profile().groups().stream()
                .filter(group -> sought.contains(group.id().toString()))
                .toList();
    }
}
