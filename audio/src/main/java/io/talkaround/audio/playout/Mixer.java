package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.util.Arrays;

/** All that the speaker plays: talkers, a replay, tones and prompts. It is handed the time, and belongs to one thread. */
final class Mixer implements AutoCloseable {
    final Replay replay = new Replay();
    final TonePlayer tones = new TonePlayer();
    final Talkers talkers;
    final PromptPlayer prompts;

    private final int[] mix = new int[Pcm.FRAME_SAMPLES];

    Mixer(Counters counters) throws AudioException {
        talkers = new Talkers(counters, replay);
        prompts = new PromptPlayer(counters);
    }

    /** Takes a well-formed frame. */
    void offer(int ssrc, int timestamp, byte[] frame, long arrivalNs) {
        if (talkers.offer(ssrc, timestamp, frame, arrivalNs)) replay.stop();
    }

    /** Makes the sound from {@code nowNs} and returns its length in samples: at most a frame, and 0 for silence. */
    int render(long nowNs, short[] pcm) {
        Arrays.fill(mix, 0);
        int samples = talkers.render(nowNs, !tones.isSounding(), pcm, mix);
        if (samples == 0 && talkers.sounding() == 0 && replay.render(pcm)) {
            samples = Pcm.FRAME_SAMPLES;
            for (int i = 0; i < samples; i++) mix[i] = pcm[i];
        }
        boolean speech = samples > 0 || talkers.sounding() > 0;
        if (tones.render(samples > 0, mix)) samples = Pcm.FRAME_SAMPLES;
        samples = prompts.render(nowNs, speech, samples, mix);
        for (int i = 0; i < samples; i++) pcm[i] = Pcm.saturate(mix[i]);
        return samples;
    }

    /** When nothing was rendered: how long until there is something to do though no order arrives, or NEVER. */
    long idleNs(long nowNs) {
        return Math.min(talkers.idleNs(nowNs), prompts.idleNs(nowNs));
    }

    @Override
    public void close() {
        talkers.close();
        replay.close();
        prompts.close();
    }
}
