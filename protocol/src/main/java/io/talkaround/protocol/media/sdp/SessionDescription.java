package io.talkaround.protocol.media.sdp;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.media.rtp.AmrFormat;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an off-network SDP says: one AMR-WB stream and its floor control, at one address.
 *
 * @param queueing {@code mc_queueing} (TS 24.380 14.6)
 * @param srtp whether the transport is {@code RTP/SAVP}
 * @param direction of the speech
 */
public record SessionDescription(
        MediaAddress media, AmrFormat format, boolean queueing, boolean srtp, Direction direction) {
    public SessionDescription(MediaAddress media, AmrFormat format, boolean queueing, boolean srtp) {
        this(media, format, queueing, srtp, Direction.SENDRECV);
    }

    /** Empty if the text describes no session that this radio can hold. */
    public static Optional<SessionDescription> parse(Octets sdp) {
        return parse(sdp, null);
    }

    /** For an answer or a later offer, which may rely on the format that the call has so far. */
    public static Optional<SessionDescription> parse(Octets sdp, @Nullable AmrFormat known) {
        return SdpReader.read(sdp.text(), known);
    }

    /** The SDP of TS 24.379 10.2.1.1.2 and 11.2.1.1.2. */
    public Octets write(InetAddress origin, long sessionId) {
        return write(origin, sessionId, 1, null);
    }

    /** After an {@code offer} of the peer's, the streams are as many as there and in that order (RFC 3264 6, 8). */
    public Octets write(InetAddress origin, long sessionId, long version, @Nullable Octets offer) {
        String time = NetworkSdp.Terms.USUAL.time();
        List<String> streams = NetworkSdp.USUAL_STREAMS;
        if (offer != null) {
            List<SdpReader.Section> sections = SdpReader.sections(offer.text().toLowerCase(Locale.ROOT));
            time = SdpReader.time(sections.get(0));
            streams = SdpReader.streams(offer.text(), SdpReader.choose(sections, format, any -> true))
                    .orElse(streams);
        }
        InetAddress address = media.address();
        List<String> lines = new ArrayList<>();
        lines.add("v=0");
        lines.add("o=- " + sessionId + " " + version + " " + connection(origin));
        lines.add("s=-");
        // RFC 4566 5.7: IPv4 multicast states its TTL, IPv6 must not.
        lines.add("c=" + connection(address)
                + (address.isMulticastAddress() && address instanceof Inet4Address ? "/255" : ""));
        lines.add("t=" + time);
        for (String stream : streams) {
            switch (stream) {
                case NetworkSdp.SPEECH -> addSpeech(lines);
                case NetworkSdp.FLOOR -> {
                    lines.add("m=application " + media.floorPort() + " udp MCPTT");
                    if (queueing) lines.add("a=fmtp:MCPTT mc_queueing");
                }
                default -> lines.add(stream);
            }
        }
        return Octets.of(String.join("\r\n", lines) + "\r\n");
    }

    private void addSpeech(List<String> lines) {
        int type = format.payloadType();
        lines.add("m=audio " + media.speechPort() + (srtp ? " RTP/SAVP " : " RTP/AVP ") + type);
        lines.add("i=speech");
        lines.add("a=rtpmap:" + type + " AMR-WB/16000");
        List<String> parameters = formatParameters(format);
        if (!parameters.isEmpty()) lines.add("a=fmtp:" + type + " " + String.join("; ", parameters));
        if (format.framesPerPacket() > 1) lines.add("a=ptime:" + 20 * format.framesPerPacket());
        lines.addAll(direction.lines());
    }

    static List<String> formatParameters(AmrFormat format) {
        List<String> parameters = new ArrayList<>();
        if (format.octetAligned()) parameters.add("octet-align=1");
        if (format.modeSet() != AmrFormat.ALL_MODES) {
            List<String> modes = new ArrayList<>();
            for (int mode = 0; mode <= 8; mode++) {
                if ((format.modeSet() & (1 << mode)) != 0) modes.add(String.valueOf(mode));
            }
            parameters.add("mode-set=" + String.join(",", modes));
        }
        return parameters;
    }

    static String connection(InetAddress address) {
        return (address instanceof Inet4Address ? "IN IP4 " : "IN IP6 ") + IpLiteral.format(address);
    }
}
