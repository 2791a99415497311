package io.talkaround.firmware.radio;

import io.talkaround.firmware.board.LinkSettings;
import io.talkaround.firmware.codeplug.NetworkSettings;
import io.talkaround.firmware.link.ServerChannel;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.sip.UserAgent;
import io.talkaround.firmware.sip.hop.Sockets;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.mode.ModeSelector;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;

/** Joins the on-network client to its server. A radio without one never loads this class, nor anything of SIP. */
final class NetworkService {
    /** How long each of the two steps of logging off may hold up power-off. */
    private static final long FAREWELL_NS = 400_000_000;

    private final Worker slow = new Worker();
    private final EventLoop loop;
    private final Timers timers;
    private final UserAgent agent;

    NetworkService(
            NetworkSettings settings,
            LinkSettings link,
            ModeSelector modes,
            EventLoop loop,
            Traffic traffic,
            Consumer<String> fault) {
        this.loop = loop;
        timers = modes.ue().timers();
        Sockets sockets = new Sockets(settings.account(), loop, timers, slow, traffic.tap());
        agent = new UserAgent(
                settings.account(),
                settings.service().clientId(),
                sockets,
                timers,
                modes.ue().host().random(),
                fault);
        modes.use(new ModeSelector.Server(
                settings.service(),
                agent,
                (address, receiver) -> new ServerChannel(address, receiver, link::trafficClassOf, loop, traffic)));
    }

    /** The thread is not under the watchdog: a name server that hangs is no reason to restart a radio. */
    void start(Threads threads) {
        threads.start("dialler", slow);
        loop.post(agent::start);
    }

    void setCoverage(boolean covered) {
        agent.setCoverage(covered);
    }

    /** For the supervisor's thread. */
    void onNetworkChange() {
        loop.postSurely(agent::onNetworkChange);
    }

    Map<String, Object> status() {
        return agent.status();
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
