package io.talkaround.firmware.doctor;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.dsp.Preprocessor;
import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.link.Attachment;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.link.UdpLink;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Tries each device of a board. */
@Command(
        name = "doctor",
        description = "Try each device of the board, and say what is wrong and how to mend it. Stop the radio first.")
public final class DoctorCommand implements Subcommand, Callable<Integer> {
    @Option(
            names = "--board",
            paramLabel = "NAME|FILE",
            description = "A built-in board or a board file. Default: virtual.")
    private String boardName = "virtual";

    @Option(names = "--codeplug", paramLabel = "FILE", description = "Also try this codeplug's interface and ports.")
    private @Nullable Path codeplugFile;

    private int problems;

    @Override
    public Integer call() throws Failure {
        Board board = Board.read(boardName);
        Codeplug codeplug = codeplugFile == null ? null : CodeplugReader.read(codeplugFile);
        show(speechLibraries());
        board.sound().examine().forEach(this::show);
        for (Fitting part : board.fittings()) part.examine().forEach(this::show);
        if (codeplug != null) show(link(codeplug, board));
        if (problems > 0)
            throw Failure.jobFailed(problems + (problems == 1 ? " problem" : " problems")
                    + " found; each line above says how to mend it.");
        return 0;
    }

    private void show(Finding finding) {
        if (!finding.good()) problems++;
        System.out.printf(
                "%-4s %-12s %s%n",
                finding.good() ? "ok" : "BAD", Printable.of(finding.part()), Printable.of(finding.text()));
    }

    private static Finding speechLibraries() {
        try {
            new AmrWbEncoder().close();
            new AmrWbDecoder().close();
            new Preprocessor(true, true).close();
            return new Finding("speech", true, "The AMR-WB and Speex libraries load.");
        } catch (AudioException trouble) {
            return new Finding("speech", false, String.valueOf(trouble.getMessage()));
        }
    }

    private static Finding link(Codeplug codeplug, Board board) {
        try (EventLoop loop = new EventLoop()) {
            UdpLink link =
                    new UdpLink(codeplug.profile(), board.link()::trafficClassOf, loop, new Traffic(fault -> {}));
            link.attach(Attachment.find(codeplug));
            link.detach();
            return new Finding(
                    "direct link",
                    true,
                    "Every group can be joined on " + codeplug.interfaceName() + " from "
                            + IpLiteral.format(link.address()) + ".");
        } catch (IOException trouble) {
            return new Finding("direct link", false, String.valueOf(trouble.getMessage()));
        }
    }
}
