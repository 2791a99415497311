package io.talkaround.firmware.radio;

import io.talkaround.firmware.mmi.Verb;
import java.util.ArrayList;
import java.util.List;

/** Who is keeping PTT down, so that a client that goes away ends its own {@code ptt hold} and nobody else's press. */
final class Presses {
    private final List<Object> holders = new ArrayList<>();
    private boolean latched;
    /** Whose press lasts until {@code ptt up}, if it is one client's alone. */
    private Object latchedBy = this;

    /** After a command has been carried out. A call that is only joined opens no microphone, and is no press. */
    void note(Verb verb, Object from, boolean openedMicrophone) {
        switch (verb) {
            case PTT_UP -> clear();
            case PTT_HOLD -> {
                if (latchedBy.equals(from)) latched = false;
                if (!holders.contains(from)) holders.add(from);
            }
            case PTT_DOWN -> latch(from);
            case UPGRADE_EMERGENCY, UPGRADE_IMMINENT_PERIL -> {
                if (!holders.contains(from)) latch(from);
            }
            case CALL_GROUP, CALL_BROADCAST, CALL_PRIVATE -> {
                if (openedMicrophone && !holders.contains(from)) latch(from);
            }
            default -> {}
        }
    }

    private void latch(Object from) {
        latchedBy = latched && !latchedBy.equals(from) ? this : from;
        latched = true;
    }

    /** PTT is up, by a command or because the floor was lost. */
    void clear() {
        holders.clear();
        latched = false;
    }

    /** Forgets a client, and tells whether it alone was keeping PTT down. */
    boolean endsWith(Object client) {
        return holders.remove(client) && holders.isEmpty() && !latched;
    }
}
