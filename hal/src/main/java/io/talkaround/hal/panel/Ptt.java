package io.talkaround.hal.panel;

import java.util.ArrayList;
import java.util.List;

/** All the PTT buttons as one, which is down until the last is let go. A jammed one does not lock the others out. */
final class Ptt {
    /** A button that has been held for longer with nothing on the air has lost the floor, or never got it. */
    private static final long ASKING_NS = 3_000_000_000L;

    volatile boolean transmitting;
    private final User user;
    private final List<Holder> holders = new ArrayList<>();

    Ptt(User user) {
        this.user = user;
    }

    Button.Action button() {
        Holder holder = new Holder();
        holders.add(holder);
        return holder;
    }

    private boolean isDown() {
        for (int i = 0; i < holders.size(); i++) if (holders.get(i).holds) return true;
        return false;
    }

    private final class Holder implements Button.Action {
        private boolean holds;
        private long heldNs;

        @Override
        public void onPress() {
            for (int i = 0; i < holders.size(); i++)
                if (!transmitting && holders.get(i).heldNs > ASKING_NS)
                    holders.get(i).onRelease();
            if (!isDown()) user.ptt(true);
            holds = true;
        }

        @Override
        public void onHeld(long forNs) {
            heldNs = forNs;
        }

        @Override
        public void onRelease() {
            boolean held = holds;
            holds = false;
            heldNs = 0;
            if (held && !isDown()) user.ptt(false);
        }
    }
}
