package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.onnetwork.sip.UserAgent;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes an on-network client with the standard's defaults, for a program that uses this module as a library. */
public final class NetworkClientBuilder {
    private static final Pattern SIP_URI = Pattern.compile("(?i)sip:([\\w.!~*'()%&=+$-]+)@([a-z0-9.-]+)");

    /** The server names a call's ports. */
    private static final MediaAddress NO_PORTS = new MediaAddress(InetAddress.getLoopbackAddress(), 0, 0);

    private final Matcher user;
    private final String psi;
    private final List<Group> groups = new ArrayList<>();
    private String host;
    private int port = 5060;
    private Transport transport = Transport.UDP;
    private @Nullable String password;

    /** Both are written {@code sip:name@domain}, or {@link IllegalArgumentException} is thrown. */
    public NetworkClientBuilder(String user, String psi) {
        this.user = sipUri(user);
        this.psi = sipUri(psi).group();
        host = this.user.group(2);
    }

    /** Where the first hop leads, for SIP's own fields. Without this it is the user's domain, port 5060, over UDP. */
    public NetworkClientBuilder server(String name, int serverPort, Transport over) {
        if (!name.matches("[A-Za-z0-9.:-]+"))
            throw new IllegalArgumentException("The server needs a name or an address.");
        host = name;
        port = serverPort;
        transport = over;
        return this;
    }

    /** For digest authentication, under the name in the user's ID. */
    public NetworkClientBuilder password(String secret) {
        password = secret;
        return this;
    }

    /** The first group is selected at the start. */
    public NetworkClientBuilder group(String name, String id) {
        groups.add(Group.plain(name, McpttId.of(id), NO_PORTS));
        return this;
    }

    public OnNetworkClient build(
            FirstHop.Dialler dialler,
            MediaChannel.Opener channels,
            SpeechInput microphone,
            SpeechOutput speaker,
            Consumer<Notice> notices,
            LongSupplier utcSeconds,
            RandomGenerator random) {
        McpttId id = McpttId.of(user.group());
        Parts radio = Parts.of(
                Profile.plain(id, groups),
                new Host(microphone, speaker, notices, utcSeconds, random, () -> null),
                null,
                mode -> {});
        Network network = Network.plain(psi, id);
        SipAccount account = new SipAccount(
                host,
                port,
                transport,
                user.group(),
                user.group(2),
                user.group(1),
                password,
                null,
                0,
                null,
                network.keepAlive(),
                SipAccount.ANSWER_WITHIN);
        UserAgent agent =
                new UserAgent(account, network.clientId(), dialler, radio.timers(), random, radio.notices()::fault);
        return new OnNetworkClient(radio, network, agent, channels);
    }

    private static Matcher sipUri(String text) {
        Matcher parts = SIP_URI.matcher(text);
        if (!parts.matches()) throw new IllegalArgumentException("A user and a PSI are written sip:name@example.org.");
        return parts;
    }
}
