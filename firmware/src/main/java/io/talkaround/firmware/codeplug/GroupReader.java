package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads the [[group]] tables of one codeplug, and checks each against those before it. */
final class GroupReader {
    static final int MAX_GROUPS = 256;

    /** In all groups together. */
    static final int MAX_MEMBERS = 2048;

    private record Listed(InetAddress address, int line) {}

    private final AddressPlan plan;
    private final LabelReader labels;
    private final Map<String, Integer> linesOfNames = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<McpttId, Integer> linesOfIds = new HashMap<>();
    private final Map<McpttId, Listed> memberAddresses = new HashMap<>();
    private int memberCount;

    GroupReader(AddressPlan plan, LabelReader labels) {
        this.labels = labels;
        this.plan = plan;
    }

    List<Group> read(Setting groups) {
        groups.required("a [[group]] table with name, id, multicast, speech-port and floor-port");
        if (groups.isEmptyList()) groups.refuse("a radio needs a group. Add a [[group]] table.");
        return groups.list(MAX_GROUPS).stream()
                .flatMap(group -> group(group.table()).stream())
                .toList();
    }

    List<String> names() {
        return List.copyOf(linesOfNames.keySet());
    }

    private Optional<Group> group(Table table) {
        Setting nameKey = table.get("name").required("a line such as name = \"fire\"");
        Optional<String> name = nameKey.text(Values::groupName);
        name.ifPresent(it -> requireNew(it, nameKey, linesOfNames, "Names have to differ by more than letter case."));
        labels.readGroup(table, name);
        Setting idKey = table.get("id").required("a line such as id = \"sip:fire@example.org\"");
        Optional<McpttId> id = idKey.text(Values::id);
        id.ifPresent(it -> requireNew(it, idKey, linesOfIds, "Give each group its own ID."));
        Optional<MediaAddress> media = media(table);
        boolean queueing = table.get("queueing").flag().orElse(false);
        int queueSize = table.get("queue-size").integer(1, Group.MAX_QUEUE_SIZE).orElse(Group.DEFAULT_QUEUE_SIZE);
        boolean confirm = table.get("confirm").flag().orElse(true);
        List<Member> members = members(table.get("members"));
        int othersPriority = CommonKeys.priority(table.get("others-priority"));
        Set<Permission> permissions = CommonKeys.permissions(table.get("allow").table(), Permission.ofGroups());
        boolean srtp = CommonKeys.srtp(table);
        GroupType type = table.get("type").oneOf(GroupType.class).orElse(GroupType.PREARRANGED);
        if (name.isEmpty() || id.isEmpty() || media.isEmpty()) return Optional.empty();
        return Optional.of(new Group(
                name.get(),
                id.get(),
                media.get(),
                queueing,
                queueSize,
                confirm,
                members,
                othersPriority,
                permissions,
                srtp,
                type));
    }

    private Optional<MediaAddress> media(Table table) {
        Setting multicastKey = table.get("multicast").required("a line such as multicast = \"239.255.10.1\"");
        InetAddress multicast = plan.address(multicastKey, Values::multicast).orElse(null);
        Optional<Integer> speech =
                plan.groupPort(table.get("speech-port").required("a line such as speech-port = 40000"), multicast);
        Optional<Integer> floor =
                plan.groupPort(table.get("floor-port").required("a line such as floor-port = 40002"), multicast);
        if (multicast == null || speech.isEmpty() || floor.isEmpty()) return Optional.empty();
        return Optional.of(new MediaAddress(multicast, speech.get(), floor.get()));
    }

    private List<Member> members(Setting list) {
        List<Member> members = new ArrayList<>();
        Map<McpttId, Integer> linesOfMembers = new HashMap<>();
        for (Setting entry : list.list(MAX_MEMBERS)) {
            if (++memberCount == MAX_MEMBERS + 1) {
                entry.refuse("the groups have more than " + MAX_MEMBERS + " members in all. List only those who"
                        + " need a label, a priority or an address: others-priority covers the rest.");
            }
            if (memberCount <= MAX_MEMBERS)
                member(entry.table(), linesOfMembers).ifPresent(members::add);
        }
        return members;
    }

    private Optional<Member> member(Table table, Map<McpttId, Integer> linesOfMembers) {
        Setting idKey = table.get("id").required("the member's ID, such as id = \"sip:bob@example.org\"");
        McpttId id = idKey.text(Values::id).orElse(null);
        int priority = CommonKeys.priority(table.get("priority"));
        Setting addressKey = table.get("address");
        InetAddress address = plan.address(addressKey, Values::unicast).orElse(null);
        labels.readUser(table, Optional.ofNullable(id));
        if (id == null) return Optional.empty();
        requireNew(id, idKey, linesOfMembers, "List a member once in a group.");
        if (address != null) {
            Listed before = memberAddresses.putIfAbsent(id, new Listed(address, addressKey.line()));
            if (before != null && !before.address().equals(address)) {
                addressKey.refuse(id + " has another address on line " + before.line() + ". Give a user one address.");
            }
        }
        return Optional.of(new Member(id, priority, address));
    }

    private static <T> void requireNew(T value, Setting setting, Map<T, Integer> lines, String mend) {
        Integer first = lines.putIfAbsent(value, setting.line());
        if (first != null) setting.refuse("\"" + value + "\" is already on line " + first + ". " + mend);
    }
}
