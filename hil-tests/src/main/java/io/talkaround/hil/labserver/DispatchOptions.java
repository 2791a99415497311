package io.talkaround.hil.labserver;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.protocol.config.GroupType;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code lab-server} for kinds of group, location and the dispatcher's console. */
final class DispatchOptions {
    private static final String COMMANDS =
            "The commands are: locate USER; and affiliate, deaffiliate, ask-to-join or ask-to-leave, each with USER GROUP.";

    @Option(names = "--chat", paramLabel = "URI", description = "Make this a chat group; repeatable.")
    private List<String> chats = new ArrayList<>();

    @Option(
            names = "--preconfigured",
            paramLabel = "URI",
            description = "Allow no calls or alerts in this group; repeatable.")
    private List<String> preconfigured = new ArrayList<>();

    @Option(
            names = "--report-every",
            paramLabel = "SECONDS",
            description = "Have each radio report its position this often. Default: 0, for never.")
    private long reportEvery;

    @Option(names = "--console", description = "Take a dispatcher's commands from standard input.")
    private boolean console;

    void check() throws Failure {
        LabServerCommand.require("--report-every", reportEvery, 0, 86_400);
        ProvisioningOptions.requireUris("--chat", chats);
        ProvisioningOptions.requireUris("--preconfigured", preconfigured);
    }

    void applyTo(LabServer server, @Nullable ProvisioningServer web) {
        Map<String, GroupType> types = new HashMap<>();
        chats.forEach(group -> types.put(group, GroupType.CHAT));
        preconfigured.forEach(group -> types.put(group, GroupType.PRECONFIGURED));
        types.forEach(server::setType);
        if (web != null) types.forEach(web::setType);
        server.dispatcher().setReportEvery(Duration.ofSeconds(reportEvery));
        server.dispatcher().onReports(line -> System.out.println(Printable.of(line)));
    }

    /** Returns at the end of input. Only on request, since a job in the background is stopped when it reads the terminal. */
    void runConsole(Dispatcher dispatcher) {
        if (!console) return;
        System.out.println(COMMANDS);
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(line -> System.out.println(
                        Printable.of(obey(dispatcher, line.strip().split("\\s+", -1)))));
    }

    private static String obey(Dispatcher dispatcher, String[] words) {
        String verb = words[0].toLowerCase(Locale.ROOT);
        if (words.length != (verb.equals("locate") ? 2 : 3)) return COMMANDS;
        boolean known;
        switch (verb) {
            case "locate" -> known = dispatcher.locate(words[1]);
            case "affiliate", "deaffiliate" ->
                known = dispatcher.setAffiliated(words[1], words[2], verb.equals("affiliate"));
            case "ask-to-join", "ask-to-leave" ->
                known = dispatcher.ask(words[1], words[2], verb.equals("ask-to-join"));
            default -> {
                return COMMANDS;
            }
        }
        return known ? "Sent." : words[1] + " is not registered. A user is written like sip:ann@example.org.";
    }
}
