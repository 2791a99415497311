package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.Main;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.hil.process.Launcher;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround modem-sim}. */
@Command(
        name = "modem-sim",
        description = "Simulate an LTE modem on pseudo-terminals. Faults are typed on standard input.")
public final class ModemSimCommand implements Subcommand, Callable<Integer> {
    private static final String ORDERS = "lose-coverage, restore-coverage, drop-bearer, restart, hang, unplug, plug-in,"
            + " remove-sim, insert-sim, pin DIGITS, fix LATITUDE LONGITUDE, lose-fix,"
            + " login APN pap|chap USER PASSWORD";
    private static final String IN_NAMESPACE = "talkaround.modem-sim.in-namespace";

    @Parameters(
            paramLabel = "FOLDER",
            description = "Where the ports and the board files at.toml and qmi.toml are made.")
    private Path folder = Path.of("");

    @Option(
            names = "--packets",
            description =
                    "Carry packets, between two network namespaces that FOLDER/on-board and FOLDER/in-network enter.")
    private boolean packets;

    @Override
    public Integer call() throws Failure, InterruptedException {
        if (packets && !Boolean.getBoolean(IN_NAMESPACE)) return runInNamespace();
        try (ModemSimulator modem = new ModemSimulator(folder)) {
            if (packets) addPackets(modem);
            for (String kind : List.of("at", "qmi")) {
                Path board = modem.port(kind + ".toml");
                if (Files.notExists(board))
                    Files.writeString(
                            board, modem.boardFile(kind.equals("qmi")) + (packets ? "interface = 'wwan0'\n" : ""));
            }
            System.out.println(
                    "Run a radio with --board " + modem.port("at.toml") + " or qmi.toml. Type: " + ORDERS + ".");
            BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.isBlank()) continue;
                boolean known = obey(modem, line.strip());
                System.out.println(known ? "ok" : "That is none of: " + ORDERS + ".");
            }
            return 0;
        } catch (IOException trouble) {
            throw Failure.badInput("The simulator cannot use " + folder + ": " + FileTrouble.cause(trouble)
                    + ". Give an empty folder.");
        }
    }

    /** So that the machine's own network is never touched. */
    private int runInNamespace() throws Failure, InterruptedException {
        // Java does without IPv6 if no interface has such an address when it starts.
        String loopback = "PATH=$PATH:/usr/sbin; ip link set lo up; exec \"$@\"";
        List<String> command = new ArrayList<>(List.of("unshare", "-rnm", "sh", "-c", loopback, "sh"));
        command.addAll(Launcher.java(
                List.of("-D" + IN_NAMESPACE + "=true"),
                System.getProperty("java.class.path"),
                Main.class,
                List.of("modem-sim", "--packets", "--", folder.toString())));
        try {
            Process inner = new ProcessBuilder(command).inheritIO().start();
            Runtime.getRuntime().addShutdownHook(new Thread(inner::destroy));
            return inner.waitFor();
        } catch (IOException missing) {
            throw Failure.jobFailed("--packets needs the program unshare. Install util-linux.");
        }
    }

    private static void addPackets(ModemSimulator modem) throws Failure {
        try {
            new PacketNetwork(modem);
        } catch (IOException trouble) {
            throw Failure.jobFailed("The simulator cannot carry packets: " + trouble.getMessage()
                    + ". It needs iproute2, and the use of /dev/net/tun.");
        }
        System.out.println("The bearer leads to " + NameServer.NAME + ", which is 198.51.100.10 or 2001:db8::10.");
    }

    private static boolean obey(ModemSimulator modem, String typed) throws IOException {
        String order = typed.toLowerCase(Locale.ROOT);
        String[] words = typed.split(" +", -1);
        switch (order) {
            case "lose-coverage" -> modem.loseCoverage();
            case "restore-coverage" -> modem.restoreCoverage();
            case "drop-bearer" -> modem.dropBearer();
            case "restart" -> modem.restart();
            case "hang" -> modem.hang();
            case "unplug" -> modem.unplug();
            case "plug-in" -> modem.plugIn();
            case "remove-sim" -> modem.setCardPresent(false);
            case "insert-sim" -> modem.setCardPresent(true);
            case "lose-fix" -> modem.loseFix();
            default -> {
                if (order.matches("pin +[0-9]{4,8}")) modem.lockCard(words[1], 3);
                else if (order.matches("login +[^ ]+ +(pap|chap)( +[^ ]+){2}"))
                    modem.demandLogin(words[1], words[2].toLowerCase(Locale.ROOT), words[3], words[4]);
                else if (order.matches("fix( +-?[0-9]{1,3}(\\.[0-9]+)?){2}"))
                    modem.setFix(Double.parseDouble(words[1]), Double.parseDouble(words[2]));
                else return false;
            }
        }
        return true;
    }
}
