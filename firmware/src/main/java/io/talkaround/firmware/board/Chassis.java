package io.talkaround.firmware.board;

import io.talkaround.audio.device.Speaker;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.hal.Driver;
import io.talkaround.hal.Fix;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.common.Charge;
import java.time.Instant;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The radio, as the parts of its board see it. */
public interface Chassis {
    // ---- Only while being fitted

    Codeplug codeplug();

    LinkSettings link();

    /** Null if the radio runs without {@code --state}. Each user of it keeps to files of its own. */
    @Nullable
    Disk disk();

    /** The group and the volume, as the user left them. */
    StoredSettings settings();

    /** Has the driver run on a thread of this name from boot to power-off, under the watchdog. */
    void addThread(String name, Driver driver);

    /** {@code set} is called on the core thread when a lamp changes, and must neither block nor allocate. */
    void addLamps(BiConsumer<Lamp, Boolean> set);

    void wrapSpeaker(UnaryOperator<Speaker> wrapper);

    /** Adds a member to {@code status}. The supplier is called on the core thread, and must not block. */
    void addStatus(String member, Supplier<Map<String, ?>> value);

    /** An update is not confirmed without this part, such as "the modem". Any thread may ask {@code isThere}. */
    default void addNeed(String part, BooleanSupplier isThere) {}

    // ---- From a driver's thread

    /** Hands the command to the core, without waiting for its outcome. It is never dropped. */
    void obey(MmiCommand command);

    /** Whether the user's own emergency alert is active. */
    boolean isAlerting();

    /** Whether a safety warning sounds, which an alert may follow. */
    boolean isWarning();

    /** From 0 (silent) to 1 (full). */
    void setVolume(double volume);

    void fault(String message);

    /** A device that had failed works again. */
    void recovered(String message);

    /** An event of the MMI. The members are texts, numbers and booleans. */
    void report(String event, Map<String, ?> members);

    /** Whether the modem is registered and has its data bearer. Until a modem says otherwise, the network is tried. */
    void setCoverage(boolean covered);

    /** The user has pressed a button. It is never dropped, and allocates nothing. */
    void onTouch();

    void onManDown(ManDown.Sign sign);

    void setCharge(Charge charge);

    void setPosition(Fix fix);

    /** A trusted time of day, just now. */
    void setUtc(Instant now);
}
