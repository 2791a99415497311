package io.talkaround.firmware.link;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.hal.linux.SocketOptions;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The direct link, on the core thread. It sends from the radio's own three ports, and listens on those and the groups'.
 * It remembers what it listens to, so that it can be taken off its interface and put on again.
 */
public final class UdpLink implements Link {
    private final EventLoop loop;
    private final Traffic traffic;
    private final Profile profile;
    private final ToIntFunction<CallType> trafficClass;
    private final Map<MediaAddress, MediaPair> groupMedia = new HashMap<>();
    private final MediaPair own;

    /** By the address that the radio had when each was given. It may come back to an earlier one. */
    private final Map<InetAddress, MediaReceiver> ownReceivers = new HashMap<>();

    private final List<Port> callControlPorts = new ArrayList<>();

    private BiConsumer<ByteBuffer, InetAddress> onCallControl = (datagram, from) -> {};
    private @Nullable Attachment attachment;
    private InetAddress address;
    private boolean filterIsDue;

    public UdpLink(Profile profile, ToIntFunction<CallType> trafficClass, EventLoop loop, Traffic traffic) {
        this.profile = profile;
        this.trafficClass = trafficClass;
        this.loop = loop;
        this.traffic = traffic;
        own = new MediaPair(traffic);
        address = IpLiteral.parse(Attachment.isIpv4(profile) ? "0.0.0.0" : "::").orElseThrow();
    }

    public void onCallControl(BiConsumer<ByteBuffer, InetAddress> receiver) {
        onCallControl = receiver;
    }

    /** Null while the link is off. */
    public @Nullable Attachment attachment() {
        return attachment;
    }

    /** Opens fresh sockets and joins every group. Throws with a sentence for the user, and leaves the link off. */
    public void attach(Attachment to) throws IOException {
        detach();
        loop.releaseClosedChannels();
        address = to.address();
        own.deliverTo(ownReceivers.get(address));
        try {
            PrivateCalls ports = profile.privateCalls();
            own.open(to, new MediaAddress(address, ports.speechPort(), ports.floorPort()), loop);
            openCallControl(to, address);
            for (InetAddress group : profile.groups().stream()
                    .map(each -> each.media().address())
                    .distinct()
                    .toList()) {
                openCallControl(to, group);
            }
            for (Map.Entry<MediaAddress, MediaPair> media : groupMedia.entrySet())
                media.getValue().open(to, media.getKey(), loop);
        } catch (IOException trouble) {
            detach();
            throw trouble;
        }
        traffic.ignoreCopiesFrom(
                List.of(callControlPorts.get(0), requireNonNull(own.speech()), requireNonNull(own.floor())));
        attachment = to;
        ignoreOwnSpeech();
    }

    /** It would only wake the core again for each frame that it has sent. */
    private void ignoreOwnSpeech() {
        filterIsDue = false;
        Port sender = own.speech();
        if (sender == null) return;
        SocketOptions.ignoreSender(
                groupMedia.keySet().stream().map(MediaAddress::speech).collect(Collectors.toSet()), sender.local());
    }

    public void detach() {
        attachment = null;
        callControlPorts.forEach(Port::close);
        callControlPorts.clear();
        groupMedia.values().forEach(MediaPair::close);
        own.close();
    }

    @Override
    public InetAddress address() {
        return address;
    }

    @Override
    public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        traffic.send(attachment == null ? null : callControlPorts.get(0), to, message, trafficClass.applyAsInt(type));
    }

    @Override
    public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {
        traffic.send(own.floor(), to, message, trafficClass.applyAsInt(type));
    }

    @Override
    public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {
        traffic.send(own.speech(), to, packet, trafficClass.applyAsInt(type));
    }

    @Override
    public void listen(MediaAddress at, MediaReceiver receiver) throws IOException {
        MediaPair pair = own;
        if (at.address().isMulticastAddress()) {
            pair = new MediaPair(traffic);
            if (attachment != null) pair.open(attachment, at, loop);
            groupMedia.put(at, pair);
            // Once for all the groups of a codeplug, since it looks at every socket.
            if (!filterIsDue) filterIsDue = loop.post(this::ignoreOwnSpeech);
        } else {
            ownReceivers.put(at.address(), receiver);
        }
        pair.deliverTo(receiver);
    }

    @Override
    public void stopListening(MediaAddress at) {
        MediaPair pair = groupMedia.remove(at);
        if (pair != null) pair.close();
        ownReceivers.remove(at.address());
        own.deliverTo(ownReceivers.get(address));
    }

    @Override
    public void deliverWaiting(MediaAddress at) {
        groupMedia.getOrDefault(at, own).read();
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }

    private void openCallControl(Attachment to, InetAddress at) throws IOException {
        Port port = new Port(to, new InetSocketAddress(at, MonpMessage.PORT), true);
        callControlPorts.add(port);
        loop.watch(EventLoop.Turn.CALL_CONTROL, () -> readCallControl(port), port.channel());
    }

    private void readCallControl(Port port) {
        for (int i = 0; i < Traffic.READS_PER_CYCLE; i++) {
            InetSocketAddress from = traffic.receive(port, traffic.signalling);
            if (from == null) return;
            onCallControl.accept(traffic.signalling, from.getAddress());
        }
    }
}
