package io.talkaround.hal.panel;

/** The volume, in steps. A button moves it by one, and goes on while it is held. */
final class Volume {
    private static final long REPEAT_NS = 400_000_000;

    private final User user;
    private volatile int step = Panel.VOLUME_STEPS;

    Volume(User user) {
        this.user = user;
    }

    int step() {
        return step;
    }

    void restore() {
        move(user.formerVolume() - step);
    }

    Button.Action button(int direction) {
        return new Button.Action() {
            private long repeats;

            @Override
            public void onPress() {
                repeats = 0;
                move(direction);
            }

            @Override
            public void onHeld(long forNs) {
                // A jammed button stops at the end of the range, and leaves the other one in charge.
                if (forNs / REPEAT_NS <= repeats || repeats >= Panel.VOLUME_STEPS) return;
                repeats++;
                move(direction);
            }
        };
    }

    private void move(int direction) {
        int next = step + direction;
        if (next == step || next < 1 || next > Panel.VOLUME_STEPS) return;
        step = next;
        user.volume(next);
    }
}
