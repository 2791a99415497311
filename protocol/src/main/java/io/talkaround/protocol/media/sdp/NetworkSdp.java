package io.talkaround.protocol.media.sdp;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.media.rtp.AmrFormat;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An on-network offer or answer (TS 24.379 6.2.1, 6.2.2).
 *
 * @param speech has port 0 if the stream is turned down. Either address may be the wildcard of RFC 3264 8.4
 * @param floor null in a call without floor control
 * @param streams every media description in order: {@link #SPEECH}, {@link #FLOOR}, or the {@code m=} line that turns
 *     another down. An answer, and every later offer, has to keep them (RFC 3264 6, 8)
 */
public record NetworkSdp(
        InetSocketAddress speech,
        String transport,
        AmrFormat format,
        @Nullable InetSocketAddress floor,
        FloorParameters parameters,
        List<String> streams,
        Terms terms) {
    public static final String SPEECH = "speech";
    public static final String FLOOR = "floor";
    public static final String CLEAR = "RTP/AVP";
    public static final String PROTECTED = "RTP/SAVP";

    public static final List<String> USUAL_STREAMS = List.of(SPEECH, FLOOR);

    /**
     * The direction of each stream, and the value of {@code t=}.
     *
     * @param reportPort where the RTCP of speech is taken (RFC 3605); 0 if none is wanted (RFC 3556)
     */
    public record Terms(Direction speech, Direction floor, String time, int reportPort) {
        public Terms(Direction speech, Direction floor, String time) {
            this(speech, floor, time, 0);
        }

        public Terms withReportsAt(int port) {
            return new Terms(speech, floor, time, port);
        }

        public static final Terms USUAL = new Terms(Direction.SENDRECV, Direction.SENDRECV, "0 0");

        public Terms answer() {
            return new Terms(speech.mirrored(), floor.mirrored(), time);
        }

        /** The radio itself never puts a call on hold (RFC 6337 5.3). */
        public Terms nextOffer() {
            return new Terms(Direction.SENDRECV, Direction.SENDRECV, time);
        }
    }

    public NetworkSdp(
            InetSocketAddress speech,
            String transport,
            AmrFormat format,
            @Nullable InetSocketAddress floor,
            FloorParameters parameters,
            List<String> streams) {
        this(speech, transport, format, floor, parameters, streams, Terms.USUAL);
    }

    /** Empty if the text describes no session that this radio can hold. */
    public static Optional<NetworkSdp> parse(Octets sdp) {
        return parse(sdp, null);
    }

    /** For an answer or a later offer, which may rely on the format that the call has so far, or take speech away. */
    public static Optional<NetworkSdp> parse(Octets sdp, @Nullable AmrFormat known) {
        List<SdpReader.Section> sections = SdpReader.sections(sdp.text().toLowerCase(Locale.ROOT));
        SdpReader.Section session = sections.get(0);
        SdpReader.Choice usable = SdpReader.choose(sections, known, address -> !address.isMulticastAddress());
        boolean removed = usable.speech() == 0;
        int place = removed ? removedSpeech(sections) : usable.speech();
        if (place == 0) return Optional.empty();
        SdpReader.Section speech = sections.get(place);
        SdpReader.Section floor = usable.floor() == 0 ? null : sections.get(usable.floor());
        Optional<AmrFormat> format =
                removed ? Optional.ofNullable(known) : SdpReader.firstUsableFormat(speech, session, known);
        Optional<List<String>> streams = SdpReader.streams(sdp.text(), new SdpReader.Choice(place, usable.floor()));
        if (format.isEmpty() || streams.isEmpty()) return Optional.empty();
        return Optional.of(new NetworkSdp(
                removed ? new InetSocketAddress(0) : endpoint(speech, session),
                speech.media("audio").get(1).toUpperCase(Locale.ROOT),
                format.get(),
                floor == null ? null : endpoint(floor, session),
                FloorParameters.of(floor == null ? Map.of() : SdpReader.parameters(floor, "mcptt")),
                streams.get(),
                new Terms(
                        removed ? Direction.INACTIVE : SdpReader.direction(speech, session),
                        floor == null
                                ? Direction.SENDRECV
                                : floor.direction().or(session::direction).orElse(Direction.SENDRECV),
                        SdpReader.time(session),
                        removed ? 0 : SdpReader.reportPort(speech, session))));
    }

    /** The place of the first audio stream, if they all have port 0 (RFC 3264 8.2); else 0. */
    private static int removedSpeech(List<SdpReader.Section> sections) {
        int place = 0;
        for (int i = sections.size() - 1; i > 0; i--) {
            if (!sections.get(i).isAudio()) continue;
            if (sections.get(i).port() != 0) return 0;
            place = i;
        }
        return place;
    }

    private static InetSocketAddress endpoint(SdpReader.Section media, SdpReader.Section session) {
        return new InetSocketAddress(SdpReader.address(media, session).orElseThrow(), media.port());
    }

    public boolean hasSpeech() {
        return speech.getPort() != 0;
    }

    /** Whether packets can be sent there. */
    public static boolean isReachable(@Nullable InetSocketAddress at) {
        return at != null && !at.getAddress().isAnyLocalAddress();
    }

    public boolean srtp() {
        return transport.equals(PROTECTED);
    }

    public Octets write(long sessionId, long version) {
        String connection = SessionDescription.connection(speech.getAddress());
        List<String> lines = new ArrayList<>(List.of(
                "v=0",
                "o=- " + sessionId + " " + version + " " + connection,
                "s=-",
                "c=" + connection,
                bandwidth(),
                "t=" + terms.time()));
        for (String stream : streams) {
            switch (stream) {
                case SPEECH -> {
                    lines.addAll(speechLines());
                    if (hasSpeech()) lines.addAll(terms.speech().lines());
                }
                case FLOOR -> {
                    lines.add("m=application " + (floor == null ? 0 : floor.getPort()) + " udp MCPTT");
                    if (floor != null && !parameters.toString().isEmpty()) lines.add("a=fmtp:MCPTT " + parameters);
                    if (floor != null) lines.addAll(terms.floor().lines());
                }
                default -> lines.add(stream);
            }
        }
        return Octets.of(String.join("\r\n", lines) + "\r\n");
    }

    /** In kbit/s, for the fastest mode with its IP headers (TS 26.114 6.2.5), or for repeats. */
    private String bandwidth() {
        if (repeatMs() > 0) return "b=AS:80";
        return speech.getAddress() instanceof Inet4Address ? "b=AS:41" : "b=AS:49";
    }

    /** A format that names no limit has no repeats. */
    private int repeatMs() {
        return format.limits().repeatMs() == AmrFormat.Limits.UNLIMITED
                ? 0
                : format.limits().repeatMs();
    }

    private List<String> speechLines() {
        int type = format.payloadType();
        if (!hasSpeech()) return List.of("m=audio 0 " + transport + " " + type);
        List<String> options = SessionDescription.formatParameters(format);
        options.addAll(List.of("mode-change-capability=2", "max-red=" + repeatMs()));
        List<String> lines = new ArrayList<>(List.of(
                "m=audio " + speech.getPort() + " " + transport + " " + type,
                "i=speech",
                bandwidth(),
                "b=RS:0", // RFC 3556: the radio sends no sender reports
                terms.reportPort() == 0 ? "b=RR:0" : "b=RR:2000",
                "a=rtpmap:" + type + " AMR-WB/16000/1",
                "a=fmtp:" + type + " " + String.join(";", options),
                "a=ptime:" + 20 * format.framesPerPacket(),
                "a=maxptime:240"));
        if (terms.reportPort() != 0) lines.add("a=rtcp:" + terms.reportPort());
        return lines;
    }
}
