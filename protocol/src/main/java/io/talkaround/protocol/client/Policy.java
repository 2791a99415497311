package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.Profile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Who the user is, what the user may do, and which group is selected. */
public final class Policy {
    private static final int GROUPS_NAMED = 10;

    private final Profile profile;
    private final Map<McpttId, GroupType> types = new HashMap<>();
    private Consumer<McpttId> onType = group -> {};
    private Set<Permission> permissions;
    private Group selected;
    private boolean locatesTalker;

    Policy(Profile profile) {
        this.profile = profile;
        permissions = profile.user().permissions();
        selected = profile.groups().get(0);
    }

    public Profile profile() {
        return profile;
    }

    public McpttId id() {
        return profile.user().id();
    }

    Group selected() {
        return selected;
    }

    void select(Group group) {
        selected = group;
    }

    /** In any letter case. */
    Group groupNamed(String name) throws Refusal {
        List<Group> groups = profile.groups();
        for (Group group : groups) {
            if (group.name().equalsIgnoreCase(name)) return group;
        }
        String known = groups.stream().limit(GROUPS_NAMED).map(Group::name).collect(Collectors.joining(", "));
        throw new Refusal("The codeplug has no group '" + name + "'. It has: " + known
                + (groups.size() > GROUPS_NAMED ? ", ..." : "."));
    }

    public boolean asksBefore(CallKind kind) {
        return profile.user().askBefore().contains(kind);
    }

    /** A new user profile has come. */
    public void setPermissions(Set<Permission> rights) {
        permissions = Set.copyOf(rights);
    }

    /** {@code allow-location-info-when-talking}. Unlike a {@link Permission}, it is withheld unless it is given. */
    public boolean locatesTalker() {
        return locatesTalker;
    }

    public void setLocatesTalker(boolean allowed) {
        locatesTalker = allowed;
    }

    /** The codeplug's, until a group document or the server says otherwise. */
    public GroupType typeOf(Group group) {
        return types.getOrDefault(group.id(), group.type());
    }

    public void setType(McpttId id, GroupType type) {
        if (profile.groups().stream().noneMatch(group -> group.id().equals(id) && typeOf(group) != type)) return;
        types.put(id, type);
        onType.accept(id);
    }

    public void onTypeChanged(Consumer<McpttId> listener) {
        onType = listener;
    }

    /** Through a server. {@code what} is "Calls" or "Alerts". */
    public void requireUsable(Group group, String what) throws Refusal {
        if (typeOf(group) == GroupType.PRECONFIGURED)
            throw new Refusal(what + " are not allowed in group " + group.name()
                    + ": the server keeps it as a pattern for other groups.");
    }

    /** The first group in which a server takes this from the user. */
    Optional<Group> firstUsableFor(Permission permission) {
        return profile.groups().stream()
                .filter(group -> permissions.contains(permission)
                        && typeOf(group) != GroupType.PRECONFIGURED
                        && group.permissions().contains(permission))
                .findFirst();
    }

    public void require(Permission permission) throws Refusal {
        if (!permissions.contains(permission))
            throw new Refusal("The codeplug does not allow this user '" + permission.key() + "'.");
    }

    /** Both the user and the group need it. */
    void require(Permission permission, Group group) throws Refusal {
        require(permission);
        requireOf(group, permission);
    }

    private static void requireOf(Group group, Permission permission) throws Refusal {
        if (!group.permissions().contains(permission))
            throw new Refusal("The codeplug does not allow '" + permission.key() + "' in group " + group.name() + ".");
    }

    /** TS 24.379 6.2.8.1.8, 10.2.3.4.2. A user in an emergency starts emergency calls. */
    public CallType typeOfNewCall(Group group, CallType wanted, boolean inEmergency) throws Refusal {
        if (inEmergency && group.permissions().contains(Permission.EMERGENCY_CALL)) return CallType.EMERGENCY;
        if (wanted != CallType.BASIC) require(callPermission(wanted), group);
        return wanted;
    }

    public CallType typeOfPrivateCall(boolean inEmergency) {
        return inEmergency && permissions.contains(Permission.PRIVATE_EMERGENCY) ? CallType.EMERGENCY : CallType.BASIC;
    }

    public void requireUpgrade(Group group, CallType type) throws Refusal {
        require(upgradePermission(type));
        requireOf(group, callPermission(type));
    }

    public boolean mayUpgrade(Group group, CallType type) {
        return permissions.contains(upgradePermission(type))
                && group.permissions().contains(callPermission(type));
    }

    /** To end what another user began. */
    public void requireDowngrade(CallKind kind, CallType ended) throws Refusal {
        if (kind == CallKind.PRIVATE) require(Permission.PRIVATE_EMERGENCY_CANCEL);
        else require(ended == CallType.EMERGENCY ? Permission.EMERGENCY_CANCEL : Permission.IMMINENT_PERIL_CANCEL);
    }

    private static Permission callPermission(CallType type) {
        return type == CallType.EMERGENCY ? Permission.EMERGENCY_CALL : Permission.IMMINENT_PERIL_CALL;
    }

    private static Permission upgradePermission(CallType type) {
        return type == CallType.EMERGENCY ? Permission.EMERGENCY_UPGRADE : Permission.IMMINENT_PERIL_UPGRADE;
    }
}
