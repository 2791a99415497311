package io.talkaround.firmware.codeplug;

import static io.talkaround.firmware.codeplug.CodeplugWriter.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import java.io.IOException;
import java.net.Inet6Address;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround codeplug new}. All starters of one IP family have the same group, so their radios can talk. */
@Command(name = "new", description = "Write a commented starter codeplug that works as it is.")
final class NewCodeplug implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "Where to write it; never overwritten. Default: standard output.")
    private @Nullable Path file;

    @Option(
            names = "--id",
            paramLabel = "URI",
            description =
                    "The user's ID, such as sip:ann@example.org. Default: a random one, since each has to differ.")
    private String id = String.format(
            "sip:radio-%08x@example.org", ThreadLocalRandom.current().nextInt());

    @Option(
            names = "--interface",
            paramLabel = "NAME",
            description = "The network interface to talk on. Default: lo, which reaches only this machine.")
    private String interfaceName = "lo";

    @Option(
            names = "--address",
            paramLabel = "IP",
            description = "The radio's own address. Radios that share a machine need one each.")
    private @Nullable String address;

    @Override
    public Integer call() throws Failure {
        String starter = starter();
        if (file == null) {
            CodeplugCommand.print(starter);
        } else {
            create(file, starter);
            CodeplugCommand.print(
                    "Wrote " + Printable.of(file.toString()) + " for " + id + " on " + interfaceName + ".\n");
        }
        return 0;
    }

    private String starter() throws Failure {
        boolean ipv6 = address != null && checked("--address", address, Values::unicast) instanceof Inet6Address;
        return """
                # A Talkaround codeplug: who this radio is and whom it talks to.
                # 'talkaround codeplug check FILE' tries your changes; 'show' lists every key with its value.
                format = %s

                [user]
                # Every radio needs an ID of its own.
                id = %s
                # What this radio shows and says in place of the ID. A group and its members may have one too.
                # label = "Team leader"
                # Whether the radio speaks. Unless this is given, only a board with buttons does.
                # prompts = true
                # The floor priority to ask for, 0 to 255.
                priority = 0
                # Incoming calls of these kinds wait until you accept them.
                # ask-before = ["group", "broadcast", "private"]

                [direct]
                # The modem's sidelink, or any interface with multicast; 'ip link' lists them.
                # On "lo" the radio reaches only this machine.
                interface = %s
                # The radio's own address. Radios that share a machine need one each.
                %s

                # One table for each group; a new radio starts on the first.
                # Radios hear each other when they agree on id and multicast.
                [[group]]
                name = "fire"
                id = "sip:fire@example.org"
                multicast = "%s"
                speech-port = 40000
                floor-port = 40002
                # Pressing PTT while another talks takes a place in the queue.
                queueing = true
                # With "none" anyone in range can listen. "srtp" needs keys: see 'talkaround keys'.
                protection = "none"
                # Users who may ask for a priority above 0, and where a private call finds them.
                # members = [{ id = "sip:bob@example.org", priority = 12, address = "%s" }]

                # Every kind of call is allowed unless it is turned off here.
                [allow]
                # broadcast = false

                [speech]
                # The AMR-WB mode, 0 (6.60 kbit/s) to 8 (23.85 kbit/s).
                # mode = 2

                # Any off-network timer or counter of TS 24.379 and TS 24.380, by its name.
                [timers]
                # T201 = "40ms"
                # C201 = 3
                """.formatted(
                        CodeplugReader.FORMAT,
                        quote(checked("--id", id, Values::id)),
                        quote(checked("--interface", interfaceName, Values::interfaceName)),
                        address == null ? "# address = \"127.0.0.2\"" : "address = " + quote(address),
                        ipv6 ? "ff15::10:1" : "239.255.10.1",
                        ipv6 ? "2001:db8::3" : "127.0.0.3");
    }

    static <T> T checked(String option, String text, Function<String, T> rule) throws Failure {
        try {
            return rule.apply(text);
        } catch (IllegalArgumentException refusal) {
            throw Failure.badInput(option + ": \"" + Printable.of(text) + "\" " + refusal.getMessage());
        }
    }

    private static void create(Path file, String text) throws Failure {
        String name = Printable.of(file.toString());
        try {
            Files.writeString(file, text, UTF_8, CREATE_NEW);
        } catch (FileAlreadyExistsException inTheWay) {
            throw Failure.badInput(name + " already exists, and is left as it was. Name a new file.");
        } catch (IOException trouble) {
            throw Failure.badInput(
                    "Cannot write " + name + ": " + FileTrouble.cause(trouble) + ". Choose another place.");
        }
    }
}
