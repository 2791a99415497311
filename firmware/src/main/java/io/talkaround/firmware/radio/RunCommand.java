package io.talkaround.firmware.radio;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.mmi.Front;
import io.talkaround.firmware.mmi.SocketFront;
import io.talkaround.firmware.mmi.StdioFront;
import io.talkaround.firmware.provisioning.DocumentStore;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.terminal.TerminalFront;
import io.talkaround.protocol.config.Group;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround run}. */
@Command(name = "run", description = "Run the radio.", sortOptions = false)
public final class RunCommand implements Subcommand, Callable<Integer> {
    private static final String UNIX = "unix:";

    @Option(
            names = "--codeplug",
            paramLabel = "FILE",
            required = true,
            description = "Who the radio is and whom it talks to.")
    private Path codeplugFile = Path.of("");

    @Option(
            names = "--board",
            paramLabel = "NAME|FILE",
            description = "The hardware: a built-in board or a board file. Default: virtual.")
    private @Nullable String boardName;

    @Option(names = "--mic", paramLabel = "WAV", description = "Say this file at each press of PTT.")
    private @Nullable Path mic;

    @Option(names = "--speaker", paramLabel = "WAV", description = "Record the speaker in this file.")
    private @Nullable Path speaker;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Record every packet sent and received.")
    private @Nullable Path pcap;

    @Option(names = "--state", paramLabel = "DIR", description = "Where to keep what must survive a restart.")
    private @Nullable Path state;

    @Option(
            names = "--mmi",
            paramLabel = "stdio|unix:PATH",
            description =
                    "Where commands come from and events go. Default: stdio, or the keyboard on the desktop board.")
    private @Nullable String mmi;

    /**
     * Reads {@code run} and its options without picocli, which costs a radio memory and start-up time. Null unless each
     * option stands once and is followed by its value; picocli has the other forms, the help and the errors.
     */
    public static @Nullable RunCommand ofPlain(String... args) {
        if (args.length % 2 == 0 || !args[0].equals("run") || !List.of(args).contains("--codeplug")) return null;
        RunCommand run = new RunCommand();
        for (int at = 1; at < args.length; at += 2) {
            String value = args[at + 1];
            if (value.startsWith("-") || List.of(args).indexOf(args[at]) < at) return null;
            try {
                switch (args[at]) {
                    case "--codeplug" -> run.codeplugFile = Path.of(value);
                    case "--board" -> run.boardName = value;
                    case "--mic" -> run.mic = Path.of(value);
                    case "--speaker" -> run.speaker = Path.of(value);
                    case "--pcap" -> run.pcap = Path.of(value);
                    case "--state" -> run.state = Path.of(value);
                    case "--mmi" -> run.mmi = value;
                    default -> {
                        return null;
                    }
                }
            } catch (InvalidPathException unfit) {
                return null;
            }
        }
        return run;
    }

    @Override
    public Integer call() throws Failure, InterruptedException {
        long startNs = System.nanoTime();
        if (mmi != null && !mmi.equals("stdio") && !(mmi.startsWith(UNIX) && mmi.length() > UNIX.length())) {
            throw Failure.badInput("--mmi is 'stdio' or 'unix:PATH', not '" + mmi + "'.");
        }
        Codeplug codeplug = CodeplugReader.read(codeplugFile);
        refuseToOverwrite();
        Board board = Board.read(boardName == null ? usualBoard() : boardName);
        Disk disk = state == null ? null : new StateDirectory(state);
        Provisioning provisioning =
                codeplug.network() == null ? null : codeplug.network().provisioning();
        DocumentStore documents = provisioning == null ? null : new DocumentStore(codeplug, provisioning, disk);
        if (documents != null) codeplug = documents.inEffect();
        List<Front> fronts = new ArrayList<>();
        try {
            if (mmi != null && mmi.startsWith(UNIX)) fronts.add(new SocketFront(Path.of(mmi.substring(UNIX.length()))));
            boolean keyboard = board.keyboard() && !"stdio".equals(mmi) && TerminalFront.isAvailable();
            if (keyboard) fronts.add(terminal(codeplug));
            if (fronts.isEmpty()) fronts.add(new StdioFront());
            SoundDevices sound = new SoundDevices(board.sound(), mic, speaker);
            return assemble(new Setup(codeplug, documents, board, sound, fronts, disk, pcap, !keyboard, startNs))
                    .run();
        } finally {
            fronts.forEach(Front::close);
        }
    }

    private static Radio assemble(Setup setup) throws Failure {
        try {
            return new Radio(setup);
        } catch (Failure ofTheMachine) {
            Supervisor.tellOfFailedStart(ofTheMachine);
            throw ofTheMachine;
        }
    }

    /** The loader gives the name of a board that has no file, which need not be one that the firmware knows. */
    private static String usualBoard() throws Failure {
        String named = System.getProperty("talkaround.board");
        if (named == null) return "virtual";
        if (Board.builtIn(named).isPresent()) return named;
        System.err.println(
                "The board '" + Printable.of(named) + "' has no board file, so the radio has no buttons or sound."
                        + " Give it one with 'flash bundle --board-file'.");
        return "virtual";
    }

    private static Front terminal(Codeplug codeplug) throws Failure {
        return new TerminalFront(
                codeplug.profile().groups().stream().map(Group::name).toList(), codeplug.labels());
    }

    private void refuseToOverwrite() throws Failure {
        List<Path> taken = new ArrayList<>(List.of(codeplugFile));
        if (mic != null) taken.add(mic);
        for (Path output : Stream.of(speaker, pcap).filter(Objects::nonNull).toList()) {
            if (taken.stream().anyMatch(other -> isSame(output, other))) {
                throw Failure.badInput(
                        output + " is named twice and would be overwritten. Give each option its own file.");
            }
            taken.add(output);
        }
    }

    private static boolean isSame(Path output, Path other) {
        try {
            return Files.isSameFile(output, other) && (Files.isRegularFile(output) || Files.notExists(output));
        } catch (IOException oneIsAbsent) {
            return false;
        }
    }
}
