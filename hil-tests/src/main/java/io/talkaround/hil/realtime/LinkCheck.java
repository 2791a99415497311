package io.talkaround.hil.realtime;

import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.rig.Site;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/** Tells a silent radio from a dead link: a second agent takes the device's place, and the two probe each other. */
final class LinkCheck {
    private static final Message PROBE = new Message("GROUP CALL PROBE", Map.of("Group", "sip:link-check@example.org"));
    private static final int TRIES = 10;

    private LinkCheck() {}

    /**
     * Both boards have to be idle.
     *
     * @param wasHeard whether the device has been heard, which has to do if its board lacks the bench tools
     */
    static void run(Site site, boolean wasHeard) throws BrokenRig, InterruptedException {
        site.device().requireReachable();
        Simulator standIn;
        try {
            standIn = agentOn(site.device(), site);
        } catch (BrokenRig cannot) {
            if (wasHeard) return;
            throw new BrokenRig("The device was never heard, and the link cannot be checked. " + cannot.getMessage());
        }
        try (standIn;
                Simulator simulator = agentOn(site.simulator(), site)) {
            if (carries(standIn, simulator, site.multicast())
                    && carries(simulator, standIn, site.multicast())
                    && carries(standIn, simulator, site.simulator().address())
                    && carries(simulator, standIn, site.device().address())) return;
        }
        throw new BrokenRig("The link between the boards does not carry multicast and unicast both ways, even without"
                + " the radio. Check the cable or bridge, and the interfaces and addresses in the rig file.");
    }

    private static Simulator agentOn(Board board, Site site) throws BrokenRig {
        Peer radio = new OtherRadio();
        return new Simulator(board, radio.command(board, site.multicast()), new Trace(radio.name()));
    }

    private static boolean carries(Simulator from, Simulator to, String address)
            throws BrokenRig, InterruptedException {
        BlockingQueue<Simulator.Heard> heard = to.heard(Channel.CALL_CONTROL);
        for (int i = 0; i < TRIES; i++) {
            from.send(PROBE, address + ":" + Ports.GROUP.of(Channel.CALL_CONTROL));
            Simulator.Heard one = heard.poll(200, TimeUnit.MILLISECONDS);
            if (one != null && one.message().equals(PROBE) && one.to().startsWith(address + ":")) return true;
        }
        return false;
    }
}
