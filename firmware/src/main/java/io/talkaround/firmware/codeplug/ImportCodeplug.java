package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.onnetwork.documents.Document;
import io.talkaround.protocol.onnetwork.documents.GroupDocument;
import io.talkaround.protocol.onnetwork.documents.InitialConfiguration;
import io.talkaround.protocol.onnetwork.documents.ServiceConfiguration;
import io.talkaround.protocol.onnetwork.documents.UserProfile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround codeplug import}: lays the documents over an empty codeplug, as a radio lays them over its own. */
@Command(name = "import", description = "Print a codeplug made from the XML documents of TS 24.484 and TS 24.481.")
final class ImportCodeplug implements Callable<Integer> {
    private static final String STAND_IN = "sip:change-me@example.org";

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "An initial configuration, user profile, service configuration or group document.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--id", paramLabel = "URI", description = "The user's ID. Default: that of the user profile.")
    private @Nullable String id;

    @Option(
            names = "--interface",
            paramLabel = "NAME",
            description = "The network interface of direct mode. Default: lo.")
    private String interfaceName = "lo";

    private final List<Document> documents = new ArrayList<>();
    private final List<String> needs = new ArrayList<>();
    private final List<String> unused = new ArrayList<>();

    @Override
    public Integer call() throws Failure {
        for (Path file : files) documents.add(DocumentFile.read(file));
        Overlay overlay = new Overlay(blank(), documents);
        unused.addAll(overlay.notes());
        review(overlay.result());
        String network = new ImportedNetwork(
                        last(InitialConfiguration.class),
                        last(ServiceConfiguration.class),
                        last(UserProfile.class)
                                .filter(UserProfile::locationWhenTalking)
                                .isPresent(),
                        needs,
                        unused)
                .toToml();
        String remarks = remarks("Still needed", needs) + remarks("Not used", unused);
        CodeplugCommand.print(
                "# Made by 'talkaround codeplug import'. 'talkaround codeplug check FILE' tries your changes.\n"
                        + remarks.replaceAll("(?m)^", "# ") + CodeplugWriter.toToml(overlay.result()) + network);
        System.err.print(remarks);
        return 0;
    }

    private Codeplug blank() throws Failure {
        Optional<String> named =
                Optional.ofNullable(id).or(() -> last(UserProfile.class).flatMap(UserProfile::user));
        if (named.isEmpty()) needs.add("The user's ID, in place of " + STAND_IN + ": no user profile gives one.");
        McpttId user = NewCodeplug.checked(
                id == null ? "The user profile's MCPTTUserID" : "--id", named.orElse(STAND_IN), Values::id);
        if (interfaceName.equals("lo"))
            needs.add("The interface of direct mode: on \"lo\" the radio reaches only this machine.");
        Profile profile = new Profile(
                new io.talkaround.protocol.config.User(
                        user, 0, Values.defaultOrganization(user), EnumSet.allOf(Permission.class), Set.of()),
                List.of(),
                CommonKeys.MAX_PRIORITY,
                PrivateCalls.DEFAULTS,
                Speech.DEFAULTS,
                Timing.DEFAULTS);
        return new Codeplug(
                profile,
                NewCodeplug.checked("--interface", interfaceName, Values::interfaceName),
                null,
                null,
                true,
                true,
                null,
                null,
                Labels.NONE,
                null,
                Welfare.NONE,
                List.of());
    }

    private void review(Codeplug codeplug) {
        List<Group> groups = codeplug.profile().groups();
        Map<String, GroupDocument> described = new LinkedHashMap<>();
        all(GroupDocument.class).forEach(document -> described.put(document.uri(), document));
        if (groups.isEmpty()) needs.add("A [[group]]: no document puts this user in one.");
        for (Group group : groups) {
            GroupDocument document = described.remove(group.id().toString());
            if (document == null)
                needs.add("The group document of " + group.id()
                        + ". Without it the group is taken as protected, with every right.");
            if (document == null || document.multicast().isEmpty())
                needs.add("A check of the multicast address of " + group.id()
                        + ": none is given, so it is derived from the ID.");
        }
        described
                .keySet()
                .forEach(uri ->
                        unused.add("The document of " + Overlay.excerpt(uri, 80) + ": this user is not in the group."));
        if (groups.stream().anyMatch(Group::srtp)
                || codeplug.profile().privateCalls().srtp())
            needs.add("Keys for the protected calls: from a server, or from 'talkaround keys'.");
        if (last(UserProfile.class)
                .filter(profile -> profile.withheld().equals(UserProfile.ACTIONS.keySet()))
                .isPresent())
            needs.add("A look at [allow]: the user profile gives no right, not even to an emergency call.");
    }

    private <T> Stream<T> all(Class<T> kind) {
        return documents.stream().filter(kind::isInstance).map(kind::cast);
    }

    private <T> Optional<T> last(Class<T> kind) {
        return all(kind).reduce((earlier, later) -> later);
    }

    private static String remarks(String heading, List<String> sentences) {
        return sentences.isEmpty()
                ? ""
                : sentences.stream()
                        .map(sentence -> "- " + Printable.of(sentence) + "\n")
                        .collect(Collectors.joining("", heading + ":\n", ""));
    }
}
