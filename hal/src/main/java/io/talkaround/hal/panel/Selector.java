package io.talkaround.hal.panel;

import java.util.List;

/** The group knob. A position counts once the knob rests there, so those that it passes are not selected. */
final class Selector implements Contact.Watcher {
    private static final long RESTS_NS = 200_000_000;
    private static final int NOWHERE = 0;
    /** An absolute axis with more values is taken for a potentiometer. */
    private static final int MOST_DETENTS = 64;

    final List<Contact> contacts;
    private final Wiring.Coding coding;
    private final User user;
    private long restsAtNs = Panel.NEVER;
    /** Where an input device's knob stands, if that moved last. */
    private int turnedTo = NOWHERE;

    /** Whether a knob without end has moved. At the last group it selects that again, so that its user hears it. */
    private boolean stepped;

    private volatile int position = NOWHERE;

    Selector(Wiring wiring, User user) {
        this.coding = wiring.coding();
        this.user = user;
        contacts = wiring.selector().stream()
                .map(pin -> new Contact(wiring.debounce().toNanos(), this))
                .toList();
    }

    int position() {
        return position;
    }

    /** A knob without end stops at the first and the last group, so that it can be worked blind. */
    void turnBy(long steps, long timeNs) {
        int left = turnedTo == NOWHERE ? position : turnedTo;
        int from = left == NOWHERE ? user.formerPosition() : Math.min(left, user.groups());
        stepped = true;
        turnTo((int) Math.max(1, Math.min(from + steps, user.groups())), timeNs);
    }

    void turnTo(int place, long timeNs) {
        turnedTo = place;
        restsAtNs = timeNs + RESTS_NS;
    }

    /** For an absolute axis. A potentiometer's travel is shared evenly among the groups. */
    int positionOf(long value, long values) {
        return 1 + (int) (values <= MOST_DETENTS ? value : value * user.groups() / values);
    }

    @Override
    public void onFound(boolean closed, long nowNs) {
        turnedTo = NOWHERE;
        restsAtNs = nowNs;
    }

    @Override
    public void onChange(boolean closed, long timeNs) {
        turnedTo = NOWHERE;
        restsAtNs = timeNs + RESTS_NS;
    }

    @Override
    public void onLost() {
        restsAtNs = Panel.NEVER;
    }

    /** Returns when it next needs a turn. */
    long runTimers(long nowNs) {
        if (nowNs < restsAtNs) return restsAtNs;
        restsAtNs = Panel.NEVER;
        int found = turnedTo == NOWHERE ? read() : turnedTo;
        if (found != NOWHERE && (found != position || stepped)) {
            position = found;
            user.select(found);
        }
        stepped = false;
        return Panel.NEVER;
    }

    private int read() {
        int bits = 0;
        for (int i = 0; i < contacts.size(); i++) {
            if (!contacts.get(i).isAttached()) return NOWHERE;
            if (contacts.get(i).isClosed()) bits |= 1 << i;
        }
        return switch (coding) {
            case BINARY -> bits + 1;
            case GRAY -> fromGray(bits) + 1;
            case ONE_EACH -> Integer.bitCount(bits) == 1 ? Integer.numberOfTrailingZeros(bits) + 1 : NOWHERE;
        };
    }

    private static int fromGray(int code) {
        int number = 0;
        for (int rest = code; rest != 0; rest >>= 1) number ^= rest;
        return number;
    }
}
