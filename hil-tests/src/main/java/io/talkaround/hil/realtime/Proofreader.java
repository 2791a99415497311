package io.talkaround.hil.realtime;

import static io.talkaround.firmware.toml.TextFile.quote;
import static io.talkaround.firmware.toml.TextFile.unknown;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.Site;
import io.talkaround.hil.ssserver.ScriptedServer;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Form;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.steptable.Line;
import io.talkaround.hil.steptable.Mistakes;
import io.talkaround.hil.steptable.Row;
import io.talkaround.hil.steptable.StepTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Goes through a case with no rig, so that a slip in it is not taken for a fault of the radio or the rig. */
public final class Proofreader {
    private static final List<String> VERBS =
            List.of("power", "user", "<--", "-->", "tells", "state", "quiet", "silent", "speaker", "none");
    private static final String SIP_OR_HTTPS = "[1-6]\\d\\d .+|HTTPS (GET|POST)|INVITE|ACK|BYE|CANCEL|UPDATE|PRACK"
            + "|REGISTER|PUBLISH|SUBSCRIBE|NOTIFY|MESSAGE|INFO|REFER|OPTIONS";
    private static final Site NOWHERE = new Site(
            new Board("", List.of(), List.of(), "lo", "127.0.0.1"),
            new Board("", List.of(), List.of(), "lo", "127.0.0.2"),
            "239.255.0.1",
            () -> {});

    private final StepTable table;
    private final boolean onNetwork;
    private final Mistakes mistakes;
    private final Contents contents = new Contents();
    private final Stopwatch stopwatch;
    private final Set<String> stepsWithMessages = new HashSet<>();
    private boolean on;
    private boolean wasOn;

    private Proofreader(StepTable table, boolean onNetwork, Protection protection, Mistakes mistakes) {
        this.table = table;
        this.onNetwork = onNetwork;
        this.mistakes = mistakes;
        stopwatch = new Stopwatch(CaseCodeplug.text(table), null, new Load());
        RealTimeBench.defineNames(contents, NOWHERE, onNetwork ? new Server() : new OtherRadio(), protection);
        if (onNetwork) contents.define("provisioning", "[network.provisioning]");
    }

    public static void read(StepTable table, boolean onNetwork, Protection protection, Mistakes mistakes)
            throws IOException {
        Proofreader reader = new Proofreader(table, onNetwork, protection, mistakes);
        reader.readCodeplug();
        table.rowsByStep().forEach((step, rows) -> {
            for (Row row : rows) {
                reader.at(row.line(), () -> reader.read(row));
                if (row.verb().contains("--") && !row.what().equals(Message.SPEECH)) reader.stepsWithMessages.add(step);
            }
        });
    }

    private void at(Line line, Runnable check) {
        try {
            check.run();
        } catch (IllegalArgumentException slip) {
            mistakes.add(line, String.valueOf(slip.getMessage()));
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) throw new IllegalArgumentException(otherwise);
    }

    /** The shared lines name a certificate and addresses that only a running server has, so only the case's own count. */
    private void readCodeplug() throws IOException {
        List<Line> lines = CaseCodeplug.lines(table);
        List<String> filled = new ArrayList<>();
        for (Line line : lines) {
            filled.add("");
            at(line, () -> filled.set(filled.size() - 1, contents.fill(line.text())));
        }
        List<Line> steps = table.lines("steps");
        String own = steps.get(steps.size() - 1).file();
        try (Scratch scratch = new Scratch()) {
            Path file = Files.write(scratch.resolve("codeplug.toml"), filled);
            CodeplugReader.read(file);
        } catch (Failure refused) {
            Matcher error = Pattern.compile("codeplug\\.toml:(\\d+): (.*)").matcher(refused.getMessage());
            while (error.find()) {
                Line line = lines.get(Math.min(Integer.parseInt(error.group(1)), lines.size()) - 1);
                if (line.file().equals(own)) mistakes.add(line, error.group(2));
            }
        }
    }

    private void read(Row row) {
        require(VERBS.contains(row.verb()), unknown("verb", row.verb(), VERBS));
        require(!row.what().isEmpty() || row.verb().equals("speaker"), "the fourth cell has to say what.");
        boolean message = row.verb().contains("--");
        require(message || row.contents().isEmpty(), "only a message has contents. Empty the fifth cell.");
        if (!on && !List.of("power", "speaker", "none").contains(row.verb())) {
            on = wasOn = true; // to say it once
            mistakes.add(row.line(), "the device is off here. Put a row \"power | on\" before this one.");
        }
        switch (row.verb()) {
            case "power" -> readPower(row.what());
            case "user" -> contents.fill(row.what());
            case "<--", "-->" -> readMessage(row, row.verb().equals("<--"));
            case "tells" -> Observer.membersOf(row.what()).values().forEach(contents::rehearse);
            case "state" -> require(row.what().contains(" = "), "write this as: machine = state.");
            case "quiet" -> Stopwatch.duration(row.what());
            case "silent" ->
                require(
                        stepsWithMessages.contains(row.what().replaceFirst("^since ", ""))
                                && row.what().startsWith("since "),
                        "write \"since STEP\", with the number of an earlier step that has a message.");
            case "speaker" -> require(wasOn && !on, "the speaker's recording is there only after \"power | off\".");
            default -> {}
        }
        readWhen(row);
    }

    private void readPower(String what) {
        require(what.matches("on|off"), "the power is on or off, not " + quote(what) + ".");
        require(on != what.equals("on"), "the device is " + what + " already.");
        on = !on;
        wasOn = true;
    }

    private void readWhen(Row row) {
        String when = row.when();
        if (when.isEmpty()) return;
        switch (row.verb()) {
            case "<--" -> {
                require(when.startsWith(RealTimeBench.WITHIN), "the rig sends at once, or such as \"within T201\".");
                stopwatch.valueOf(when.substring(RealTimeBench.WITHIN.length()));
            }
            case "-->" -> {
                Matcher repeated = RealTimeBench.REPEATED.matcher(when);
                if (!row.what().equals(Message.SPEECH)) stopwatch.next(repeated.matches() ? repeated.group(2) : when);
                else require(RealTimeBench.PACKETS.matcher(when).matches(), "speech is counted: write \"5 packets\".");
            }
            case "silent" -> Stopwatch.duration(when);
            case "tells", "state" -> stopwatch.next(when);
            default -> require(false, quote(row.verb()) + " has no time. Empty the sixth cell.");
        }
    }

    private void readMessage(Row row, boolean sent) {
        String name = row.what();
        boolean sip = onNetwork && Channel.of(name) != Channel.FLOOR_CONTROL && !name.equals(Message.SPEECH);
        Map<String, Map<String, Form>> known = Channel.messages(onNetwork);
        Map<String, Form> forms = known.get(name);
        int before = mistakes.all().size();
        if (sip ? !name.matches(SIP_OR_HTTPS) || (sent && name.startsWith("HTTPS")) : forms == null)
            mistakes.add(row.line(), unknown((onNetwork ? "on" : "off") + "-network message", name, known.keySet()));
        Map<String, String> fields = new LinkedHashMap<>();
        for (StepTable.Element element : table.elements(row)) {
            // A shared table that does not suit the message is a slip of the row that names it.
            at(element.line().file().equals(row.line().file()) ? element.line() : row.line(), () -> {
                List<String> values = contents.rehearse(element.rule());
                require(
                        !sent || (values.size() == 1 && !element.rule().matches("any( as .*)?|(?=.*X)[01X]{16}")),
                        "the rig cannot send " + quote(element.rule()) + " as " + element.name() + ". Give one value.");
                if (forms != null) readElement(name, element.name(), values, forms);
                if (!values.get(0).equals("absent")) fields.put(element.name(), values.get(0));
            });
        }
        if (!sent || mistakes.all().size() > before || fields.containsValue("any")) return;
        Message message = new Message(name, fields);
        try {
            if (sip) ScriptedServer.rehearse(message);
            else Channel.rehearse(message);
        } catch (IllegalArgumentException lacking) {
            throw new IllegalArgumentException("the rig cannot send this: " + lacking.getMessage() + ".", lacking);
        }
    }

    private static void readElement(String message, String element, List<String> values, Map<String, Form> forms) {
        Form form = forms.get(element);
        if (form == null) throw new IllegalArgumentException(unknown("element of " + message, element, forms.keySet()));
        for (String value : values) {
            require(
                    value.matches("any|absent") || form.allows().test(value),
                    element + " is " + form.description() + ", not " + quote(value) + ".");
        }
    }
}
