package io.talkaround.firmware.radio;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.device.Speaker;
import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.LinkSettings;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.hal.Driver;
import io.talkaround.hal.Fix;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.Charge;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Holds what a board's parts have asked for, and carries their news to the core. */
final class Mounting implements Chassis {
    /** What the parts reach only once the radio is whole. */
    record Core(
            Consumer<MmiCommand> obey,
            View view,
            Sound sound,
            Announcer announcer,
            Events events,
            Lookout lookout,
            Consumer<Boolean> onCoverage) {}

    private final Setup setup;
    private final EventLoop loop;
    private final Lamps lamps;
    private final Whereabouts whereabouts;
    private final StoredSettings settings;
    private final Map<String, Driver> drivers = new LinkedHashMap<>();
    private final Map<String, Supplier<Map<String, ?>>> statuses = new LinkedHashMap<>();
    private final Map<String, BooleanSupplier> needs = new LinkedHashMap<>();
    private Function<Speaker, Speaker> speakerWrapper = Function.identity();
    private final Runnable touched = this::tellOfTouch;
    private @Nullable Core core;
    private volatile Charge charge = Charge.UNKNOWN;

    Mounting(Setup setup, EventLoop loop, Lamps lamps, Whereabouts whereabouts) {
        this.setup = setup;
        this.loop = loop;
        this.lamps = lamps;
        this.whereabouts = whereabouts;
        settings = new StoredSettings(setup.disk(), setup.codeplug().profile().groups(), this::fault);
    }

    Speaker wrap(Speaker speaker) {
        return speakerWrapper.apply(speaker);
    }

    void start(Core whole, Threads threads) {
        core = whole;
        drivers.forEach((name, driver) -> threads.start(name, driver, driver::poke));
    }

    void stop(Threads threads) throws InterruptedException {
        drivers.values().forEach(Driver::shutdown);
        for (String name : drivers.keySet()) threads.awaitEnd(name);
    }

    void post(Runnable job) {
        loop.post(job);
    }

    Charge charge() {
        return charge;
    }

    void reportIn(Map<String, Object> status) {
        statuses.forEach((member, value) -> status.put(member, value.get()));
    }

    /** From any thread, once the radio has booted. */
    List<String> missing() {
        return needs.entrySet().stream()
                .filter(need -> !need.getValue().getAsBoolean())
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public void addNeed(String part, BooleanSupplier isThere) {
        needs.put(part, isThere);
    }

    @Override
    public Codeplug codeplug() {
        return setup.codeplug();
    }

    @Override
    public LinkSettings link() {
        return setup.board().link();
    }

    @Override
    public @Nullable Disk disk() {
        return setup.disk();
    }

    @Override
    public StoredSettings settings() {
        return settings;
    }

    @Override
    public void addThread(String name, Driver driver) {
        drivers.put(name, driver);
    }

    @Override
    public void addLamps(BiConsumer<Lamp, Boolean> set) {
        lamps.add(set);
    }

    @Override
    public void wrapSpeaker(UnaryOperator<Speaker> wrapper) {
        speakerWrapper = speakerWrapper.andThen(wrapper);
    }

    @Override
    public void addStatus(String member, Supplier<Map<String, ?>> value) {
        statuses.put(member, value);
    }

    @Override
    public void obey(MmiCommand command) {
        loop.postSurely(() -> core().obey().accept(command));
    }

    @Override
    public boolean isAlerting() {
        return !core().view().ownAlerts().isEmpty();
    }

    @Override
    public boolean isWarning() {
        return core().lookout().isWarning();
    }

    @Override
    public void setVolume(double volume) {
        loop.post(() -> core().sound().setVolume(volume));
    }

    @Override
    public void fault(String message) {
        loop.post(() -> core().announcer().fault(message));
    }

    @Override
    public void recovered(String message) {
        loop.post(() -> core().announcer().recovered(message));
    }

    @Override
    public void report(String event, Map<String, ?> members) {
        loop.post(() -> core().events().send(core().events().event(event).withAll(members)));
    }

    @Override
    public void setCoverage(boolean covered) {
        loop.postSurely(() -> core().onCoverage().accept(covered));
    }

    @Override
    public void onTouch() {
        loop.postSurely(touched);
    }

    private void tellOfTouch() {
        core().lookout().onUserAct();
    }

    @Override
    public void onManDown(ManDown.Sign sign) {
        loop.postSurely(() -> core().lookout().onManDown(sign));
    }

    @Override
    public void setCharge(Charge now) {
        charge = now;
    }

    @Override
    public void setPosition(Fix fix) {
        whereabouts.setPosition(fix);
    }

    @Override
    public void setUtc(Instant now) {
        whereabouts.setUtc(now);
    }

    private Core core() {
        return requireNonNull(core);
    }
}
