package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.cli.Printable;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Consent;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.onnetwork.documents.Document;
import io.talkaround.protocol.onnetwork.documents.GroupDocument;
import io.talkaround.protocol.onnetwork.documents.InitialConfiguration;
import io.talkaround.protocol.onnetwork.documents.ServiceConfiguration;
import io.talkaround.protocol.onnetwork.documents.UserProfile;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays documents over a codeplug, by one rule: a right needs both, protection needs either, and for membership,
 * priorities and timers the document decides. Of two documents about the same thing, the later counts.
 */
public final class Overlay {
    private static final int FIRST_PORT = 40_000;

    /** The timers that are taken, as seconds. Unverified; no source gave the units of the off-network ones. */
    private static final Set<String> IN_SECONDS = Set.of("T100", "T101", "T103", "T104", "T132");

    private final Codeplug codeplug;
    private final McpttId self;
    private final Map<String, GroupDocument> groupDocuments = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();

    /** The display name of each group that the user is said to be in. */
    private final Map<McpttId, String> listed = new LinkedHashMap<>();

    private @Nullable InitialConfiguration initial;
    private @Nullable UserProfile profile;
    private @Nullable ServiceConfiguration service;
    private int roomForMembers = GroupReader.MAX_MEMBERS;
    private final Codeplug result;

    public Overlay(Codeplug codeplug, List<Document> documents) {
        this.codeplug = codeplug;
        Profile own = codeplug.profile();
        self = own.user().id();
        documents.forEach(this::take);
        listGroups();
        result = codeplug.with(
                new Profile(
                        user(own.user()),
                        groups(),
                        service == null
                                ? own.priorityLevels()
                                : service.priorityLevels().orElse(own.priorityLevels()),
                        privateCalls(own.privateCalls()),
                        own.speech(),
                        timing(own.timing())),
                locating(protecting(network(codeplug.network()))));
    }

    public Codeplug result() {
        return result;
    }

    /** The groups whose documents matter. */
    public List<McpttId> listedGroups() {
        return List.copyOf(listed.keySet());
    }

    /** A sentence for each thing that could not be used. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Whether the two are the same but for what the user may do, and for the types of the groups. */
    public static boolean differsOnlyInRights(Codeplug one, Codeplug other) {
        Profile profile = one.profile();
        User user = profile.user();
        User levelled = new User(
                user.id(),
                user.priority(),
                user.organization(),
                other.profile().user().permissions(),
                user.askBefore());
        NetworkSettings network = one.network(), others = other.network();
        List<Group> groups = other.profile().groups();
        if (!untyped(groups).equals(untyped(profile.groups()))) return false;
        return other.equals(one.with(
                new Profile(
                        levelled,
                        groups,
                        profile.priorityLevels(),
                        profile.privateCalls(),
                        profile.speech(),
                        profile.timing()),
                network == null || others == null
                        ? network
                        : network.with(others.service().consent())));
    }

    private static List<Group> untyped(List<Group> groups) {
        return groups.stream()
                .map(group -> new Group(
                        group.name(),
                        group.id(),
                        group.media(),
                        group.queueing(),
                        group.queueSize(),
                        group.confirm(),
                        group.members(),
                        group.othersPriority(),
                        group.permissions(),
                        group.srtp()))
                .toList();
    }

    private void take(Document document) {
        if (document instanceof InitialConfiguration found) initial = found;
        else if (document instanceof ServiceConfiguration found) service = found;
        else if (document instanceof GroupDocument found) groupDocuments.put(found.uri(), found);
        else if (document instanceof UserProfile found) {
            if (found.user().orElse(self.toString()).equals(self.toString())) profile = found;
            else notes.add("A user profile is not that of " + self + ", and is not used.");
        }
    }

    private void listGroups() {
        if (profile != null) profile.groups().forEach(this::list);
        if (!listed.isEmpty()) return;
        codeplug.profile().groups().forEach(group -> listed.put(group.id(), group.name()));
        groupDocuments.keySet().forEach(uri -> list(uri, ""));
    }

    private void list(String uri, String name) {
        if (listed.size() == GroupReader.MAX_GROUPS)
            notes.add("Groups after the first " + GroupReader.MAX_GROUPS + " are not used.");
        else checked("The group", uri, Values::id).ifPresent(id -> listed.putIfAbsent(id, name));
    }

    private User user(User own) {
        if (profile == null) return own;
        Set<Permission> rights = new HashSet<>(own.permissions());
        rights.removeAll(profile.withheld());
        return new User(
                self,
                profile.priority().orElse(own.priority()),
                profile.organization()
                        .flatMap(name -> checked("The organization", name, Values::organization))
                        .orElse(own.organization()),
                rights,
                own.askBefore());
    }

    private PrivateCalls privateCalls(PrivateCalls own) {
        if (profile == null || !profile.protectsPrivateCalls()) return own;
        return new PrivateCalls(
                own.speechPort(),
                own.floorPort(),
                own.manualCommencement(),
                own.queueing(),
                own.hideFailureCause(),
                true);
    }

    /** Those of the codeplug come first, and keep their names, addresses and order. */
    private List<Group> groups() {
        List<Group> own = codeplug.profile().groups();
        List<Group> known = new ArrayList<>(own);
        listed.forEach((id, name) -> {
            if (own.stream().noneMatch(group -> group.id().equals(id))) known.add(newGroup(id, name, known));
        });
        List<Group> groups =
                known.stream().filter(group -> isMember(group.id())).toList();
        if (groups.isEmpty() && !own.isEmpty())
            notes.add("The documents leave this user in no group, so the codeplug's are kept.");
        return (groups.isEmpty() ? own : groups).stream().map(this::described).toList();
    }

    private boolean isMember(McpttId group) {
        GroupDocument document = groupDocuments.get(group.toString());
        return listed.containsKey(group) && (document == null || document.admits(self));
    }

    /** It is protected until its own document says otherwise. */
    private Group newGroup(McpttId id, String listedAs, List<Group> others) {
        Optional<GroupDocument> document = Optional.ofNullable(groupDocuments.get(id.toString()));
        String wanted = Stream.of(
                        listedAs,
                        document.map(GroupDocument::name).orElse(""),
                        id.toString().replaceAll("^[^:]*:|@.*", ""))
                .filter(name -> !name.isEmpty())
                .flatMap(name -> checked("The group name", name, Values::groupName).stream())
                .findFirst()
                .orElse("group");
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        others.forEach(group -> taken.add(group.name()));
        String name = wanted;
        for (int number = 2; taken.contains(name); number++) name = "group " + number;
        return new Group(
                name,
                id,
                mediaOf(id, document.flatMap(GroupDocument::multicast), others),
                false,
                Group.DEFAULT_QUEUE_SIZE,
                true,
                List.of(),
                0,
                Permission.ofGroups(),
                document.map(GroupDocument::protects).orElse(true));
    }

    /** With no address given, every radio derives the same from the ID. The ports are only those of this radio's own calls. */
    private MediaAddress mediaOf(McpttId id, Optional<String> given, List<Group> others) {
        Optional<InetAddress> address =
                given.flatMap(text -> checked("The multicast address", text, Values::multicast));
        Optional<InetAddress> sample = others.stream()
                .map(group -> group.media().address())
                .findFirst()
                .or(() -> Optional.ofNullable(codeplug.address()));
        boolean ipv6 = sample.or(() -> address).orElse(null) instanceof Inet6Address;
        Optional<InetAddress> usable = address.filter(found -> (found instanceof Inet6Address) == ipv6);
        if (!usable.equals(address))
            notes.add("The multicast address of " + id + " is of the other IP family, and is not used.");
        int hash = id.toString().hashCode();
        InetAddress multicast = usable.orElseGet(() -> Values.multicast(
                ipv6
                        ? "ff15::11:" + Integer.toHexString(hash & 0xFFFF)
                        : "239.193." + ((hash >> 8) & 0xFF) + "." + (hash & 0xFF)));
        PrivateCalls calls = codeplug.profile().privateCalls();
        Set<Integer> taken = new HashSet<>(List.of(calls.speechPort(), calls.floorPort()));
        others.stream()
                .map(Group::media)
                .filter(media -> media.address().equals(multicast))
                .forEach(media -> taken.addAll(List.of(media.speechPort(), media.floorPort())));
        int port = FIRST_PORT;
        while (taken.contains(port) || taken.contains(port + 2)) port += 4;
        return new MediaAddress(multicast, port, port + 2);
    }

    private Group described(Group own) {
        GroupDocument document = groupDocuments.get(own.id().toString());
        if (document == null) return own;
        return new Group(
                own.name(),
                own.id(),
                own.media(),
                document.queueing().orElse(own.queueing()),
                own.queueSize(),
                own.confirm(),
                members(own, document),
                own.othersPriority(),
                own.permissions().stream()
                        .filter(right -> document.allows(self, right))
                        .collect(Collectors.toSet()),
                own.srtp() || document.protects(),
                own.type() == GroupType.PRECONFIGURED
                        ? own.type()
                        : document.type().orElse(own.type()));
    }

    /** A member without a priority needs no entry. */
    private List<Member> members(Group own, GroupDocument document) {
        Map<McpttId, Member> members = new LinkedHashMap<>();
        own.members().forEach(member -> members.put(member.id(), member));
        document.members()
                .forEach((uri, given) -> given.ifPresent(priority -> checked("The member", uri, Values::id)
                        .ifPresent(id -> {
                            Member known = members.get(id);
                            if (known != null || roomForMembers-- > 0)
                                members.put(id, new Member(id, priority, known == null ? null : known.address()));
                            else
                                notes.add("The priorities of members after the first " + GroupReader.MAX_MEMBERS
                                        + " are not used.");
                        })));
        return List.copyOf(members.values());
    }

    private Timing timing(Timing own) {
        if (initial == null) return own;
        Timing timing = own;
        List<String> unused = new ArrayList<>();
        for (Map.Entry<String, String> entry : initial.timers().entrySet()) {
            String name = entry.getKey();
            int value = entry.getValue().matches("[0-9]{1,3}") ? Integer.parseInt(entry.getValue()) : 0;
            boolean inRange = value > 0 && value <= 0xFF;
            if (inRange && IN_SECONDS.contains(name))
                timing = timing.with(TimerName.valueOf(name), Duration.ofSeconds(value));
            else if (inRange
                    && Stream.of(CounterName.values())
                            .anyMatch(counter -> counter.name().equals(name)))
                timing = timing.with(CounterName.valueOf(name), value);
            else unused.add(name + " = " + entry.getValue());
        }
        if (!unused.isEmpty())
            notes.add("These timers are not used, being 0, out of range or of uncertain unit: "
                    + excerpt(String.join(", ", unused), 600) + ".");
        return timing;
    }

    private @Nullable NetworkSettings network(@Nullable NetworkSettings own) {
        if (own == null || service == null) return own;
        Map<CallType, String> priorities = new EnumMap<>(own.service().resourcePriorities());
        service.resourcePriorities()
                .forEach((type, text) -> checked("The resource priority", text, NetworkSettings::resourcePriority)
                        .ifPresent(value -> priorities.put(type, value)));
        return own.with(priorities);
    }

    private @Nullable NetworkSettings protecting(@Nullable NetworkSettings own) {
        if (own == null) return null;
        return own.with(
                        initial == null
                                ? XmlProtection.NONE
                                : new XmlProtection(initial.confidentiality(), initial.integrity()))
                .with(
                        service == null
                                ? XmlProtection.NONE
                                : new XmlProtection(service.confidentiality(), service.integrity()));
    }

    private @Nullable NetworkSettings locating(@Nullable NetworkSettings own) {
        if (own == null || profile == null) return own;
        Consent consent = own.service().consent();
        if (!Objects.requireNonNullElse(consent.locationWhenTalking(), consent.locationReports())) return own;
        return own.with(consent.withLocationWhenTalking(profile.locationWhenTalking()));
    }

    private <T> Optional<T> checked(String what, String text, Function<String, T> rule) {
        return checked(what, text, rule, notes);
    }

    static <T> Optional<T> checked(String what, String text, Function<String, T> rule, Collection<String> notes) {
        try {
            return Optional.of(rule.apply(text));
        } catch (IllegalArgumentException refusal) {
            notes.add(what + " \"" + excerpt(text, 80) + "\" is not used: it "
                    + String.valueOf(refusal.getMessage()).split("\\. ", 2)[0] + ".");
            return Optional.empty();
        }
    }

    static String excerpt(String text, int length) {
        return Printable.of(text.length() > length ? text.substring(0, length) + "..." : text);
    }
}
