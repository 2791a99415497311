package io.talkaround.hil.bench;

import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.protocol.config.Speech;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The peer: GStreamer's pipelines for the same codec, mode and packet format. */
final class Gstreamer implements AutoCloseable {
    private static final String CAPS =
            "application/x-rtp,media=audio,clock-rate=16000,encoding-name=AMR-WB,encoding-params=(string)1,octet-align=(string)1,payload=97";

    private final List<Process> pipelines = new ArrayList<>();

    /** From a WAV file, at its pace. */
    Process sender(Path file, LoopbackNet net) throws IOException {
        return launch("filesrc location=" + file + " ! wavparse ! audiobuffersplit output-buffer-duration=1/50 ! "
                + coding(net));
    }

    /** From its standard input, as soon as it comes. */
    Process liveSender(LoopbackNet net) throws IOException {
        return launch("fdsrc blocksize=640 ! rawaudioparse pcm-format=s16le sample-rate=16000 num-channels=1 ! "
                + coding(net) + " sync=false async=false");
    }

    /** A socket that is bound to a loopback address sends its multicast on the loopback interface. */
    private static String coding(LoopbackNet net) {
        return "voamrwbenc band-mode=" + Speech.DEFAULTS.mode()
                + " ! rtpamrpay pt=97 ! udpsink auto-multicast=false bind-address=" + net.host(9) + " host="
                + net.multicast() + " port=" + LoopbackNet.SPEECH_PORT;
    }

    /** The sink takes each frame at the time when it is to be played, and is given no time of its own. */
    Process receiver(LoopbackNet net, int jitterBufferMs, String sink) throws IOException {
        return launch("udpsrc multicast-iface=lo address=" + net.multicast() + " port=" + LoopbackNet.SPEECH_PORT
                + " caps=" + CAPS + " ! rtpjitterbuffer latency=" + jitterBufferMs + " ! rtpamrdepay ! amrwbdec ! "
                + sink + " sync=true async=false processing-deadline=0");
    }

    private Process launch(String pipeline) throws IOException {
        try {
            pipelines.add(new ProcessBuilder(("gst-launch-1.0 -q " + pipeline).split(" ", -1))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start());
            return pipelines.get(pipelines.size() - 1);
        } catch (IOException absent) {
            throw new IOException(
                    "GStreamer does not start. Install gstreamer1.0-tools and gstreamer1.0-plugins-{base,good,bad,ugly}.",
                    absent);
        }
    }

    @Override
    public void close() {
        pipelines.forEach(pipeline -> pipeline.destroyForcibly().onExit().join());
    }
}
