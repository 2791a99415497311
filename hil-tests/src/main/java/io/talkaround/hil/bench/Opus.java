package io.talkaround.hil.bench;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.talkaround.audio.Pcm;
import io.talkaround.hil.process.LoopbackNet;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The peer for lost packets: libopus at 32 kbit/s with its own FEC and concealment, and no network or jitter buffer. */
final class Opus {
    private static final int VOIP = 2048, SET_BITRATE = 4002, SET_INBAND_FEC = 4012, SET_PACKET_LOSS_PERC = 4014;

    /** With less expected loss the encoder sends little FEC. */
    private static final int LEAST_EXPECTED_PERCENT = 20;

    /** An interface, since direct mapping has no variable arguments. */
    public interface Natives extends Library {
        Pointer opus_encoder_create(int rate, int channels, int application, int[] error);

        int opus_encoder_ctl(Pointer encoder, int request, Object... value);

        int opus_encode(Pointer encoder, short[] pcm, int samples, byte[] packet, int room);

        void opus_encoder_destroy(Pointer encoder);

        Pointer opus_decoder_create(int rate, int channels, int[] error);

        int opus_decode(Pointer decoder, byte @Nullable [] packet, int length, short[] pcm, int samples, int fromFec);

        void opus_decoder_destroy(Pointer decoder);
    }

    private final Natives opus;

    Opus() throws IOException {
        try {
            opus = Native.load("libopus.so.0", Natives.class);
        } catch (UnsatisfiedLinkError absent) {
            throw new IOException("Opus cannot be loaded. Install the Debian package libopus0.", absent);
        }
    }

    /** What is heard of the sound when each 20 ms is one packet on that link. */
    short[] through(short[] sound, Relay.Link link) {
        int percent = Math.max(LEAST_EXPECTED_PERCENT, (int) Math.round(100 * link.loss()));
        Pointer encoder = opus.opus_encoder_create(Pcm.RATE, 1, VOIP, new int[1]);
        opus.opus_encoder_ctl(encoder, SET_BITRATE, 32_000);
        opus.opus_encoder_ctl(encoder, SET_INBAND_FEC, 1);
        opus.opus_encoder_ctl(encoder, SET_PACKET_LOSS_PERC, percent);
        BooleanSupplier lost = link.losses(LoopbackNet.SPEECH_PORT);
        byte[][] arrived = new byte[sound.length / Pcm.FRAME_SAMPLES + 1][];
        byte[] packet = new byte[1500];
        for (int i = 0; i + 1 < arrived.length; i++) {
            int length = opus.opus_encode(
                    encoder, Sounds.frame(sound, i * Pcm.FRAME_SAMPLES), Pcm.FRAME_SAMPLES, packet, packet.length);
            if (!lost.getAsBoolean()) arrived[i] = Arrays.copyOf(packet, length);
        }
        opus.opus_encoder_destroy(encoder);

        Pointer decoder = opus.opus_decoder_create(Pcm.RATE, 1, new int[1]);
        short[] heard = new short[sound.length], pcm = new short[Pcm.FRAME_SAMPLES];
        for (int i = 0; i + 1 < arrived.length; i++) {
            boolean fromFec = arrived[i] == null && arrived[i + 1] != null;
            byte[] used = arrived[fromFec ? i + 1 : i];
            opus.opus_decode(decoder, used, used == null ? 0 : used.length, pcm, pcm.length, fromFec ? 1 : 0);
            System.arraycopy(pcm, 0, heard, i * pcm.length, pcm.length);
        }
        opus.opus_decoder_destroy(decoder);
        return heard;
    }
}
