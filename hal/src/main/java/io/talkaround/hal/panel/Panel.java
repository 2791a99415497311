package io.talkaround.hal.panel;

import io.talkaround.hal.Driver;
import io.talkaround.hal.HalException;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.gpio.Pin;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The body of the buttons thread. It sleeps in one poll for all devices, with no time-out while nothing is pressed. */
public final class Panel implements Driver {
    public static final int VOLUME_STEPS = 8;
    static final long NEVER = Long.MAX_VALUE;
    private static final int WAKE_UP = 0, DEVICES = 1, SOURCES = 2;

    private final Kernel kernel;
    private final User user;
    private final List<Bank> banks = new ArrayList<>();
    private final List<Button> buttons = new ArrayList<>();
    private final List<Accessory> accessories = new ArrayList<>();
    private final List<Source> sources = new ArrayList<>();
    private final Map<Lamp, Switch> lamps = new EnumMap<>(Lamp.class);
    private final Ptt ptt;
    private final Selector selector;
    private final boolean hasSelector;
    private final Volume volume;
    private final boolean hasVolume;
    private final @Nullable Switch amplifier;
    private final long amplifierHoldNs;
    private final int[] fds;
    private final boolean[] ready;
    private final ByteBuffer one =
            ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder()).putLong(0, 1);
    private final ByteBuffer discarded = ByteBuffer.allocate(1024);
    private final AtomicLong turns = new AtomicLong();
    private volatile int wakeUp = -1;
    private volatile boolean stopping;
    private volatile long soundEndedNs;
    private volatile long amplifierOnNs = NEVER;
    private long nextNs;

    /** Touches no device. */
    public Panel(Kernel kernel, Wiring wiring, List<Mapping> mappings, User user) {
        this.kernel = kernel;
        this.user = user;
        ptt = new Ptt(user);
        volume = new Volume(user);
        hasVolume = wiring.volumeUp() != null
                || mappings.stream().anyMatch(each -> each.keys().containsKey(Mapping.Role.VOLUME_UP));
        selector = new Selector(wiring, user);
        hasSelector = !wiring.selector().isEmpty() || mappings.stream().anyMatch(each -> each.selector() != null);
        addButton(wiring.ptt(), wiring, ptt.button());
        addButton(wiring.emergency(), wiring, new EmergencyHold(user, wiring.raiseAfter(), wiring.cancelAfter()));
        addButton(wiring.volumeUp(), wiring, volume.button(+1));
        addButton(wiring.volumeDown(), wiring, volume.button(-1));
        for (int i = 0; i < selector.contacts.size(); i++)
            bankOf(wiring.selector().get(i)).add(wiring.selector().get(i), selector.contacts.get(i));
        for (Mapping mapping : mappings) addAccessory(mapping);
        wiring.lamps().forEach((lamp, pin) -> lamps.put(lamp, addSwitch(pin)));
        amplifier = wiring.amplifier() == null ? null : addSwitch(wiring.amplifier());
        amplifierHoldNs = wiring.amplifierHold().toNanos();
        soundEndedNs = kernel.nanoTime() - amplifierHoldNs;
        nextNs = kernel.nanoTime();
        sources.addAll(banks);
        sources.addAll(accessories);
        fds = new int[SOURCES + sources.stream().mapToInt(Source::places).sum()];
        ready = new boolean[fds.length];
    }

    private void addButton(@Nullable Pin pin, Wiring wiring, Button.Action action) {
        if (pin == null) return;
        Button button = new Button(Button.Name.of(pin), wiring.debounce().toNanos(), action, user);
        buttons.add(button);
        bankOf(pin).add(pin, button.contact);
    }

    private void addAccessory(Mapping mapping) {
        Accessory accessory = new Accessory(kernel, mapping, selector, user);
        accessories.add(accessory);
        mapping.keys().forEach((role, key) -> {
            Button.Action action =
                    switch (role) {
                        case PTT -> ptt.button();
                        case EMERGENCY -> new EmergencyHold(user, mapping.raiseAfter(), mapping.cancelAfter());
                        case VOLUME_UP -> volume.button(+1);
                        case VOLUME_DOWN -> volume.button(-1);
                    };
            String member = "input." + accessories.size() + "."
                    + role.name().toLowerCase(Locale.ROOT).replace('_', '-');
            Button button = new Button(
                    Button.Name.of(member, key, mapping), mapping.debounce().toNanos(), action, user);
            buttons.add(button);
            accessory.add(key, button.contact);
        });
    }

    private Switch addSwitch(Pin pin) {
        Switch added = new Switch(pin);
        bankOf(pin).switches.add(added);
        return added;
    }

    private Bank bankOf(Pin pin) {
        for (Bank bank : banks) if (bank.label.equalsIgnoreCase(pin.chip())) return bank;
        Bank bank = new Bank(kernel, pin.chip(), user);
        banks.add(bank);
        return bank;
    }

    /** Claims every line or none. Input devices are sought later, by the thread: a missing one is only a fault. */
    public void open() throws HalException {
        try {
            for (Bank bank : banks) bank.open();
            wakeUp = kernel.openWakeUp();
            if (wakeUp < 0)
                throw new HalException("The buttons cannot be watched: too many files are open. Raise the limit.");
        } catch (HalException refusal) {
            banks.forEach(Bank::close);
            throw refusal;
        }
        // A board that has lost its volume buttons must not be left quiet for good.
        if (hasVolume) volume.restore();
        fds[WAKE_UP] = wakeUp;
        // Older kernels do not end a poll when its chip goes. If this fails too, the watchdog's next poke finds out.
        fds[DEVICES] = kernel.watchDevices();
        for (Accessory accessory : accessories) accessory.watchWith(fds[DEVICES]);
    }

    /** For {@code doctor}: claims the lines and frees them. Returns a sentence for each button that reads as pressed. */
    public static List<String> examine(Kernel kernel, Wiring wiring) throws HalException {
        Panel panel = new Panel(kernel, wiring, List.of(), new User() {});
        try {
            for (Bank bank : panel.banks) bank.open();
            return panel.buttons.stream()
                    .filter(button -> button.state() == Button.State.IGNORED)
                    .map(button -> button.name.neverReleased())
                    .toList();
        } finally {
            panel.banks.forEach(Bank::close);
        }
    }

    @Override
    public void run() {
        try {
            while (!stopping) turn();
        } finally {
            sources.forEach(Source::close);
            if (fds[DEVICES] >= 0)
                kernel.close(fds[DEVICES]); // the eventfd stays, as other threads may yet write to it
        }
    }

    /** One wait, and all that follows from it. */
    public void turn() {
        turns.incrementAndGet();
        await();
        long nowNs = kernel.nanoTime();
        long next = holdAmplifier(nowNs);
        if (ready[DEVICES])
            for (int i = 0; i < accessories.size(); i++) accessories.get(i).onDevicesChanged(nowNs);
        for (int i = 0, first = SOURCES;
                i < sources.size();
                first += sources.get(i++).places())
            next = Math.min(next, sources.get(i).service(ready, first, nowNs));
        for (int i = 0; i < buttons.size(); i++)
            next = Math.min(next, buttons.get(i).runTimers(nowNs));
        nextNs = Math.min(next, selector.runTimers(nowNs));
        if (amplifier == null || !amplifier.isOn()) amplifierOnNs = NEVER;
        else if (amplifierOnNs == NEVER) amplifierOnNs = kernel.nanoTime();
    }

    private void await() {
        listen(false);
        long waitNs = Math.max(0, nextNs - kernel.nanoTime());
        kernel.poll(fds, ready, nextNs == NEVER ? Kernel.FOREVER : (int) ((waitNs + 999_999) / 1_000_000));
        listen(true);
        kernel.poll(fds, ready, 0);
        for (int i = WAKE_UP; i < SOURCES; i++) if (ready[i]) kernel.read(fds[i], discarded);
    }

    private void listen(boolean all) {
        for (int i = 0, first = SOURCES;
                i < sources.size();
                first += sources.get(i++).places()) sources.get(i).listen(fds, first, all);
    }

    private long holdAmplifier(long nowNs) {
        if (amplifier == null) return NEVER;
        synchronized (amplifier) {
            long offNs = soundEndedNs == NEVER ? NEVER : soundEndedNs + amplifierHoldNs;
            amplifier.wanted = nowNs < offNs;
            if (amplifier.wanted) return offNs;
            amplifierOnNs = NEVER;
            return NEVER;
        }
    }

    /** From any thread; neither blocks nor allocates. */
    public void setLamp(Lamp lamp, boolean lit) {
        if (lamp == Lamp.TRANSMIT) ptt.transmitting = lit;
        Switch line = lamps.get(lamp);
        if (line == null) return;
        line.wanted = lit;
        wake();
    }

    /** Has the amplifier switched on, from any thread. Returns for how long it has been on already. */
    public long soundStarts() {
        if (amplifier == null) return 0;
        long onNs;
        synchronized (amplifier) {
            soundEndedNs = NEVER;
            onNs = amplifierOnNs;
        }
        wake();
        return onNs == NEVER ? 0 : kernel.nanoTime() - onNs;
    }

    public void soundEnds() {
        soundEndedNs = kernel.nanoTime();
        wake();
    }

    /** From any thread. */
    public Map<String, Object> status() {
        Map<String, Object> status = new LinkedHashMap<>();
        for (Button button : buttons)
            status.put(button.name.member(), button.state().name().toLowerCase(Locale.ROOT));
        if (hasSelector) status.put("selector", selector.position());
        if (hasVolume) status.put("volume", volume.step());
        status.put(
                "chips-missing",
                banks.stream()
                        .filter(bank -> !bank.isOpen())
                        .map(bank -> bank.label)
                        .toList());
        if (!accessories.isEmpty())
            status.put(
                    "inputs-missing",
                    accessories.stream()
                            .filter(Accessory::isMissing)
                            .map(each -> each.mapping.device().text())
                            .toList());
        status.put(
                "edges-missed",
                Stream.concat(buttons.stream().map(button -> button.contact), selector.contacts.stream())
                        .mapToLong(Contact::edgesMissed)
                        .sum());
        return status;
    }

    @Override
    public long poke() {
        wake();
        return turns.get();
    }

    @Override
    public void shutdown() {
        stopping = true;
        wake();
    }

    private void wake() {
        if (wakeUp >= 0) kernel.write(wakeUp, one);
    }
}
