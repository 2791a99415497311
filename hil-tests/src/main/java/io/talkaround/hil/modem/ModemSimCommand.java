package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Subcommand;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code talkaround modem-sim}. */
@Command(
        name = "modem-sim",
        description = "Simulate an LTE modem on pseudo-terminals. Faults are typed on standard input.")
public final class ModemSimCommand implements Subcommand, Callable<Integer> {
    private static final String ORDERS = "lose-coverage, restore-coverage, drop-bearer, restart, hang, unplug, plug-in,"
            + " remove-sim, insert-sim, pin DIGITS, fix LATITUDE LONGITUDE, lose-fix";

    @Parameters(
            paramLabel = "FOLDER",
            description = "Where the ports and the board files at.toml and qmi.toml are made.")
    private Path folder = Path.of("");

    @Override
    public Integer call() throws Failure {
        try (ModemSimulator modem = new ModemSimulator(folder)) {
            for (String kind : List.of("at", "qmi")) {
                Path board = modem.port(kind + ".toml");
                if (Files.notExists(board)) Files.writeString(board, modem.boardFile(kind.equals("qmi")));
            }
            System.out.println(
                    "Run a radio with --board " + modem.port("at.toml") + " or qmi.toml. Type: " + ORDERS + ".");
            BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.isBlank()) continue;
                boolean known = obey(modem, line.strip().toLowerCase(Locale.ROOT));
                System.out.println(known ? "ok" : "That is none of: " + ORDERS + ".");
            }
            return 0;
        } catch (IOException trouble) {
            throw Failure.badInput("The simulator cannot use " + folder + ": " + FileTrouble.cause(trouble)
                    + ". Give an empty folder.");
        }
    }

    private static boolean obey(ModemSimulator modem, String order) throws IOException {
        String[] words = order.split(" +", -1);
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
                else if (order.matches("fix( +-?[0-9]{1,3}(\\.[0-9]+)?){2}"))
                    modem.setFix(Double.parseDouble(words[1]), Double.parseDouble(words[2]));
                else return false;
            }
        }
        return true;
    }
}
