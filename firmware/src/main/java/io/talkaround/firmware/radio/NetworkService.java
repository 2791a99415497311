package io.talkaround.firmware.radio;

import io.talkaround.firmware.board.LinkSettings;
import io.talkaround.firmware.codeplug.NetworkSettings;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.firmware.keys.server.ProtectedSignalling;
import io.talkaround.firmware.link.ServerChannel;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.provisioning.DocumentStore;
import io.talkaround.firmware.provisioning.Provisioner;
import io.talkaround.firmware.sip.Sockets;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.onnetwork.call.NetworkBearer;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.UserAgent;
import io.talkaround.protocol.onnetwork.xmlsecurity.ProtectedXml;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the network bearer to its server. A radio without one never loads this class, nor anything of SIP. */
final class NetworkService {
    /** How long each of the two steps of logging off may hold up power-off. */
    private static final long FAREWELL_NS = 400_000_000;

    private final Worker slow = new Worker();
    private final EventLoop loop;
    private final Timers timers;
    private final UserAgent agent;
    private final NetworkBearer bearer;
    private final @Nullable Provisioner provisioner;

    NetworkService(
            NetworkSettings settings,
            LinkSettings link,
            Parts radio,
            EventLoop loop,
            Traffic traffic,
            KeyRing keys,
            @Nullable DocumentStore documents,
            Announcer announcer) {
        Consumer<String> fault = announcer::fault;
        this.loop = loop;
        timers = radio.timers();
        Sockets sockets = new Sockets(settings.account(), loop, timers, slow, traffic.tap());
        agent = new UserAgent(
                settings.account(),
                settings.service().clientId(),
                sockets,
                timers,
                radio.host().random(),
                fault);
        boolean logsIn = documents != null && documents.settings().usesToken();
        boolean protectsCalls = radio.policy().profile().protectsCalls();
        XmlProtection xml = settings.security().xml();
        Signalling signalling = logsIn || protectsCalls || xml.isOn()
                ? new ProtectedSignalling(
                        agent,
                        settings.security(),
                        protectsCalls,
                        keys,
                        radio.policy().id(),
                        timers,
                        radio.tally(),
                        fault)
                : agent;
        // Ahead of the first look-up, so that no XML can come before it.
        if (xml.isOn()) slow.submit(() -> ProtectedXml.rehearse(xml, Entropy.SOURCE));
        provisioner = documents == null || !logsIn
                ? null
                : new Provisioner(
                        documents,
                        settings.account().caFile(),
                        signalling,
                        keys,
                        radio,
                        this::authoriseAgain,
                        loop,
                        announcer);
        bearer = new NetworkBearer(
                radio,
                settings.service(),
                provisioner == null ? signalling : provisioner.signalling(),
                (address, receiver) -> new ServerChannel(address, receiver, link::trafficClassOf, loop, traffic));
    }

    private void authoriseAgain() {
        bearer.authoriseAgain();
    }

    /** The thread is not under the watchdog: a name server that hangs is no reason to restart a radio. */
    void start(Threads threads) {
        threads.start("dialler", slow);
        loop.post(agent::start);
        if (provisioner != null) provisioner.start(threads);
    }

    void setCoverage(boolean covered) {
        agent.setCoverage(covered);
    }

    /** For the supervisor's thread. */
    void onNetworkChange() {
        loop.postSurely(agent::onNetworkChange);
    }

    void reportIn(Map<String, Object> status) {
        status.put("sip", agent.status());
        if (provisioner != null) status.put("provisioning", provisioner.status());
    }

    Map<String, Long> counters() {
        return agent.counters();
    }

    /** After the client has sent its BYEs and withdrawn what it published. */
    void logOff() {
        try {
            agent.leave();
            awaitResponses();
            agent.unregister();
            awaitResponses();
        } catch (IOException unheard) {
            // The server finds out when the registration expires.
        }
    }

    private void awaitResponses() throws IOException {
        long untilNs = System.nanoTime() + FAREWELL_NS;
        while (agent.awaitsResponse() && System.nanoTime() < untilNs) {
            loop.await(Math.min(untilNs, timers.nextDeadlineNs()));
            timers.setTime(System.nanoTime());
            loop.dispatch();
            timers.runExpired();
        }
    }
}
