package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.media.rtp.PacketRing;
import io.talkaround.protocol.media.rtp.RtpStream;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The media ports that the radio has open on the direct link, and what the sessions on them share. */
public final class MediaPlane {
    /** Told of speech that belongs to no call of this radio. */
    public interface Outsider {
        /** Returns whether the speech is worth keeping, because its call is being looked for. */
        boolean onSpeech(boolean ofBroadcast);
    }

    public final Twins twins;
    public Overhearer overhearer = Overhearer.NONE;
    public Overhearer gateway = Overhearer.NONE;

    public final Link link;
    public final long ssrc;
    final Profile profile;
    final SpeechPath speech;
    final Timers timers;
    final Tally tally;

    // One message is in hand at a time, so one of each serves every call.
    final FloorMessage floorMessage = new FloorMessage();
    final FloorWriter floorWriter = new FloorWriter();
    final PacketRing earlySpeech = new PacketRing(32);
    final KeptSpeech keptSpeech;
    final TalkerNames talkers = new TalkerNames();

    /** The ports on which the packets in {@link #earlySpeech} came. */
    @Nullable
    MediaPorts earlySpeechPorts;

    private final RandomGenerator random;
    private final Map<MediaAddress, MediaPorts> ports = new HashMap<>();

    public MediaPlane(Link link, int ssrc, Parts radio) {
        this.link = link;
        this.ssrc = Integer.toUnsignedLong(ssrc);
        profile = radio.policy().profile();
        speech = radio.speech();
        timers = radio.timers();
        tally = radio.tally();
        keptSpeech = new KeptSpeech(timers, tally);
        random = radio.host().random();
        twins = new Twins(profile.user().id(), this.ssrc, timers, radio.notices());
    }

    public MediaSession newSession(CallKind kind, String with) {
        return new MediaSession(this, kind, with, new RtpStream(ssrc, random));
    }

    /**
     * Listens on these ports from now on, call or no call. The first words of a call follow its announcement at once,
     * and would be lost to a radio that only then opened its ports.
     */
    public void keepListening(MediaAddress at, Protection protection, Outsider outsider) throws IOException {
        portsAt(at).keepOpen(protection, outsider);
    }

    /** Whether speech from these ports waits for a call that the radio has yet to hear of. */
    public boolean keepsSpeechForACall(MediaAddress at) {
        MediaPorts open = ports.get(at);
        return open != null && open.keepsSpeechForACall();
    }

    /** While the user has refused a broadcast on these ports, or has yet to accept it, it must not be played. */
    public void shunBroadcastWhile(MediaAddress at, BooleanSupplier unwanted) throws IOException {
        portsAt(at).shunsBroadcast = unwanted;
    }

    /** A broadcast on these ports has ended, so its originator's next words belong to the group call. */
    void forgetBroadcaster(MediaAddress at, McpttId originator) {
        MediaPorts open = ports.get(at);
        if (open != null) open.forgetBroadcaster(originator);
    }

    MediaPorts portsAt(MediaAddress at) throws IOException {
        MediaPorts open = ports.get(at);
        if (open == null) {
            open = new MediaPorts(this, at);
            link.listen(at, open);
            ports.put(at, open);
        }
        return open;
    }

    void closePorts(MediaAddress at) {
        ports.remove(at);
        link.stopListening(at);
    }
}
