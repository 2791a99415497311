package io.talkaround.protocol.onnetwork.service;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.body.PocSettings;
import io.talkaround.protocol.onnetwork.body.Presence;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** From SIP registration to MCPTT service: authorisation (TS 24.379 7.2.2), then affiliation (9.2.1.2, 9.2.1.3). */
public final class Service {
    /** A small server may affiliate without ever saying so. */
    private static final Duration NOTIFY_WITHIN = Duration.ofSeconds(1);

    private static final Duration FIRST_RETRY = Duration.ofSeconds(5);

    /** Time for the agent to register again first. */
    private static final Duration DOUBT_AFTER = Duration.ofSeconds(1);

    private static final int MAX_DOUBLINGS = 5;
    private static final int TIMEOUT = 408;

    private enum State {
        NOT_REGISTERED,
        AUTHORISING,
        AFFILIATING,
        IN_SERVICE
    }

    public final AffiliationRequests requests;

    private final Uplink uplink;
    private final Consumer<Boolean> onService;
    private final Publication settings;
    private final Publication affiliation;
    private final Timer notifyWait;
    private final Timer retry;
    private final Timer doubt;
    private final Timer change;
    private final Affiliations groups;
    private State state = State.NOT_REGISTERED;
    private boolean subscribed;
    private boolean notifies;
    private boolean renewing;
    private String publication = "";
    private String subscription = "";
    private int failures;

    /** {@code onGroup} hears of each group that is taken away or given back. */
    public Service(Uplink uplink, Consumer<Boolean> onService, Consumer<Group> onGroup) {
        this.uplink = uplink;
        this.onService = onService;
        groups = new Affiliations(uplink, onGroup);
        // By a timer, so that the answer to a request goes out before the PUBLISH that it causes.
        change = uplink.timers.timer("affiliation change", Duration.ZERO, this::publishChange);
        requests = new AffiliationRequests(uplink, groups, change::start);
        settings = new Publication(uplink, "poc-settings", this::settingsBodies, () -> false, this::onAuthorisation);
        affiliation = new Publication(
                uplink,
                "presence",
                this::affiliationBodies,
                () -> groups.wanted().isEmpty(),
                this::onAffiliation);
        notifyWait = uplink.timers.timer("affiliation wait", NOTIFY_WITHIN, this::conclude);
        retry = uplink.timers.timer("authorisation retry", FIRST_RETRY, settings::publish);
        doubt = uplink.timers.timer("service in doubt", DOUBT_AFTER, this::renew);
        uplink.onDoubt = doubt::startIfStopped;
    }

    /** Service is shown meanwhile: it ends only if the server refuses this too. */
    private void renew() {
        if (!isInService()) return;
        renewing = true;
        settings.publish();
    }

    public boolean isInService() {
        return state == State.IN_SERVICE;
    }

    /** Whether the group has been taken from the user. */
    public boolean hasLeft(Group group) {
        return groups.hasLeft(group);
    }

    /** The user wants a group back that was taken away. */
    public void askFor(Group group) {
        if (!groups.hasLeft(group)) return;
        groups.join(group);
        change.start();
    }

    private void publishChange() {
        if (state == State.AFFILIATING || isInService()) affiliation.publish();
    }

    public void onRegistered() {
        enter(State.AUTHORISING);
        settings.publish();
    }

    /** A server may invite the radio to a call in progress before it reports the affiliation. */
    public void onInvited() {
        if (state == State.AFFILIATING) enter(State.IN_SERVICE);
    }

    /** The access token has changed. */
    public void authoriseAgain() {
        if (state != State.NOT_REGISTERED) settings.publish();
    }

    public void onLost() {
        settings.forget();
        affiliation.forget();
        retry.stop();
        groups.onLost();
        subscribed = false;
        failures = 0;
        enter(State.NOT_REGISTERED);
    }

    public void logOff() {
        affiliation.withdraw();
        settings.withdraw();
    }

    private List<Part> settingsBodies() {
        return List.of(
                uplink.infoFor(uplink.policy.id()).toPart(),
                PocSettings.of(
                        uplink.network.clientId(),
                        uplink.policy.profile().user().askBefore().isEmpty()));
    }

    private List<Part> affiliationBodies() {
        publication = HexFormat.of().toHexDigits(uplink.host.random().nextLong());

        return List.of(
                ownInfo(),
                Presence.wanting(uplink.policy.id(), uplink.network.clientId(), groups.wanted(), publication));
    }

    private Part ownInfo() {
        return new McpttInfo().set(Parameter.REQUEST_URI, uplink.policy.id()).toPart();
    }

    private void onAuthorisation(Reply reply) {
        if (isRefused(reply, "to authorise this user")) return;
        if (renewing && isInService()) affiliation.publish();
        renewing = false;
        if (state != State.AUTHORISING) return;
        retry.stop();
        enter(State.AFFILIATING);
        if (!subscribed) {
            subscribed = true;
            notifies = true;
            Content subscribe = Uplink.request()
                    .with("Event", "presence")
                    .with("Expires", Uplink.FOR_EVER)
                    .with("Accept", Presence.TYPE)
                    .with(ownInfo());
            uplink.signalling.subscribe(
                    uplink.network.psi(), subscribe, answer -> notifies = answer.isSuccess(), this::onNotify);
        }
        affiliation.publish();
    }

    private void onAffiliation(Reply reply) {
        // A group that the server will not give back must not cost the others.
        if (reply.status() / 100 == 4 && reply.status() != TIMEOUT && !reply.isUnsupported() && groups.stopAsking()) {
            change.start();
            return;
        }
        if (!groups.wanted().isEmpty() && isRefused(reply, "the affiliation")) return;
        if (state != State.AFFILIATING) return;
        if (reply.isSuccess() && notifies) notifyWait.start();
        else enter(State.IN_SERVICE);
    }

    private boolean isRefused(Reply reply, String what) {
        if (reply.isSuccess() || reply.isUnsupported()) return false;
        if (failures == 0)
            uplink.notices.fault(
                    "The server has refused " + what + ": " + reply.explanation() + ". The radio keeps trying.");
        tryAgainLater();
        return true;
    }

    /** A radio that is refused all of its groups hears more in direct mode. One that was taken out of them stays in reach. */
    private void conclude() {
        if (groups.areAllRefused()) tryAgainLater();
        else enter(State.IN_SERVICE);
    }

    private void tryAgainLater() {
        enter(State.AUTHORISING);
        long waitNs = retry.valueNs() << Math.min(failures++, MAX_DOUBLINGS);
        retry.startFor(waitNs / 2 + uplink.host.random().nextLong(waitNs / 2));
    }

    private void onNotify(Content notify) {
        String dialog = notify.token("Call-ID").orElse("");
        boolean goesOn = dialog.equals(subscription)
                && !notify.token("Subscription-State").orElse("").equalsIgnoreCase("terminated");
        if (notify.parts().isEmpty()) return;
        subscription = dialog;
        Presence presence = Presence.of(notify, uplink.network.clientId()).orElse(null);
        if (presence == null) {
            uplink.tally.count(Tally.Of.MALFORMED_XML);
            return;
        }
        groups.onNotify(
                presence, !change.isRunning() && presence.publication().equals(publication), goesOn, isInService());
        if (isInService() || (state == State.AFFILIATING && groups.isSettled())) conclude();
    }

    private void enter(State next) {
        boolean before = isInService();
        notifyWait.stop();
        state = next;
        if (isInService()) failures = 0;
        if (before != isInService()) onService.accept(isInService());
    }

    public MachineStatus status(Group group) {
        return MachineStatus.of(
                        "service",
                        CallKind.GROUP,
                        group.name(),
                        state.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .storing("affiliation", groups.status(group));
    }
}
