package io.talkaround.hil.realtime;

import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.ssue.Message;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What differs between the two kinds of other side. An address is "host:port", and may hold a case's $names. */
interface Peer {
    String name();

    /** The arguments of {@code talkaround} that start it. */
    List<String> command(Board board, String multicast);

    /** The $names that its cases have besides the common ones. */
    Map<String, Object> names();

    /** Has the other side use keys, and returns the files that the device needs for that, by name. */
    Map<String, byte[]> protect(Message setUp, Simulator simulator, Contents contents, Scratch scratch)
            throws BrokenRig, IOException;

    /** Where it is to send this message, which it now does. */
    String sendsTo(String message);

    /** Where the device has to send this message. */
    String hearsAt(String message);

    /** Whether all that the device has sent must have had its row before the peer sends. */
    boolean takesTurns();

    /** Whether a device that is being switched off may send this. */
    boolean isLogOff(Message message);
}
