package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.speech.Talkpath.Access;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One bearer's share of the microphone. Speech is kept from the instant of the press, sent once the floor is granted and
 * thrown away if it is not. It then runs late by the wait for the floor, which is worked off by leaving out pauses. The
 * floor is released only when all that was captured has gone out.
 */
public final class Transmitter {
    /** A microphone that has not delivered its last frame by then must not keep the floor. */
    private static final Duration MICROPHONE_CLOSES_WITHIN = Duration.ofMillis(500);

    /**
     * Speech runs late by whole frames, and a frame may go this much early or late. So it leaves as a new one comes from
     * the microphone, and the radio need not wake a second time.
     */
    private static final long LEEWAY_NS = AmrFrames.FRAME_NS / 4;

    private enum Recording {
        NONE,
        RUNNING,
        CLOSING,
        COMPLETE
    }

    final Feedback feedback;

    private final SpeechPath speech;
    private final Via via;
    private final Timers timers;
    private final Redundancy redundancy;
    private final Packetiser packets;
    private final TalkBuffer buffer = new TalkBuffer();
    private final Timer nextFrame;
    private final Timer closing;
    private final StallWatch watch;
    private @Nullable Talkpath path;
    private Recording recording = Recording.NONE;
    private boolean held;
    private boolean asksOnJoining;
    private boolean sending;
    private boolean sentBeside;
    private long delayNs;
    private long repeatDueNs;

    /** After a stall, speech waits until the messages that came meanwhile have been read. */
    private long quietUntilNs = Long.MIN_VALUE;

    Transmitter(SpeechPath speech, Via via) {
        this.speech = speech;
        this.via = via;
        timers = speech.timers;
        feedback = new Feedback(speech, via);
        redundancy = new Redundancy(speech.wanted, feedback.loss);
        packets = new Packetiser(redundancy);
        watch = new StallWatch(timers);
        nextFrame = timers.timer("next frame", Duration.ZERO, this::update);
        closing = timers.timer("microphone closing", MICROPHONE_CLOSES_WITHIN, this::onRecordingEnded);
    }

    /** PTT goes down. */
    void press(Talkpath call) {
        boolean resumed = path == call && sending && !held;
        hold(call, true);
        if (resumed) call.tell(Event.FLOOR_GRANTED, null, 0, null);
        else if (call.access() != Access.SETTING_UP) call.requestFloor();
        update();
    }

    /**
     * As if PTT were down, for a call that gets the floor by other means than a press.
     *
     * @param asksOnJoining whether to ask for the floor should the call turn out to be somebody else's
     */
    public void holdFor(Talkpath call, boolean asksOnJoining) {
        hold(call, asksOnJoining);
        update();
    }

    private void hold(Talkpath call, boolean asks) {
        Talkpath beside = other().path;
        if (beside != null && !beside.isTwinOf(call)) other().finishNow();
        if (path != call) finishNow();
        call.reclaim();
        path = call;
        held = true;
        asksOnJoining = asks;
        watch.onAlive();
        record(call);
    }

    /** PTT goes up. */
    void release() {
        Talkpath call = path;
        if (call == null || !held) return;
        held = false;
        if (recording == Recording.RUNNING) {
            recording = Recording.CLOSING;
            closing.start();
            closeMicrophone();
        }
        if (call.access() == Access.REQUESTED && !call.isSlow()) call.releaseFloor();
        update();
        call.onPttUp();
    }

    /** Ends the talk burst without waiting: what is buffered goes out at once. */
    public void finishNow() {
        Talkpath call = path;
        if (call == null) return;
        while (sending && buffer.size() > 0) buffer.sendOldest(packets, call);
        if (sending) packets.flush(call);
        letGo();
        call.releaseFloor();
    }

    /** The clock has moved on. After T203 of silence the others count the floor as free, so what waits is not sent. */
    void onTime() {
        Talkpath call = path;
        long stalledNs = watch.stalledNs();
        if (call == null || stalledNs == 0) return;
        watch.onAlive();
        call.onStall();
        quietUntilNs = timers.nowNs() + AmrFrames.FRAME_NS;
        if (stalledNs <= speech.endOfMediaNs || !sending) return;
        letGo();
        call.tell(Event.FLOOR_REVOKED, null, FloorCause.OTHER_REASON, "the radio stood still");
        call.abandonFloor();
    }

    /** Another radio would be refused the floor for the sake of the last repeats. */
    public void dropLastRepeats(Talkpath call) {
        if (path == call && sending && recording == Recording.COMPLETE && buffer.size() == 0) finishNow();
    }

    /** The user is about to leave the call. A burst that PTT has ended is completed first. */
    public void beforeLeaving(Talkpath call) {
        if (path == call && !held) finishNow();
    }

    /** False if the frame is not wanted here. */
    boolean onFrame(byte[] frame, int length, boolean pause) {
        if (recording != Recording.RUNNING && recording != Recording.CLOSING) return false;
        if (buffer.isFull()) {
            buffer.dropOldest();
            speech.tally.count(Tally.Of.TALK_BUFFER_OVERFLOWS);
        }
        buffer.add(frame, length, pause, timers.nowNs());
        watch.onAlive();
        update();
        return true;
    }

    /** The last frame has come. If nobody asked for that, the microphone has failed, and the floor is given up. */
    void onRecordingEnded() {
        if (recording == Recording.RUNNING) release();
        if (recording != Recording.CLOSING) return;
        closing.stop();
        recording = Recording.COMPLETE;
        update();
    }

    /** The call has been joined, or merged into another: its floor is not the user's by right. */
    public void onJoined(Talkpath call) {
        if (path == call && asksOnJoining && (held || sending || call.isSlow())) call.requestFloor();
    }

    void onRinging(Talkpath call) {
        if (path == call) discardSpeech();
    }

    /** Something has happened in the call that may have changed its access. */
    public void onChange(Talkpath call) {
        if (path == call) update();
        speech.monitor.onChange();
    }

    boolean isFor(Talkpath call) {
        return path == call;
    }

    /** The call that the user is talking, or waiting to talk, in. */
    public @Nullable Talkpath path() {
        return path;
    }

    /** Whether the other bearer has this burst too, or has finished with it. */
    public boolean goesBothWays() {
        return other().path != null || sentBeside;
    }

    public boolean isHeld() {
        return held;
    }

    /** The call that speech is being sent to. */
    public @Nullable Talkpath onAir() {
        return sending ? path : null;
    }

    private void update() {
        Talkpath call = path;
        if (call == null) return;
        switch (call.access()) {
            case GRANTED -> send(call);
            case SETTING_UP, REQUESTED -> sending = false;
            case QUEUED -> {
                if (held) discardSpeech();
                else letGo();
            }
            case OFFERED -> {
                if (held) call.requestFloor(); // a user who never let go need not press again
                else letGo();
            }
            case NONE -> letGo();
        }
    }

    private void send(Talkpath call) {
        if (!sending) startSending(call);
        while (buffer.size() > 0) {
            workOffDelay();
            if (buffer.size() == 0) break;
            // Whether this pause can be left out shows with the next frame, or with the end of the recording.
            if (delayNs >= AmrFrames.FRAME_NS && buffer.size() == 1 && buffer.isPause(0)) return;
            long dueNs = buffer.oldestCapturedNs() + delayNs;
            long leewayNs = recording == Recording.RUNNING ? LEEWAY_NS : 0;
            if (Math.max(quietUntilNs, dueNs - leewayNs) > timers.nowNs()) {
                nextFrame.startUntil(Math.max(quietUntilNs, dueNs + leewayNs));
                return;
            }
            other().sentBeside = other().path != null;
            buffer.sendOldest(packets, call);
            repeatDueNs = timers.nowNs() + AmrFrames.FRAME_NS;
            if (feedback.loss.onFrame()) chooseAgain();
        }
        if (held || recording == Recording.CLOSING) return;
        if (packets.owesRepeats() && repeatDueNs <= timers.nowNs()) {
            packets.addNothing(call);
            repeatDueNs = timers.nowNs() + AmrFrames.FRAME_NS;
        }
        if (packets.owesRepeats()) nextFrame.startUntil(repeatDueNs);
        else finishNow();
    }

    private void startSending(Talkpath call) {
        sending = true;
        asksOnJoining = true;
        feedback.talkedProtected = call.isProtected();
        delayNs = buffer.size() == 0 ? 0 : timers.nowNs() - buffer.oldestCapturedNs();
        if (held) delayNs -= delayNs % AmrFrames.FRAME_NS;
        if (held) record(call);
        speech.microphone.setMode(modeFor(call));
        packets.start(call, timers.nowNs(), false);
    }

    /** The last frame of a pause stays: the onset of the next word may begin in it. */
    private void workOffDelay() {
        while (delayNs > 0 && buffer.isPause(0)) {
            if (delayNs >= AmrFrames.FRAME_NS) {
                boolean endsTheBurst = buffer.size() == 1 && recording == Recording.COMPLETE;
                if (!buffer.isPause(1) && !endsTheBurst) return;
                buffer.dropOldest();
            }
            delayNs = Math.max(0, delayNs - AmrFrames.FRAME_NS);
        }
    }

    private void record(Talkpath call) {
        if (recording == Recording.RUNNING) return;
        closing.stop();
        recording = Recording.RUNNING;
        if (other().recording != Recording.RUNNING) speech.microphone.open(modeFor(call));
    }

    /** The peer has asked for another mode, or described the call anew. */
    public void onModesChanged(Talkpath call) {
        if (path == call) speech.microphone.setMode(modeFor(call));
    }

    /** Something has been learnt of the link. */
    void chooseAgain() {
        if (path != null) onModesChanged(path);
    }

    /** One encoder serves both bearers. */
    private int modeFor(Talkpath call) {
        Talkpath beside = other().path;
        return plan(call, beside == null ? speech.wanted.mode() : other().plan(beside, speech.wanted.mode()));
    }

    private int plan(Talkpath call, int wantedMode) {
        AmrFormat format = call.sentFormat();
        if (format == null) return wantedMode;
        redundancy.plan(format, call.modeNearest(wantedMode), call.headerOctets());
        return redundancy.mode();
    }

    private void closeMicrophone() {
        if (other().recording != Recording.RUNNING) speech.microphone.close();
    }

    private Transmitter other() {
        return speech.transmitter(via.other());
    }

    private void discardSpeech() {
        if (recording == Recording.RUNNING) closeMicrophone();
        recording = Recording.NONE;
        sending = false;
        for (; buffer.size() > 0; buffer.dropOldest()) speech.tally.count(Tally.Of.UNSENT_FRAMES);
        nextFrame.stop();
        closing.stop();
    }

    private void letGo() {
        watch.stop();
        discardSpeech();
        sentBeside = false;
        path = null;
        held = false;
        speech.monitor.onChange();
    }
}
