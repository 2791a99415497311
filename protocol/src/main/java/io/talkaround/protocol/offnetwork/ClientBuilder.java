package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** Makes an off-network client with the standard's defaults, for a program that uses this module as a library. */
public final class ClientBuilder {
    private static final int PRIORITY_LEVELS = 255;

    private final McpttId user;
    private final List<Group> groups = new ArrayList<>();

    /** Throws {@link IllegalArgumentException} for an ID that is not a URI. */
    public ClientBuilder(String user) {
        this.user = McpttId.of(user);
    }

    /** The first group is selected at the start. */
    public ClientBuilder group(String name, String id, MediaAddress media) {
        if (!media.address().isMulticastAddress())
            throw new IllegalArgumentException("The group " + name + " needs a multicast address.");
        groups.add(new Group(
                name,
                McpttId.of(id),
                media,
                true,
                Group.DEFAULT_QUEUE_SIZE,
                true,
                List.of(),
                0,
                Permission.ofGroups(),
                false));
        return this;
    }

    /** Throws {@link IOException} if the link cannot listen on the groups' ports. */
    public OffNetworkClient build(
            Link link,
            SpeechInput microphone,
            SpeechOutput speaker,
            Consumer<Notice> notices,
            LongSupplier utcSeconds,
            RandomGenerator random)
            throws IOException {
        if (groups.isEmpty()) throw new IllegalStateException("A client needs a group.");
        Profile profile = new Profile(
                new User(user, 0, user.toString(), EnumSet.allOf(Permission.class), Set.of()),
                groups,
                PRIORITY_LEVELS,
                PrivateCalls.DEFAULTS,
                Speech.DEFAULTS,
                Timing.DEFAULTS);
        return new OffNetworkClient(
                profile,
                random.nextInt(),
                new Host(link, microphone, speaker, notices, utcSeconds, random, () -> null, null));
    }
}
