package io.talkaround.hal.panel;

import java.util.List;

/** The group knob. A position counts once the knob rests there, so those that it passes are not selected. */
final class Selector implements Contact.Watcher {
    private static final long RESTS_NS = 200_000_000;
    private static final int NOWHERE = 0;

    final List<Contact> contacts;
    private final Wiring.Coding coding;
    private final User user;
    private long restsAtNs = Panel.NEVER;
    private volatile int position = NOWHERE;

    Selector(Wiring wiring, User user) {
        this.coding = wiring.coding();
        this.user = user;
        contacts = wiring.selector().stream()
                .map(pin -> new Contact(pin, wiring.debounce().toNanos(), this))
                .toList();
    }

    int position() {
        return position;
    }

    @Override
    public void onFound(boolean closed, long nowNs) {
        restsAtNs = nowNs;
    }

    @Override
    public void onChange(boolean closed, long timeNs) {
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
        int found = read();
        if (found != NOWHERE && found != position) {
            position = found;
            user.select(found);
        }
        return Panel.NEVER;
    }

    private int read() {
        int bits = 0;
        for (int i = 0; i < contacts.size(); i++) {
            if (contacts.get(i).fd() < 0) return NOWHERE;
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
