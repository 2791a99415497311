package io.talkaround.hil.flashcase;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.cable.Cable;
import io.talkaround.hil.demo.Utterance;
import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Flashes a running radio over a noisy cable, first with a good firmware and then with a broken one. */
public final class FlashCase {
    public static final Case CASE = new Case(
            "ours-flash",
            "An update over a noisy cable, and the way back from a broken one",
            "docs/flashing.md",
            Case.Origin.OURS,
            FlashCase::run);

    private static final String BENCH = "Bench", DEVICE = "Device";
    private static final int BAUD = 4_000_000;
    private static final double NOISE = 1e-4;
    private static final String PORT = " --port bench --baud " + BAUD;

    /** Returns what came. An exception is a failure. */
    private interface Action {
        String take() throws IOException, InterruptedException;
    }

    private final Flasher flasher;
    private final LoopbackNet net = LoopbackNet.random();
    private final List<Step> steps = new ArrayList<>();
    private final List<Arrow> trace = new ArrayList<>();
    private final long startNs = System.nanoTime();

    private FlashCase(Path folder) {
        flasher = new Flasher(folder);
    }

    private static Result run() {
        try (Scratch scratch = new Scratch()) {
            FlashCase run = new FlashCase(scratch.resolve(""));
            run.play();
            return new Result(run.steps, List.of(), List.of(BENCH, DEVICE), run.trace);
        } catch (IOException | Failure | InterruptedException trouble) {
            return new Result(
                    List.of(new Step(
                            "-",
                            "Set the rig up",
                            Verdict.BROKEN_RIG,
                            "a working rig",
                            String.valueOf(trouble.getMessage()))),
                    List.of(),
                    List.of(),
                    List.of());
        }
    }

    private Path file(String name) {
        return flasher.folder().resolve(name);
    }

    private void play() throws IOException, Failure, InterruptedException {
        makeBundles();
        Files.writeString(file("bob.toml"), net.codeplug("bob", 2));
        Utterance.synthesise("en-us", "The new firmware is on the air. One, two, three, four, five.", file("said.wav"));
        flasher.run("install 1.bundle --root radio --trust key.pub");
        try (Cable cable = new Cable(file("bench"), file("tty"), BAUD, NOISE);
                LoadedRadio ann = new LoadedRadio(flasher, "--root radio --port tty --trial 1 -- --mic said.wav");
                RadioProcess bob = RadioProcess.run(
                        "bob", List.of("--codeplug", file("bob.toml").toString()), event -> {})) {
            bob.await("ready");
            step("Power on", "version 1.0", () -> versionOf(ann));
            step("The radio confirms it", "1.0, good", () -> statusWith("1.0, good"));
            step("It makes a call, and stays in it", "heard", () -> call(ann, bob));
            step("Flash 2.0", "Sent 1 of ", () -> flasher.run("install 2.bundle" + PORT));
            step(
                    "The line was noisy",
                    "octets spoilt",
                    () -> cable.spoiltOctets() == 0 ? "none" : cable.spoiltOctets() + " octets spoilt");
            step(
                    "The call goes on",
                    "no restart",
                    () -> ann.next("ready", Duration.ofSeconds(4))
                            .map(RadioEvent::toString)
                            .orElse("no restart"));
            step("Hang up", "version 2.0", () -> hangUp(ann, bob));
            step("The new version makes a call", "heard", () -> call(ann, bob));
            step("The radio confirms it", "2.0, good (active)", () -> statusWith("2.0, good (active)"));
            step("Flash 3.0, which is broken", "3.0 has been installed", () -> flasher.run("install 3.bundle" + PORT));
            step("Hang up. The radio comes back by itself", "version 2.0", () -> hangUp(ann, bob));
            step("It says why", "3.0, bad: it exited with status 1", () -> flasher.run("status" + PORT));
            step("It makes a call", "heard", () -> call(ann, bob));
        }
    }

    /** 2.0 differs from 1.0 in one jar, and 3.0 lacks its main class there. */
    private void makeBundles() throws IOException {
        Files.writeString(file("ann.toml"), net.codeplug("ann", 1));
        flasher.run("keygen --out key");
        flasher.run("bundle --key key --version 1.0 --codeplug ann.toml --out 1.bundle");
        Path jar = null;
        try (Stream<Path> all = Files.walk(Launcher.image())) {
            for (Path each : all.toList()) {
                Path copy =
                        Files.copy(each, file("image").resolve(Launcher.image().relativize(each)));
                if (String.valueOf(copy.getFileName()).startsWith("talkaround-firmware")) jar = copy;
            }
        }
        for (int version : List.of(2, 3)) {
            try (FileSystem content =
                    FileSystems.newFileSystem(requireNonNull(jar, "the image has the firmware's jar"))) {
                if (version == 2) Files.writeString(content.getPath("news.txt"), "Version 2");
                else Files.delete(content.getPath("io/talkaround/firmware/Main.class"));
            }
            flasher.run("bundle --key key --version " + version + ".0 --image image --out " + version + ".bundle");
        }
    }

    private static String versionOf(LoadedRadio radio) throws IOException, InterruptedException {
        return "version " + radio.await("ready").text("version");
    }

    private static String hangUp(LoadedRadio ann, RadioProcess bob) throws IOException, InterruptedException {
        bob.send("hangup");
        ann.send("hangup");
        return versionOf(ann);
    }

    private static String call(LoadedRadio ann, RadioProcess bob) throws IOException, InterruptedException {
        RadioEvent before = bob.status();
        ann.send("ptt down");
        ann.await("floor-granted");
        // A radio that has hung up ignores that call, and joins the next only if it asks to.
        bob.send("call group fire");
        String came = until(
                "heard", () -> bob.status().growth(before, "counters", "playout-played") >= 25 ? "heard" : "silence");
        ann.send("ptt up");
        return came;
    }

    private String statusWith(String wanted) throws IOException, InterruptedException {
        return until(wanted, () -> flasher.run("status --root radio"));
    }

    private static String until(String wanted, Action look) throws IOException, InterruptedException {
        long untilNs = System.nanoTime() + RadioProcess.PATIENCE.toNanos();
        String came = look.take();
        for (; !came.contains(wanted) && System.nanoTime() - untilNs < 0; came = look.take()) Thread.sleep(500);
        return came;
    }

    private void step(String text, String expected, Action action) throws InterruptedException {
        String number = Integer.toString(steps.size() + 1);
        if (steps.stream().anyMatch(step -> step.verdict() != Verdict.PASS)) {
            steps.add(new Step(number, text, Verdict.NOT_RUN, expected, ""));
            return;
        }
        note(number, BENCH, DEVICE, text);
        try {
            String came = action.take();
            note(number, DEVICE, BENCH, came.contains(expected) ? expected.strip() : "something else");
            steps.add(new Step(number, text, came.contains(expected) ? Verdict.PASS : Verdict.FAIL, expected, came));
        } catch (IOException trouble) {
            steps.add(new Step(number, text, Verdict.FAIL, expected, String.valueOf(trouble.getMessage())));
        }
    }

    private void note(String step, String from, String to, String label) {
        trace.add(new Arrow(Duration.ofNanos(System.nanoTime() - startNs), step, from, to, label, null));
    }
}
