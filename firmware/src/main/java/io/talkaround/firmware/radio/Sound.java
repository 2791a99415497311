package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.capture.Capture;
import io.talkaround.audio.capture.CapturedFrame;
import io.talkaround.audio.codec.Recoder;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.audio.playout.Playout;
import io.talkaround.audio.playout.Tone;
import io.talkaround.audio.ring.Ring;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.prompts.Prompter;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The capture and playout threads, as the core sees them. */
final class Sound implements SpeechInput, SpeechOutput {

    private final Microphone microphone;
    private final Speaker speaker;
    private final Capture capture;
    private final Playout playout;
    private final Recoder recoder;
    private final Lamps lamps;
    private final Cues cues;
    private final MicrophoneWatch watch = new MicrophoneWatch();
    private final Consumer<String> fault;
    private final @Nullable Long recordingSinceNs;
    private final @Nullable Prompter prompter;
    private int burst;
    private long nowNs;
    private long openedNs;

    Sound(Setup setup, Mounting board, Lamps lamps, Runnable wakeCore) throws Failure {
        this.lamps = lamps;
        fault = board::fault;
        SoundDevices devices = setup.sound();
        Codeplug codeplug = setup.codeplug();
        try {
            microphone = devices.openMicrophone(board::fault);
            capture = new Capture(
                    microphone,
                    codeplug.gainControl(),
                    codeplug.noiseSuppression(),
                    wakeCore,
                    board::fault,
                    board::recovered);
            Speaker device = devices.openSpeaker(board::fault);
            recordingSinceNs = device instanceof WavSpeaker file ? file.originNs() : null;
            speaker = board.wrap(device);
            recoder = new Recoder();
            playout = new Playout(speaker, board::fault, board::recovered);
            cues = new Cues(playout::tone);
            prompter = setup.board().speaks(codeplug)
                    ? new Prompter(codeplug, board::post, board::fault, board::recovered, playout::say)
                    : null;
        } catch (AudioException trouble) {
            throw Failure.jobFailed(String.valueOf(trouble.getMessage()));
        }
    }

    void start(Threads threads) {
        threads.start("capture", capture, capture::poke);
        threads.start("playout", playout, playout::poke);
    }

    /** Last before the radio is ready, so that preparing the prompts does not hold that up. */
    void startPrompts(Threads threads, Events events, String group) {
        if (prompter == null) return;
        prompter.open();
        prompter.onSelected(group);
        events.listen(prompter::onEvent);
        threads.start("prompts", prompter);
    }

    void onSelected(String group) {
        if (prompter != null) prompter.onSelected(group);
    }

    void stop(Threads threads) throws InterruptedException, AudioException {
        capture.shutdown();
        playout.shutdown();
        recoder.close();
        if (threads.awaitEnd("playout")) speaker.close();
        if (threads.awaitEnd("capture")) microphone.close();
    }

    /** At the start of each cycle. A burst counts from then, however long its call takes to set up. */
    void setTime(long monotonicNs) {
        nowNs = monotonicNs;
    }

    /** Hands over the frames that the capture thread has coded since the last cycle. */
    void deliverTo(Client client) {
        Ring<CapturedFrame> frames = capture.frames();
        for (CapturedFrame frame = frames.peek(); frame != null; frame = frames.peek()) {
            try {
                if (frame.burst == burst) deliver(frame, client);
            } finally {
                frames.release();
            }
        }
        if (watch.findsItDead(System.nanoTime())) {
            fault.accept("The microphone has delivered nothing for 3 s. Check its connection, and press again.");
            endCapture(client);
        }
    }

    private void deliver(CapturedFrame frame, Client client) {
        if (frame.length > 0) {
            if (cues.isMicrophoneOpen()) watch.restart(System.nanoTime());
            cues.onFrame();
            client.onCapturedFrame(frame.bytes, frame.length, frame.pause);
        }
        if (frame.last) endCapture(client);
    }

    /** If nobody asked for the end, the user is still talking and has to be told. */
    private void endCapture(Client client) {
        if (cues.isMicrophoneOpen()) cues.tone(Tone.DENIED);
        client.onCaptureEnded();
    }

    long nextDeadlineNs() {
        return watch.nextDeadlineNs();
    }

    /** At the end of each cycle. */
    void settle() {
        cues.settle();
    }

    @Override
    public void open(int mode) {
        cues.onOpened();
        watch.restart(System.nanoTime());
        playout.setMicrophoneOpen(true);
        openedNs = nowNs;
        capture.open(++burst, mode, openedNs);
    }

    @Override
    public void setMode(int mode) {
        capture.setMode(mode);
    }

    @Override
    public int recode(byte[] frame, int length, int mode, boolean follows, byte[] into) {
        return recoder.recode(frame, length, mode, follows, into);
    }

    @Override
    public void close() {
        capture.close();
        cues.onClosed();
        watch.stop();
        playout.setMicrophoneOpen(false);
    }

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        lamps.set(Lamp.RECEIVE, true);
        playout.play(ssrc, rtpTimestamp, frame, length, System.nanoTime());
    }

    @Override
    public void playRepeat(int ssrc, int rtpTimestamp, byte[] frame, int length, int framesLate) {
        playout.playRepeat(ssrc, rtpTimestamp, frame, length, framesLate, System.nanoTime());
    }

    @Override
    public void endOfBurst(int ssrc) {
        lamps.set(Lamp.RECEIVE, false);
        playout.endOfBurst(ssrc);
    }

    void tone(Tone tone) {
        cues.tone(tone);
    }

    void emergency(Notice notice) {
        cues.emergency(notice, System.nanoTime());
    }

    void hush() {
        playout.hush();
        if (prompter != null) prompter.onPress();
    }

    /** Changes whenever the microphone is opened. */
    int burst() {
        return burst;
    }

    void setVolume(double factor) {
        playout.setVolume(factor);
    }

    void replay() throws Refusal {
        if (cues.isMicrophoneOpen())
            throw new Refusal("The microphone is open, and would send the replay out. Release PTT first.");
        if (!playout.replay()) throw new Refusal("Nothing has been heard yet.");
    }

    /** With it a rig on the same machine can tell when each sample of the recording was played, and of the last burst said. */
    void reportIn(Map<String, Object> status) {
        if (recordingSinceNs != null) status.put("speaker", Map.of("origin-ns", recordingSinceNs));
        if (burst > 0) status.put("microphone", Map.of("origin-ns", openedNs));
    }

    Map<String, Long> counters() {
        Map<String, Long> counters = new LinkedHashMap<>();
        playout.counters().forEach((name, count) -> counters.put("playout-" + name, count));
        counters.put("capture-dropped", capture.frames().dropped());
        if (prompter != null) counters.put("prompts-dropped", prompter.dropped());
        return counters;
    }
}
