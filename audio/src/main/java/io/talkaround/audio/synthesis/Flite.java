package io.talkaround.audio.synthesis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.wav.WavReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The speech engine, as a program that runs for each phrase, so that its voice takes none of the radio's memory. One
 * shell starts those runs, because the JDK would start a thread for each. For one thread, which it blocks.
 */
public final class Flite {
    /** A line of words in, a status out. The sound is left in a file with no name, which ends with the shell. */
    private static final String SCRIPT = """
            command -v flite >/dev/null || { read -r words; echo 127; exit; }
            file=$(mktemp) && exec 3<>"$file" && rm "$file" || exit
            while read -r words; do
              : >/dev/fd/3
              timeout -s KILL 20 nice flite -voice kal16 -t " $words" -o /dev/fd/3 </dev/null >/dev/null
              echo $?
            done
            """;

    private static final String NOT_FOUND = "127";

    /** 15.85 kbit/s: 2 KiB for a second. */
    private static final int MODE = 4;

    private static final int MAX_FRAMES = 10 * 50;
    private static final int PEAK = 14_000;
    private static final int MARGIN_FRAMES = 3;

    private final short[] pcm = new short[Pcm.FRAME_SAMPLES];
    private final byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
    private @Nullable Process shell;

    /** Starts the shell ahead of the first phrase, and with it the JDK's thread that waits for it. */
    public void open() {
        try {
            shell = startShell();
        } catch (IOException trouble) {
            // The first phrase tries again, and tells why it fails.
        }
    }

    private static Process startShell() throws IOException {
        return new ProcessBuilder("/bin/sh", "-c", SCRIPT)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** At most 10 s of AMR-WB frames in storage format; none if the text has nothing that can be said. */
    public byte[] say(String text) throws AudioException {
        String words = Words.of(text);
        if (words.isEmpty()) return new byte[0];
        try {
            if (shell == null) shell = startShell();
            shell.getOutputStream().write((words + "\n").getBytes(US_ASCII));
            shell.getOutputStream().flush();
            String status = readLine(shell);
            if (status.equals(NOT_FOUND)) throw new IOException("it is not installed");
            if (!status.equals("0")) throw new IOException("it has ended with status " + status);
            try (WavReader sound = WavReader.open(Path.of("/proc/" + shell.pid() + "/fd/3"))) {
                return code(sound);
            }
        } catch (IOException | AudioException trouble) {
            close();
            throw new AudioException(
                    "Prompts cannot be spoken by flite: "
                            + (trouble instanceof IOException ? trouble.getMessage() : "it has made no sound")
                            + ". Install Debian's package flite, or write prompts = false under [user].",
                    trouble);
        }
    }

    private static String readLine(Process from) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = from.getInputStream().read();
                c != '\n';
                c = from.getInputStream().read()) {
            if (c < 0) throw new IOException("its shell has ended, as it does if /tmp cannot be written");
            line.append((char) c);
        }
        return line.toString();
    }

    /** Brings every phrase to one level, and cuts the silence around it short. */
    private byte[] code(WavReader sound) throws AudioException {
        int[] peaks = new int[MAX_FRAMES];
        int peak = 1;
        for (int at = 0; at < MAX_FRAMES && sound.read(pcm) > 0; at++) {
            for (short sample : pcm) peaks[at] = Math.max(peaks[at], Math.abs(sample));
            peak = Math.max(peak, peaks[at]);
        }
        int first = 0, last = MAX_FRAMES - 1;
        while (first < last && peaks[first] <= peak / 50) first++;
        while (first < last && peaks[last] <= peak / 50) last--;
        if (first == last) return new byte[0];
        sound.rewind();
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        try (AmrWbEncoder encoder = new AmrWbEncoder()) {
            for (int at = 0; at <= last + MARGIN_FRAMES; at++) {
                sound.read(pcm);
                if (at < first - MARGIN_FRAMES) continue;
                for (int i = 0; i < pcm.length; i++) pcm[i] = Pcm.saturate(pcm[i] * PEAK / peak);
                frames.write(frame, 0, encoder.encode(MODE, pcm, frame));
            }
        }
        return frames.toByteArray();
    }

    /** The next phrase starts the shell again. It also ends by itself when this process does. */
    public void close() {
        if (shell != null) shell.destroy();
        shell = null;
    }
}
