package io.talkaround.firmware.doctor;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.dsp.Preprocessor;
import io.talkaround.audio.synthesis.Flite;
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
import io.talkaround.firmware.wifi.Machine;
import io.talkaround.firmware.wifi.WifiCheck;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.Group;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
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
    private static final int DISCARD = 9;

    @Option(
            names = "--board",
            paramLabel = "NAME|FILE",
            description = "A built-in board or a board file. Default: virtual.")
    private String boardName = "virtual";

    @Option(names = "--codeplug", paramLabel = "FILE", description = "Also try this codeplug's interface and ports.")
    private @Nullable Path codeplugFile;

    @Option(names = "--state", paramLabel = "DIR", description = "Also try the keys in this state directory.")
    private @Nullable Path state;

    @Option(names = "--check", description = "Only read the files, and try no device.")
    private boolean filesOnly;

    private int problems;

    @Override
    public Integer call() throws Failure {
        Board board = Board.read(boardName);
        Codeplug codeplug = codeplugFile == null ? null : CodeplugReader.read(codeplugFile);
        if (filesOnly) {
            show(new Finding("files", true, "They are valid. No device has been tried."));
            return 0;
        }
        show(speechLibraries());
        if (codeplug == null ? board.hasButtons() : board.speaks(codeplug)) show(prompts());
        board.sound().examine().forEach(this::show);
        for (Fitting part : board.fittings()) part.examine().forEach(this::show);
        if (!board.sound().soundCard() && board.fittings().isEmpty())
            show(Finding.untried("board", "It has no sound card or other device. Name your board with --board."));
        WifiCheck.examine(board.link().wifi(), codeplug == null ? null : codeplug.interfaceName(), Machine.THIS)
                .forEach(this::show);
        if (codeplug == null) {
            show(Finding.untried("codeplug", "Give --codeplug to try the direct link and the keys."));
        } else {
            show(link(codeplug, board));
            KeysCheck.examine(codeplug, state).forEach(this::show);
        }
        if (problems > 0)
            throw Failure.jobFailed(problems + (problems == 1 ? " problem" : " problems")
                    + " found; each line above says how to mend it.");
        return 0;
    }

    private void show(Finding finding) {
        if (finding.verdict() == Finding.Verdict.BAD) problems++;
        String mark =
                switch (finding.verdict()) {
                    case OK -> "ok";
                    case BAD -> "BAD";
                    case UNTRIED -> "?";
                };
        System.out.printf("%-4s %-12s %s%n", mark, Printable.of(finding.part()), Printable.of(finding.text()));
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

    private static Finding prompts() {
        Flite engine = new Flite();
        try {
            engine.say("Radio check");
            return new Finding("prompts", true, "The speech engine, flite, works.");
        } catch (AudioException trouble) {
            return new Finding("prompts", false, String.valueOf(trouble.getMessage()));
        } finally {
            engine.close();
        }
    }

    private static Finding link(Codeplug codeplug, Board board) {
        try (EventLoop loop = new EventLoop()) {
            UdpLink link =
                    new UdpLink(codeplug.profile(), board.link()::trafficClassOf, loop, new Traffic(fault -> {}));
            Attachment attachment = Attachment.find(codeplug);
            link.attach(attachment);
            link.detach();
            sendToEachGroup(attachment, codeplug);
            return new Finding(
                    "direct link",
                    true,
                    "Every group can be joined, and sent to, on "
                            + attachment.device().getName() + " from " + IpLiteral.format(link.address()) + ".");
        } catch (IOException trouble) {
            return new Finding("direct link", false, String.valueOf(trouble.getMessage()));
        }
    }

    /** An empty datagram to the discard port disturbs no radio, and shows a firewall that is in the way. */
    private static void sendToEachGroup(Attachment attachment, Codeplug codeplug) throws IOException {
        NetworkInterface device = attachment.device();
        if (!device.isLoopback() && !device.supportsMulticast())
            throw new IOException(device.getName() + " carries no multicast. Name another interface in the codeplug,"
                    + " or run: sudo ip link set " + device.getName() + " multicast on");
        try (DatagramSocket socket = new DatagramSocket()) {
            socket.setOption(StandardSocketOptions.IP_MULTICAST_IF, device);
            for (Group group : codeplug.profile().groups())
                socket.send(new DatagramPacket(new byte[0], 0, group.media().address(), DISCARD));
        } catch (IOException refused) {
            throw new IOException(
                    "No multicast can be sent on " + device.getName() + ": " + refused.getMessage()
                            + ". Let it through the firewall.",
                    refused);
        }
    }
}
