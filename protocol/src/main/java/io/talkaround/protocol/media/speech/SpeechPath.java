package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * From the microphone to the calls, and from the calls to the speaker. Each bearer has a transmitter, since the two
 * grant the floor at different times. They work together only in the calls of one group.
 */
public final class SpeechPath {
    // One packet is in hand at a time, so these serve every call.
    public final RtpPacket packet = new RtpPacket();
    public final AmrFrames frames = new AmrFrames();

    public final Scanner scanner;
    public Monitor monitor = Monitor.NONE;

    final SpeechInput microphone;
    final Speech wanted;
    final McpttId user;
    final RandomGenerator random;
    final long endOfMediaNs;
    final Timers timers;
    final Tally tally;
    final Notices notices;

    private final Transmitter direct;
    private final Transmitter network;

    public SpeechPath(Host host, Profile profile, Timers timers, Tally tally, Notices notices) {
        microphone = host.microphone();
        wanted = profile.speech();
        user = profile.user().id();
        random = host.random();
        endOfMediaNs = profile.timing().of(TimerName.T203).toNanos();
        this.timers = timers;
        this.tally = tally;
        this.notices = notices;
        direct = new Transmitter(this, Via.DIRECT);
        network = new Transmitter(this, Via.NETWORK);
        scanner = new Scanner(host.speaker(), direct, network, timers, tally);
    }

    public Transmitter transmitter(Via via) {
        return via == Via.DIRECT ? direct : network;
    }

    /** Whether speech on that bearer is to go with repeats, where the SDP allows them. */
    public boolean wantsRepeats(Via via) {
        return wanted.redundancy() == Speech.ADAPTIVE ? lossOn(via) > 0 : wanted.redundancy() > 0;
    }

    /** The share of packets that the worst-off listener on that bearer has lately lost. */
    public double lossOn(Via via) {
        return transmitter(via).feedback.loss.share();
    }

    /** Before the inputs that have waited for the radio. */
    public void onTime() {
        direct.onTime();
        network.onTime();
    }

    /** One AMR-WB frame in storage format. A {@code pause} holds no speech and may be left out. */
    public void onFrame(byte[] frame, int length, boolean pause) {
        boolean taken = direct.onFrame(frame, length, pause);
        if (!network.onFrame(frame, length, pause) && !taken) tally.count(Tally.Of.UNSENT_FRAMES);
    }

    /** The call's floor has admitted that packet. */
    public void onSpeech(Talkpath call, RtpPacket heard, AmrFrames payload) {
        monitor.onSpeech(call, heard, payload);
        scanner.offer(call, heard, payload);
    }

    void onSpoken(Talkpath call, byte[] frame) {
        if (call.kind() != CallKind.PRIVATE) scanner.copies.remember(call, frame);
        monitor.onSpoken(call, frame);
    }

    public void onRecordingEnded() {
        direct.onRecordingEnded();
        network.onRecordingEnded();
    }

    /** PTT goes up. */
    public void release() {
        direct.release();
        network.release();
    }

    public void finishNow() {
        direct.finishNow();
        network.finishNow();
    }

    /** The call that the user is talking, or waiting to talk, in. Of two, one that is on the air. */
    public @Nullable Talkpath path() {
        return network.onAir() != null || direct.path() == null ? network.path() : direct.path();
    }

    public boolean isHeld() {
        return direct.isHeld() || network.isHeld();
    }

    public boolean isOnAir() {
        return direct.onAir() != null || network.onAir() != null;
    }

    /** Whether anybody is talking: the user, or somebody who is being played. */
    public boolean isBusy() {
        return path() != null || scanner.playing() != null;
    }
}
