package io.talkaround.hil.realtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.steptable.Mismatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** The device under test, reached through its MMI. Its microphone and speaker are files on its board. */
final class Device implements AutoCloseable {
    record Told(RadioEvent event, int arrow) {}

    private static final Set<String> SHOWN = Set.of("type", "talker", "user", "cause", "position", "offer", "message");

    private final Board board;
    private final Trace trace;
    private final String directory;
    private final BlockingQueue<Told> told = new LinkedBlockingQueue<>();
    private @Nullable RadioProcess process;
    private boolean on;
    private volatile String version = Result.UNKNOWN;

    Device(Board board, Trace trace) throws BrokenRig {
        this.board = board;
        this.trace = trace;
        directory = board.makeDirectory();
    }

    /** Beside the codeplug, which is in the state directory. */
    void install(Map<String, byte[]> files) throws BrokenRig {
        for (Map.Entry<String, byte[]> file : files.entrySet())
            board.write(directory + "/" + file.getKey(), file.getValue());
    }

    void powerOn(String codeplug, byte[] microphone) throws BrokenRig {
        board.write(directory + "/codeplug.toml", codeplug.getBytes(UTF_8));
        board.write(directory + "/mic.wav", microphone);
        trace.add(System.nanoTime(), Trace.USER, Trace.DEVICE, "power on", null);
        process = board.start(
                List.of(
                        "run",
                        "--mmi",
                        "stdio",
                        "--codeplug",
                        directory + "/codeplug.toml",
                        "--state",
                        directory,
                        "--mic",
                        directory + "/mic.wav",
                        "--speaker",
                        directory + "/speaker.wav"),
                this::onEvent);
        on = true;
    }

    void powerOff() throws Mismatch, BrokenRig {
        requireAlive();
        trace.add(System.nanoTime(), Trace.USER, Trace.DEVICE, "power off", null);
        on = false;
        int status = switchOff(running());
        if (status == 0) return;
        board.requireReachable();
        throw new Mismatch(
                "exit status 0", "status " + status + ". " + running().log());
    }

    void command(String line) throws Mismatch, BrokenRig {
        trace.add(System.nanoTime(), Trace.USER, Trace.DEVICE, line, null);
        try {
            running().send(line);
        } catch (IOException gone) {
            throw stopped();
        }
    }

    Process process() {
        return running().process();
    }

    String version() {
        return version;
    }

    /** The events not yet taken. */
    BlockingQueue<Told> told() {
        return told;
    }

    /** The states of the machines with this name, such as "group call control", as {@code status} gives them. */
    List<String> states(String machine) throws Mismatch, BrokenRig {
        List<String> states = new ArrayList<>();
        try {
            if (running().status().members().get("machines") instanceof List<?> machines) {
                for (Object each : machines) {
                    if (each instanceof Map<?, ?> one && machine.equals(one.get("kind") + " " + one.get("machine")))
                        states.add(String.valueOf(one.get("state")));
                }
            }
        } catch (IOException gone) {
            throw stopped();
        }
        return states;
    }

    /** A WAV file, once the device is off. */
    byte[] speaker() throws BrokenRig {
        return board.read(directory + "/speaker.wav");
    }

    void requireAlive() throws Mismatch, BrokenRig {
        if (on && !running().process().isAlive()) throw stopped();
    }

    /** A radio that dies has failed, unless its whole board is gone. */
    private Mismatch stopped() throws BrokenRig {
        board.requireReachable();
        return new Mismatch(
                "a running radio", "one that no longer answers. " + running().log());
    }

    private RadioProcess running() {
        return requireNonNull(process, "A case begins with 'power on'.");
    }

    private void onEvent(RadioEvent event) {
        if (event.name().equals("status")) return;
        if (event.name().equals("ready") && !event.text("version").isEmpty()) version = event.text("version");
        told.add(new Told(event, trace.add(event.receivedNs(), Trace.DEVICE, Trace.USER, event.name(), null)));
    }

    static String describe(RadioEvent event) {
        Map<String, Object> shown = new LinkedHashMap<>(event.members());
        shown.keySet().retainAll(SHOWN);
        return Contents.describe(event.name(), shown);
    }

    /** Ends the input first: to kill ssh would leave the program running on its board. Returns -1 if it hangs. */
    static int switchOff(RadioProcess process) {
        try (process) {
            return process.stop();
        } catch (IOException hangs) {
            return -1;
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            return -1;
        }
    }

    @Override
    public void close() {
        if (on) switchOff(running());
        on = false;
        try {
            board.removeDirectory(directory);
        } catch (BrokenRig unreachable) {
            // Only temporary files stay behind, and the verdict stands.
        }
    }
}
