package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.capture.Capture;
import io.talkaround.audio.capture.CapturedFrame;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.audio.playout.Playout;
import io.talkaround.audio.playout.Tone;
import io.talkaround.audio.ring.Ring;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.talk.Transmitter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The capture and playout threads, as the core sees them. */
final class Sound implements SpeechInput, SpeechOutput {

    private final Microphone microphone;
    private final Speaker speaker;
    private final Capture capture;
    private final Playout playout;
    private final Lamps lamps;
    private final @Nullable Long recordingSinceNs;
    private int burst;
    private boolean microphoneWaking;
    private boolean permitOwed;

    Sound(Setup setup, Mounting board, Lamps lamps, Runnable wakeCore) throws Failure {
        this.lamps = lamps;
        SoundDevices devices = setup.sound();
        Codeplug codeplug = setup.codeplug();
        try {
            microphone = devices.openMicrophone();
            capture = new Capture(
                    microphone,
                    codeplug.gainControl(),
                    codeplug.noiseSuppression(),
                    wakeCore,
                    board::fault,
                    board::recovered);
            Speaker device = devices.openSpeaker();
            recordingSinceNs = device instanceof WavSpeaker file ? file.originNs() : null;
            speaker = board.wrap(device);
            playout = new Playout(speaker, board::fault, board::recovered);
        } catch (AudioException trouble) {
            throw Failure.jobFailed(String.valueOf(trouble.getMessage()));
        }
    }

    void start(Threads threads) {
        threads.start("capture", capture, capture::poke);
        threads.start("playout", playout, playout::poke);
    }

    void stop(Threads threads) throws InterruptedException, AudioException {
        capture.shutdown();
        playout.shutdown();
        if (threads.awaitEnd("playout")) speaker.close();
        if (threads.awaitEnd("capture")) microphone.close();
    }

    /** Hands over the frames that the capture thread has coded since the last cycle. */
    void deliverTo(Transmitter transmitter) {
        Ring<CapturedFrame> frames = capture.frames();
        for (CapturedFrame frame = frames.peek(); frame != null; frame = frames.peek()) {
            try {
                if (frame.burst == burst && microphoneWaking) onFirstFrame(frame.length > 0);
                if (frame.burst == burst && frame.length > 0)
                    transmitter.onFrame(frame.bytes, frame.length, frame.pause);
                if (frame.burst == burst && frame.last) transmitter.onRecordingEnded();
            } finally {
                frames.release();
            }
        }
    }

    private void onFirstFrame(boolean heard) {
        if (permitOwed && heard) playout.tone(Tone.GRANTED);
        microphoneWaking = false;
        permitOwed = false;
    }

    @Override
    public void open(int mode) {
        microphoneWaking = true;
        permitOwed = false;
        playout.stopReplay(); // or the microphone would send it out again
        capture.open(++burst, mode);
    }

    @Override
    public void setMode(int mode) {
        capture.setMode(mode);
    }

    @Override
    public void close() {
        permitOwed = false;
        capture.close();
    }

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        lamps.set(Lamp.RECEIVE, true);
        playout.play(ssrc, rtpTimestamp, frame, length, System.nanoTime());
    }

    @Override
    public void endOfBurst(int ssrc) {
        lamps.set(Lamp.RECEIVE, false);
        playout.endOfBurst(ssrc);
    }

    /** The granted tone says "speak now", so it waits until the microphone hears. */
    void tone(Tone tone) {
        if (tone == Tone.GRANTED && microphoneWaking) permitOwed = true;
        else playout.tone(tone);
    }

    void setVolume(double factor) {
        playout.setVolume(factor);
    }

    void replay() throws Refusal {
        if (!playout.replay()) throw new Refusal("Nothing has been heard yet.");
    }

    /** With it a rig on the same machine can tell when each sample of the recording was played. */
    void reportIn(Map<String, Object> status) {
        if (recordingSinceNs != null) status.put("speaker", Map.of("origin-ns", recordingSinceNs));
    }

    Map<String, Long> counters() {
        Map<String, Long> counters = new LinkedHashMap<>();
        playout.counters().forEach((name, count) -> counters.put("playout-" + name, count));
        counters.put("capture-dropped", capture.frames().dropped());
        return counters;
    }
}
