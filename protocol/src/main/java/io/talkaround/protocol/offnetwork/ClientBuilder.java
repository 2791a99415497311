package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** Makes an off-network client with the standard's defaults, for a program that uses this module as a library. */
public final class ClientBuilder {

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
        groups.add(Group.plain(name, McpttId.of(id), media));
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
        Host host = new Host(microphone, speaker, notices, utcSeconds, random, () -> null);
        return new OffNetworkClient(
                Parts.of(Profile.plain(user, groups), host, null, mode -> {}), link, random.nextInt());
    }
}
