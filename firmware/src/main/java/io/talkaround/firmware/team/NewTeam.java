package io.talkaround.firmware.team;

import io.talkaround.firmware.board.Board;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.firmware.toml.Entry;
import io.talkaround.flash.bundle.Refused;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround team new}. */
@Command(
        name = "new",
        description = "Make a team: a commented team.toml, its key domain and its signing key.",
        sortOptions = false)
final class NewTeam extends TeamJob {
    @Option(
            names = "--from",
            paramLabel = "CSV",
            description = "A list of names and groups, as a spreadsheet saves it.")
    private @Nullable Path roster;

    @Option(names = "--domain", paramLabel = "NAME", description = "The end of each ID. By default one is made up.")
    private String domain = "team-%06x.example.org".formatted(Entropy.SOURCE.nextInt(1 << 24));

    @Option(names = "--interface", paramLabel = "NAME", description = "That of direct mode. Default: ${DEFAULT-VALUE}.")
    private String interfaceName = "wlan0";

    @Option(
            names = "--board",
            paramLabel = "NAME|FILE",
            description = "The radios' hardware. Default: ${DEFAULT-VALUE}.")
    private String board = "pi-zero-wifi";

    @Override
    String runOn(TeamFolder folder) throws IOException, Failure, Refused, GeneralSecurityException {
        boolean kept = Files.exists(folder.file());
        if (kept && roster != null)
            throw Failure.badInput(folder.file() + " exists, and is left as it was. Name another directory.");
        Roster members = roster == null ? Roster.EXAMPLE : Roster.read(roster);
        Draft starter = starter(Roster.EXAMPLE);
        try {
            TeamReader.read(starter.read(folder.file(), "team file"), folder.file(), folder.path());
        } catch (Failure ofAnOption) {
            throw Failure.badInput(ofAnOption
                    .getMessage()
                    .replace(folder.file() + ":1: ", "--")
                    .replace("--direct.", "--"));
        }
        if (roster != null) {
            starter = starter(members);
            TeamReader.read(starter.read(roster, "roster"), roster, folder.path());
        }
        folder.create(starter.octets());
        List<String> lines = new ArrayList<>(members.notes());
        lines.add(
                kept
                        ? "Made the keys for " + folder.file() + ", which was there."
                        : "Wrote " + folder.file() + " with "
                                + count(members.rows().size(), "radio") + " and the groups: "
                                + String.join(", ", members.groups().keySet()) + ".");
        lines.add("Edit it, then enrol each radio: talkaround team enrol " + folder.path()
                + " NAME --root CARD, or --port SERIAL.");
        lines.add(folder.path() + " holds the team's secrets. Back it up, and keep it off the radios.");
        return String.join("\n", lines);
    }

    private Draft starter(Roster members) throws Failure {
        boolean isFile = Board.builtIn(board).isEmpty() && new File(board).isFile();
        Draft file = new Draft()
                .add(
                        """
                # A Talkaround team: its radios and its groups. 'talkaround team status DIR' checks your changes,
                # and 'talkaround team bundle DIR --out team.bundle' makes the one file that brings them to every radio.
                format = %s

                # A member's ID is sip:NAME@DOMAIN. No two teams may have one domain, and it cannot change once a radio is enrolled.
                domain = %s
                # The radios' sidelink, or any interface with multicast.
                interface = %s
                # One of %s; or a board file.
                board = %s

                # One table for each group. Its calls are protected, and its ID, address and ports follow from its name.
                # It may have any other key of a codeplug's group, such as queueing = true or protection = "none".\
                """.formatted(
                                        TeamReader.FORMAT,
                                        Entry.toml(domain),
                                        Entry.toml(interfaceName),
                                        String.join(", ", Board.builtInNames()),
                                        Entry.toml(isFile ? new File(board).getAbsolutePath() : board)),
                        1);
        members.groups().forEach((name, line) -> file.add("[[group]]\nname = " + Entry.toml(name) + "\n", line));
        file.add("""
                # One table for each radio. Only the name is needed.
                #   label = "Team leader"   is shown and spoken in place of the ID
                #   groups = ["command"]    by default all of them; the first is selected at power-on
                #   priority = 12           for the floor, from 0 to 255
                #   address = "10.0.0.2"    its own on the interface; it may also have its own board and interface\
                """, 1);
        for (Roster.Row row : members.rows()) {
            file.add("[[radio]]", row.line());
            row.entries().forEach(file::add);
            file.add("", row.line());
        }
        return file.add("""
                # Any other table of a codeplug goes to every radio. Under a [[radio]], [radio.sim] is for that one alone.
                # [timers]
                # T201 = "40ms"\
                """, 1);
    }
}
