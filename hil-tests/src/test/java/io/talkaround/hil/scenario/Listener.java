package io.talkaround.hil.scenario;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.hil.virtual.VirtualRadio;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Radio A alone, in virtual time. The test sends it what other radios would, and sees what it tells and sends. */
final class Listener implements VirtualRadio.Surroundings {
    static final long START = 1_800_000_000;
    static final int SSRC = 0xA;
    private static final long MS = 1_000_000;
    private static final MediaAddress MEDIA =
            new MediaAddress(IpLiteral.parse("239.255.10.1").orElseThrow(), 40_000, 40_002);

    final List<Notice> told = new ArrayList<>();
    final List<Datagram> sent = new ArrayList<>();
    final VirtualRadio radio;
    final Client client;
    int played;
    private long nowNs;

    Listener(Timing timing, CallKind... askBefore) {
        User user = new User(Cast.id("A"), 0, "Fire", EnumSet.allOf(Permission.class), Set.of(askBefore));
        Profile profile = new Profile(
                user,
                List.of(Group.plain("fire", Stranger.FIRE, MEDIA)),
                255,
                PrivateCalls.DEFAULTS,
                Speech.DEFAULTS,
                timing);
        radio = new VirtualRadio(profile, SSRC, Cast.address("A"), new SplittableRandom(1), this);
        client = radio.client();
    }

    Listener() {
        this(Timing.DEFAULTS);
    }

    Listener hears(MonpMessage message) {
        radio.receive(Stranger.datagram(new MonpWriter().write(message)));
        return this;
    }

    /** Floor Request (0), Granted (1), Taken (2) or Release (4), laid out by TS 24.380 8.2. The sender names itself. */
    Listener hearsFloor(int subtype, int ssrc, String user, int indicator) {
        byte[] id = Cast.id(user).toString().getBytes(StandardCharsets.UTF_8);
        ByteBuffer message = ByteBuffer.allocate(128)
                .putInt(0x80CC0000 | subtype << 24)
                .putInt(ssrc)
                .putInt(0x4D435054);
        message.put((byte) 6).put((byte) id.length).put(id).position((message.position() + 3) & ~3);
        message.putShort((short) 0x0D02).putShort((short) indicator);
        if (subtype == 1 || subtype == 2)
            message.putShort((short) 0x0E06).putInt(ssrc).putShort((short) 0);
        message.putShort(2, (short) (message.position() / 4 - 1));
        radio.receive(new Datagram(
                Datagram.Channel.FLOOR_CONTROL, Cast.address("X"), MEDIA.floor(), message.flip(), CallType.BASIC));
        return this;
    }

    Listener hearsSpeech(int ssrc, int frame, boolean marker) {
        ByteBuffer packet = ByteBuffer.allocate(30)
                .putInt((marker ? 0x80E10000 : 0x80610000) + frame)
                .putInt(320 * frame)
                .putInt(ssrc)
                .putShort((short) 0xF040);
        radio.receive(new Datagram(
                Datagram.Channel.SPEECH, Cast.address("X"), MEDIA.speech(), packet.clear(), CallType.BASIC));
        return this;
    }

    /** The user talks if the microphone is open. */
    Listener after(long ms) {
        for (long untilNs = nowNs + ms * MS; nowNs < untilNs; ) {
            standsStill(Math.min(20, (untilNs - nowNs) / MS));
            radio.speak(false);
            client.runTimers();
        }
        return this;
    }

    Listener standsStill(long ms) {
        nowNs += ms * MS;
        client.setTime(nowNs);
        return this;
    }

    CallType type() {
        return client.view().foremost().path().type();
    }

    List<Event> events() {
        return told.stream().map(Notice::event).toList();
    }

    <T> List<T> sent(Class<T> kind) {
        return sent.stream()
                .filter(datagram -> datagram.channel() == Datagram.Channel.CALL_CONTROL)
                .flatMap(datagram -> MonpReader.read(datagram.payload()).stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    Listener forgets() {
        told.clear();
        sent.clear();
        played = 0;
        return this;
    }

    @Override
    public long utcSeconds() {
        return START + nowNs / (1000 * MS);
    }

    @Override
    public void onSent(Datagram datagram) {
        sent.add(datagram);
    }

    @Override
    public void onNotice(Notice notice) {
        told.add(new Notice().copyOf(notice));
    }

    @Override
    public void onPlayed(int ssrc) {
        played++;
    }
}
