package io.talkaround.firmware.codeplug;

import static java.util.stream.Collectors.toSet;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.NameOrNumber;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.hal.modem.Pin;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads and checks a codeplug file, as docs/codeplug.md describes it. It does not look at the machine. */
public final class CodeplugReader {
    public static final int FORMAT = 1;
    public static final int MAX_MEMBERS = GroupReader.MAX_MEMBERS;

    private static final long MAX_SSRC = 0xFFFF_FFFFL;
    private static final int MAX_ASK_BEFORE = 16;
    private static final int MAX_MODE = 8;
    private static final int FIRST_DYNAMIC_PAYLOAD_TYPE = 96;
    private static final int LAST_DYNAMIC_PAYLOAD_TYPE = 127;
    private static final int MAX_COUNT = 255;
    private static final Duration MIN_TIME = Duration.ofMillis(1);
    private static final Duration MAX_TIME = Duration.ofHours(24);
    private static final Duration MIN_REFRESH = Duration.ofMillis(500);

    /** GROUP CALL ANNOUNCEMENT carries TFG2 as 16 bits of milliseconds. */
    private static final Duration MAX_REFRESH = Duration.ofMillis(0xFFFF);

    private CodeplugReader() {}

    /** Fails as bad input, with a line for each error in the file. */
    public static Codeplug read(Path path) throws Failure {
        return read(TomlFile.read(path, "codeplug"), path);
    }

    /** Relative paths in the file start at {@code path}. */
    public static Codeplug read(TomlFile file, Path path) throws Failure {
        file.requireFormat(FORMAT);
        Table root = file.root();

        AddressPlan plan = new AddressPlan();

        LabelReader labels = new LabelReader();
        Table userTable = root.get("user").required("a [user] table with an id").table();
        Optional<User> user = user(userTable, root);
        labels.readUser(userTable, user.map(User::id));
        Optional<Boolean> prompts = userTable.get("prompts").flag();
        Table direct = root.get("direct")
                .required("a [direct] table with an interface")
                .table();
        Optional<String> interfaceName = direct.get("interface")
                .required("a line such as interface = \"wlan0\"")
                .text(Values::interfaceName);
        Optional<InetAddress> address = plan.address(direct.get("address"), Values::unicast);
        Optional<Integer> ssrc = direct.get("ssrc").longInteger(0, MAX_SSRC).map(Long::intValue);
        int priorityLevels = direct.get("priority-levels")
                .integer(1, CommonKeys.MAX_PRIORITY)
                .orElse(CommonKeys.MAX_PRIORITY);
        PrivateCalls privateCalls = privateCalls(root.get("private").table(), plan);
        GroupReader groupReader = new GroupReader(plan, labels);
        List<Group> groups = groupReader.read(root.get("group"));
        Table speechTable = root.get("speech").table();
        Speech speech = speech(speechTable);
        boolean gainControl = speechTable.get("gain-control").flag().orElse(true);
        boolean noiseSuppression = speechTable.get("noise-suppression").flag().orElse(true);
        Timing timing = timing(root.get("timers").table());
        Optional<Pin> simPin = root.get("sim")
                .table()
                .get("pin")
                .secret(Pin::isValid, "4 to 8 digits in quotes")
                .map(Pin::new);

        Optional<NetworkSettings> network = NetworkSettings.read(root.get("network"), user.map(User::id), path);
        Welfare welfare =
                Welfare.read(root, user.map(it -> mayAlert(it, groups)).orElse(true));
        List<String> gateway = GatewayTable.read(root, groupReader.names(), network);
        file.finish();
        return new Codeplug(
                new Profile(user.orElseThrow(), groups, priorityLevels, privateCalls, speech, timing),
                interfaceName.orElseThrow(),
                address.orElse(null),
                ssrc.orElse(null),
                gainControl,
                noiseSuppression,
                simPin.orElse(null),
                network.orElse(null),
                labels.labels(),
                prompts.orElse(null),
                welfare,
                gateway);
    }

    private static Optional<User> user(Table user, Table root) {
        Optional<McpttId> id = user.get("id")
                .required("a line such as id = \"sip:ann@example.org\"")
                .text(Values::id);
        int priority = CommonKeys.priority(user.get("priority"));
        Optional<String> organization = user.get("organization").text(Values::organization);
        Set<CallKind> askBefore = user.get("ask-before").list(MAX_ASK_BEFORE).stream()
                .flatMap(kind -> kind.oneOf(CallKind.class).stream())
                .collect(toSet());
        Set<Permission> permissions =
                CommonKeys.permissions(root.get("allow").table(), EnumSet.allOf(Permission.class));
        return id.map(it ->
                new User(it, priority, organization.orElse(Values.defaultOrganization(it)), permissions, askBefore));
    }

    /** With no group there is another error to tell. */
    private static boolean mayAlert(User user, List<Group> groups) {
        return user.permissions().contains(Permission.ALERT)
                && (groups.isEmpty()
                        || groups.stream().anyMatch(group -> group.permissions().contains(Permission.ALERT)));
    }

    private static PrivateCalls privateCalls(Table table, AddressPlan plan) {
        PrivateCalls defaults = PrivateCalls.DEFAULTS;
        return new PrivateCalls(
                plan.privatePort(table.get("speech-port"), defaults.speechPort()),
                plan.privatePort(table.get("floor-port"), defaults.floorPort()),
                table.get("commencement")
                        .oneOf(List.of("automatic", "manual"))
                        .map("manual"::equals)
                        .orElse(defaults.manualCommencement()),
                table.get("queueing").flag().orElse(defaults.queueing()),
                table.get("hide-failure-cause").flag().orElse(defaults.hideFailureCause()),
                CommonKeys.srtp(table));
    }

    private static Speech speech(Table table) {
        Speech defaults = Speech.DEFAULTS;
        return new Speech(
                table.get("mode").integer(0, MAX_MODE).orElse(defaults.mode()),
                table.get("payload-type")
                        .integer(FIRST_DYNAMIC_PAYLOAD_TYPE, LAST_DYNAMIC_PAYLOAD_TYPE)
                        .orElse(defaults.payloadType()),
                table.get("octet-align").flag().orElse(defaults.octetAligned()),
                table.get("frames-per-packet")
                        .integer(1, Speech.MAX_FRAMES_PER_PACKET)
                        .orElse(defaults.framesPerPacket()),
                redundancy(table.get("redundancy")).orElse(defaults.redundancy()));
    }

    private static Optional<Integer> redundancy(Setting setting) {
        if (!setting.isFlag()) return NameOrNumber.read(setting, 0, Speech.MAX_REPEATS, CodeplugReader::repeats);
        setting.refuse(
                "is not set with true or false. Write \"auto\" or \"off\", with the quotes, or a number of repeats from 0 to "
                        + Speech.MAX_REPEATS + ".");
        return Optional.empty();
    }

    private static int repeats(String value) {
        if (value.equalsIgnoreCase("auto")) return Speech.ADAPTIVE;
        if (value.equalsIgnoreCase("off")) return 0;
        if (value.matches("[0-" + Speech.MAX_REPEATS + "]")) return Integer.parseInt(value);
        throw new IllegalArgumentException(
                "is not \"auto\", \"off\" or a number of repeats from 0 to " + Speech.MAX_REPEATS + ".");
    }

    /** A default that is written out is not kept, so that codeplugs with the same effect are equal. */
    private static Timing timing(Table table) {

        Map<TimerName, Duration> timers = new EnumMap<>(TimerName.class);
        for (TimerName timer : TimerName.values()) {
            boolean refresh = timer == TimerName.TFG2;
            table.get(timer.name())
                    .duration(refresh ? MIN_REFRESH : MIN_TIME, refresh ? MAX_REFRESH : MAX_TIME)
                    .filter(time -> !time.equals(timer.defaultValue()))
                    .ifPresent(time -> timers.put(timer, time));
        }
        Map<CounterName, Integer> limits = new EnumMap<>(CounterName.class);
        for (CounterName counter : CounterName.values()) {
            table.get(counter.name())
                    .integer(1, MAX_COUNT)
                    .filter(limit -> limit != counter.defaultLimit())
                    .ifPresent(limit -> limits.put(counter, limit));
        }
        return new Timing(timers, limits);
    }
}
