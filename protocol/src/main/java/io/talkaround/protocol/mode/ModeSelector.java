package io.talkaround.protocol.mode;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Refusals;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import io.talkaround.protocol.onnetwork.OnNetworkClient;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Signalling;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a radio in the best mode that it has. It falls back to direct mode the moment that service is lost, and returns
 * once service has been stable and nobody is talking. The selected group, a held PTT, and the user's own emergency and
 * alert go along.
 */
public final class ModeSelector implements OnNetworkClient.Watcher {
    private static final Duration LULL_SOUGHT_EVERY = Duration.ofMillis(100);

    /** Direct call control on the air is a hint that the others have lost the server. */
    private static final Duration DOUBT_AT_MOST_EVERY = Duration.ofSeconds(5);

    /** The way to a server. */
    public record Server(Network network, Signalling signalling, MediaChannel.Opener channels) {}

    private final Ue ue;
    private final AlertNews news;
    private final OffNetworkClient direct;
    private final Consumer<Mode> onMode;
    private final Timer settling;
    private final Timer lull;
    private final Timer doubted;
    private @Nullable OnNetworkClient network;
    private @Nullable Server server;

    private Client client;
    private @Nullable Mode mode;
    private boolean directLink;
    private boolean service;
    private boolean hadService;

    /** Throws with a sentence for the user if the link cannot listen on the configured ports. */
    public ModeSelector(Profile profile, int ssrc, Host host, Consumer<Mode> onMode) throws IOException {
        this.onMode = onMode;
        news = new AlertNews(host.user());
        ue = new Ue(profile, ssrc, host.telling(news));
        direct = new OffNetworkClient(ue);
        client = direct;
        settling = ue.timers().timer("stable service", Duration.ZERO, this::reconsider);
        lull = ue.timers().timer("lull", LULL_SOUGHT_EVERY, this::reconsider);
        doubted = ue.timers().timer("doubt", DOUBT_AT_MOST_EVERY, () -> {});
    }

    /** Before the first {@link #setDirectLink}. */
    public void use(Server given) {
        server = given;
        network = new OnNetworkClient(ue, given.network(), given.signalling(), given.channels(), this);
        news.merge(direct, network);
        if (!given.network().pinned()) return;
        client = network;
        direct.suspend();
    }

    public Ue ue() {
        return ue;
    }

    /** The client that takes the user's commands. */
    public Client client() {
        return client;
    }

    public Mode mode() {
        return mode == null ? Mode.NONE : mode;
    }

    public void onCallControl(ByteBuffer datagram, InetAddress from) {
        if (isPinned()) return;
        direct.onCallControl(datagram, from);
        if (client == direct || server == null || doubted.isRunning()) return;
        doubted.start();
        server.signalling().check();
    }

    public void setDirectLink(boolean available) {
        directLink = available;
        reconsider();
    }

    @Override
    public void onService(boolean available) {
        service = available;
        settling.stop();
        // At power-on there is no history of coming and going to be wary of.
        if (available && hadService)
            settling.startFor(requireNonNull(server).network().stableFor().toNanos());
        hadService |= available;
        reconsider();
    }

    /** A call that comes through the server is proof enough of service, and is not to be missed for the waiting. */
    @Override
    public boolean takesCalls() {
        if (client == direct && service && !isBusy()) settling.stop();
        reconsider();
        return mode == Mode.NETWORK;
    }

    private void reconsider() {
        OnNetworkClient served = network;
        if (served != null && service && mode != Mode.NETWORK) {
            boolean nothingElse = isPinned() || !directLink;
            if (nothingElse || (!settling.isRunning() && !isBusy())) enterNetwork(served);
            else if (!settling.isRunning()) lull.start();
        } else if (served != null && !service && mode == Mode.NETWORK) {
            leaveNetwork(served);
        }
        if (mode != Mode.NETWORK) announce(withoutNetwork());
    }

    private boolean isBusy() {
        return ue.transmitter().path() != null || ue.scanner().isBusy() || direct.hasPrivateCall();
    }

    private void enterNetwork(OnNetworkClient served) {
        Map<String, CallType> urgent = client.ownUrgentCalls();
        direct.suspend();
        handOver(served, Mode.NETWORK, urgent);
    }

    private void leaveNetwork(OnNetworkClient served) {
        Talkpath path = ue.transmitter().path();
        // Words meant for one user or another group must not go out to the selected one.
        boolean held = ue.transmitter().isHeld()
                && path != null
                && path.kind() == CallKind.GROUP
                && path.with().equals(served.selectedGroup());
        Map<String, CallType> interrupted = served.ownUrgentCalls();
        served.leaveCalls();
        if (isPinned()) {
            announce(Mode.NONE);
            return;
        }
        direct.resume();
        handOver(direct, withoutNetwork(), interrupted);
        if (held && directLink) attempt(direct::pressPtt);
    }

    private void handOver(Client next, Mode now, Map<String, CallType> urgent) {
        Client before = client;
        client = next;
        attempt(() -> next.select(before.selectedGroup()));
        announce(now);
        for (String group : before.ownAlerts()) {
            if (!next.ownAlerts().contains(group)) attempt(() -> next.raiseAlert(group));
        }
        urgent.forEach((group, type) -> attempt(() -> next.carryOn(group, type)));
    }

    private interface Step {
        void take() throws Refusal;
    }

    private void attempt(Step step) {
        try {
            step.take();
        } catch (Refusal refusal) {
            ue.fault(refusal.getMessage());
        }
    }

    private Mode withoutNetwork() {
        return directLink && !isPinned() ? Mode.DIRECT : Mode.NONE;
    }

    private boolean isPinned() {
        return server != null && server.network().pinned();
    }

    private void announce(Mode now) {
        if (mode == now) return;
        mode = now;
        onMode.accept(now);
    }

    // ---- What concerns both clients. An alert goes on in every mode that it was raised in, until it is cancelled.

    public void raiseAlert(String group) throws Refusal {
        news.expect(ue.groupNamed(group).name(), ue.id());
        client.raiseAlert(group);
    }

    public void cancelAlert() throws Refusal {
        if (ownAlerts().isEmpty()) throw Refusals.noAlert();
        for (Client each : clients()) {
            if (!each.ownAlerts().isEmpty()) each.cancelAlert();
        }
    }

    public List<String> ownAlerts() {
        return clients().stream()
                .flatMap(each -> each.ownAlerts().stream())
                .distinct()
                .toList();
    }

    public List<UserInEmergency> usersInEmergency() {
        Map<List<?>, UserInEmergency> users = new LinkedHashMap<>();
        for (Client each : clients()) {
            each.usersInEmergency()
                    .forEach(listed -> users.putIfAbsent(List.of(listed.group(), listed.user()), listed));
        }
        return List.copyOf(users.values());
    }

    /** The access token has changed. */
    public void authoriseAgain() {
        if (network != null) network.authoriseAgain();
    }

    public void switchOff() {
        clients().forEach(Client::switchOff);
    }

    private List<Client> clients() {
        return network == null ? List.of(direct) : List.of(direct, network);
    }
}
