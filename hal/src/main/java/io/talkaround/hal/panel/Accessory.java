package io.talkaround.hal.panel;

import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.EventNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An input device in service, such as a foot switch. It may come and go at any time, and what is there of it works. */
final class Accessory implements Source, EventNode.Listener {
    /** A device's nodes come one by one, and udev gives each its group later still. */
    private static final long SETTLE_NS = 1_000_000_000;

    private record Key(Code code, Contact contact) {}

    final Mapping mapping;
    private final Kernel kernel;
    private final Selector selector;
    private final User user;
    private final Nodes nodes;
    private final List<Key> keys = new ArrayList<>();
    private int watcher = -1;
    private boolean started;
    private long searchNs;
    private long settledNs;
    private long counts;
    private long position;
    private volatile Nodes.@Nullable Cause told;

    Accessory(Kernel kernel, Mapping mapping, Selector selector, User user) {
        this.kernel = kernel;
        this.mapping = mapping;
        this.selector = selector;
        this.user = user;
        nodes = new Nodes(kernel, mapping);
        searchNs = settledNs = kernel.nanoTime();
    }

    void add(Code code, Contact contact) {
        keys.add(new Key(code, contact));
    }

    /** {@code watcher} is {@link Kernel#watchDevices}. If that failed, a missing device is sought every second. */
    void watchWith(int watcher) {
        this.watcher = watcher;
    }

    void onDevicesChanged(long nowNs) {
        searchNs = nowNs;
        if (started && nowNs >= settledNs) settledNs = nowNs + SETTLE_NS;
    }

    boolean isMissing() {
        return told != null;
    }

    @Override
    public int places() {
        return Nodes.MOST;
    }

    @Override
    public void listen(int[] fds, int first, boolean all) {
        for (int i = 0; i < Nodes.MOST; i++)
            fds[first + i] = i < nodes.open.size() ? nodes.open.get(i).fd() : -1;
    }

    @Override
    public long service(boolean[] ready, int first, long nowNs) {
        for (int i = nodes.open.size() - 1; i >= 0; i--) if (!read(nodes.open.get(i), nowNs)) lose(i, nowNs);
        if (nowNs >= searchNs) search(nowNs);
        long nextNs = searchNs;
        for (int i = 0; i < keys.size(); i++) {
            Key key = keys.get(i);
            if (key.contact.wantsLevel(nowNs)) key.contact.onLevel(nodes.isDown(key.code), nowNs);
            nextNs = Math.min(nextNs, key.contact.quietAtNs());
        }
        return nextNs;
    }

    /** Whether or not poll found it ready: reading the keys' levels would discard an event that came since. */
    private boolean read(EventNode node, long nowNs) {
        return node.readEvents(this, nowNs) >= 0
                && node.readKeys() >= 0
                && (!nodes.grabs(node) || node.grab() >= 0)
                && readKnob(node, nowNs);
    }

    private boolean readKnob(EventNode node, long nowNs) {
        Code axis = mapping.selector();
        if (axis == null || node.fd() != knobFd(axis)) return true;
        if (node.readAxis(axis) < 0) return false;
        int now = selector.positionOf(node.axisValue(), node.axisValues());
        if (now != position) selector.turnTo(now, nowNs);
        position = now;
        return true;
    }

    /** Of two absolute knobs with one name, the first counts. */
    private int knobFd(Code axis) {
        for (int i = 0; i < nodes.open.size(); i++)
            if (nodes.open.get(i).isAbsolute(axis)) return nodes.open.get(i).fd();
        return -1;
    }

    @Override
    public void onKey(int number, long timeNs) {
        for (int i = 0; i < keys.size(); i++) {
            Key key = keys.get(i);
            if (key.code.number() == number) key.contact.onEdge(nodes.isDown(key.code), timeNs);
        }
    }

    @Override
    public void onTurn(int number, int by, long timeNs) {
        Code axis = mapping.selector();
        if (axis == null || axis.number() != number || axis.kind() == Code.Kind.ABSOLUTE) return;
        counts += by;
        if (counts / mapping.detent() != 0) selector.turnBy(counts / mapping.detent(), timeNs);
        counts %= mapping.detent();
    }

    private void lose(int index, long nowNs) {
        EventNode node = nodes.open.remove(index);
        restart(node, nowNs);
        node.close();
        if (told == null) {
            told = Nodes.Cause.ABSENT;
            user.fault("The input device " + mapping.device() + " has gone. Plug it in again.");
        }
        searchNs = settledNs = nowNs + SETTLE_NS;
    }

    /** The node has come or gone, so its keys are let go, and count once they have been seen released. */
    private void restart(EventNode node, long nowNs) {
        for (Key key : keys) {
            if (!node.has(key.code)) continue;
            key.contact.detach();
            if (nodes.has(key.code)) key.contact.attach(nodes.isDown(key.code), nowNs);
        }
    }

    private void search(long nowNs) {
        if (watcher >= 0) mapping.device().watch(kernel, watcher);
        int before = nodes.open.size();
        Nodes.Trouble trouble = nodes.search();
        for (EventNode node : nodes.open.subList(before, nodes.open.size())) {
            restart(node, nowNs);
            readKnob(node, nowNs); // if it fails, the next poll says so
        }
        started = true;
        searchNs = Panel.NEVER;
        Nodes.Cause cause = trouble == null ? null : trouble.cause();
        if (cause != told && nowNs < settledNs && (trouble != null || nodes.open.size() == before)) {
            searchNs = settledNs;
            return;
        }
        // Nothing tells when another program ends its grab.
        if (cause == Nodes.Cause.GRABBED || (cause != null && watcher < 0)) searchNs = nowNs + SETTLE_NS;
        if (cause == told) return;
        told = cause;
        if (trouble != null) user.fault(trouble.text());
        else user.recovered("The input device " + mapping.device() + " works.");
    }

    @Override
    public void close() {
        keys.forEach(key -> key.contact.detach());
        nodes.close();
    }
}
