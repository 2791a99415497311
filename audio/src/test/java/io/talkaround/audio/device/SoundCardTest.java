package io.talkaround.audio.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.wav.Wav;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** javax.sound and ALSA against the null sinks of a PulseAudio server that is the test's own. */
class SoundCardTest {
    private final List<Process> processes = new ArrayList<>();
    private Process probe;
    private BufferedReader answers;

    @TempDir
    Path home;

    @BeforeEach
    void routeAlsaToPulseAudio() throws Exception {
        // ALSA_CONFIG_PATH names this file alone, which hides any real card.
        Files.writeString(home.resolve("alsa.conf"), "pcm.default { type pulse }\nctl.default { type pulse }\n");
        Wav.write(home.resolve("tone.wav"), Sounds.sine(500, 8000, 16_000 * 60));
    }

    @AfterEach
    void stopAll() throws InterruptedException {
        for (Process process : processes) process.destroyForcibly().waitFor();
    }

    private Process start(String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
        builder.environment()
                .putAll(Map.of(
                        "HOME",
                        home.toString(),
                        "XDG_RUNTIME_DIR",
                        home.toString(),
                        "XDG_CONFIG_HOME",
                        home.toString(),
                        "ALSA_CONFIG_PATH",
                        home + "/alsa.conf",
                        "DBUS_SESSION_BUS_ADDRESS",
                        "unix:path=" + home + "/no-bus",
                        "PULSE_SERVER",
                        "unix:" + home + "/socket",
                        "PULSE_SINK",
                        "speaker",
                        "PULSE_SOURCE",
                        "room.monitor"));
        Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
        processes.add(process);
        return process;
    }

    private Process shell(String command) throws IOException {
        return start("sh", "-c", "exec " + command);
    }

    private Process startServer() throws Exception {
        Files.deleteIfExists(home.resolve("socket"));
        String format = " rate=16000 channels=1 format=s16le norewinds=1'";
        Process server = shell("pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm"
                + " --realtime=no --high-priority=no"
                + " -L 'module-null-sink sink_name=room" + format
                + " -L 'module-null-sink sink_name=speaker" + format
                + " -L \"module-native-protocol-unix auth-anonymous=1 socket=$HOME/socket\"");
        Sounds.await("PulseAudio", () -> Files.exists(home.resolve("socket")));
        assertThat(shell("pactl info").waitFor()).isZero();
        return server;
    }

    private String startProbe() throws IOException {
        probe = start(
                System.getProperty("java.home") + "/bin/java",
                "-XX:-UsePerfData",
                "--add-opens=java.desktop/com.sun.media.sound=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SoundCardProbe.class.getName());
        answers = probe.inputReader(UTF_8);
        return answers.readLine();
    }

    private String ask(String command) throws IOException {
        probe.getOutputStream().write((command + "\n").getBytes(UTF_8));
        probe.getOutputStream().flush();
        return answers.readLine();
    }

    private static long framesOfTone(short[] sound) {
        return Sounds.frames(sound).stream()
                .filter(frame -> Sounds.rms(frame) > 3000)
                .count();
    }

    private long record() throws IOException, AudioException {
        assertThat(ask("record")).isEqualTo("done");
        return framesOfTone(Wav.read(home.resolve("recorded.wav")));
    }

    @Test
    void aMissingDeviceIsNamed() throws IOException {
        assertThat(startProbe()).startsWith("There is no microphone \"default\".");
    }

    @Test
    void theSpeakerPlaysEachSoundWhole() throws Exception {
        startServer();
        Path raw = home.resolve("speaker.raw");
        shell("parec -d speaker.monitor --rate=16000 --channels=1 --format=s16le --latency-msec=20 >speaker.raw");
        Sounds.await("the recorder", () -> raw.toFile().length() > 0);
        assertThat(startProbe()).isEqualTo("ready");
        for (int sounds = 1; sounds <= 2; sounds++) {
            assertThat(ask("play")).isEqualTo("done");
            long played = raw.toFile().length();
            Sounds.await("a second more", () -> raw.toFile().length() > played + 32_000);
            short[] heard = Sounds.samples(Files.readAllBytes(raw));
            double seconds = Math.pow(Sounds.rms(heard) / (8000 / Math.sqrt(2)), 2) * heard.length / 16_000;
            assertThat(seconds / sounds).isBetween(0.9, 1.05);
        }
    }

    @Test
    void theMicrophoneHearsOnlyWhileStarted() throws Exception {
        startServer();
        assertThat(startProbe()).isEqualTo("ready");
        Process talker = shell("paplay -d room --latency-msec=200 tone.wav");
        record(); // The null sink takes up to two seconds to notice its first stream.
        assertThat(record()).isGreaterThan(35);
        Thread.sleep(300);
        talker.destroy();
        talker.waitFor();
        Thread.sleep(1000);
        assertThat(record()).isZero();
    }

    @Test
    void aSpeakerThatWasReplacedWhileIdleLosesNoSound() throws Exception {
        Process server = startServer();
        assertThat(startProbe()).isEqualTo("ready");
        server.destroyForcibly().waitFor();
        startServer();
        assertThat(ask("play")).isEqualTo("done");
        assertThat(ask("relist"))
                .as("the cards, though there are as many as before")
                .isEqualTo("anew");
    }

    @Test
    void devicesThatGoAwayAreReportedAndOpenedAgain() throws Exception {
        Process server = startServer();
        assertThat(startProbe()).isEqualTo("ready");
        server.destroyForcibly().waitFor();
        assertThat(ask("record")).startsWith("There is no microphone");
        assertThat(ask("play")).startsWith("There is no speaker");
        startServer();
        shell("paplay -d room --latency-msec=200 tone.wav");
        assertThat(ask("play")).isEqualTo("done");
        record();
        assertThat(record()).isGreaterThan(35);
    }
}
