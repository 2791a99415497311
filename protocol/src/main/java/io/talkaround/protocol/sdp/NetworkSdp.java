package io.talkaround.protocol.sdp;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.rtp.AmrFormat;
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
        List<String> streams) {
    public static final String SPEECH = "speech";
    public static final String FLOOR = "floor";
    public static final String CLEAR = "RTP/AVP";
    public static final String PROTECTED = "RTP/SAVP";

    private static final int MAX_STREAMS = 16;

    /** In kbit/s, for the fastest mode with its IP headers (TS 26.114 6.2.5). */
    private static final String BANDWIDTH = "b=AS:41";

    /** Empty if the text describes no session that this radio can hold. */
    public static Optional<NetworkSdp> parse(Octets sdp) {
        List<SdpReader.Section> sections = SdpReader.sections(sdp.text().toLowerCase(Locale.ROOT));
        if (sections.size() > 1 + MAX_STREAMS) return Optional.empty();
        InetSocketAddress speech = null;
        InetSocketAddress floor = null;
        AmrFormat format = null;
        String transport = CLEAR;
        Map<String, String> parameters = Map.of();
        List<String> streams = new ArrayList<>();
        for (SdpReader.Section section : sections.subList(1, sections.size())) {
            String line = section.lines().get(0);
            List<String> words = SdpReader.split(line, ' ');
            if (words.size() < 4 || !line.matches("m=[ -~]{1,200}")) return Optional.empty();
            InetSocketAddress at = endpoint(section, sections.get(0), SdpReader.number(words.get(1)));
            boolean audio = words.get(0).equals("m=audio") && words.get(2).matches("rtp/s?avp");
            if (at != null
                    && speech == null
                    && audio
                    && SdpReader.firstUsableFormat(section).isPresent()) {
                speech = at;
                format = SdpReader.firstUsableFormat(section).orElseThrow();
                transport = words.get(2).toUpperCase(Locale.ROOT);
                streams.add(SPEECH);
            } else if (at != null
                    && floor == null
                    && words.get(0).equals("m=application")
                    && words.get(3).equals("mcptt")) {
                floor = at;
                parameters = SdpReader.parameters(section, "mcptt");
                streams.add(FLOOR);
            } else {
                String rest = (words.get(2) + " " + words.get(3)).toUpperCase(Locale.ROOT);
                streams.add(words.get(0) + " 0 " + rest.replaceFirst("^UDP ", "udp "));
            }
        }
        if (speech == null || format == null) return Optional.empty();
        return Optional.of(new NetworkSdp(speech, transport, format, floor, FloorParameters.of(parameters), streams));
    }

    private static @Nullable InetSocketAddress endpoint(SdpReader.Section media, SdpReader.Section session, int port) {
        return SdpReader.address(media, session)
                .filter(address ->
                        port > 0 && port <= 0xFFFF && !address.isMulticastAddress() && !address.isAnyLocalAddress())
                .map(address -> new InetSocketAddress(address, port))
                .orElse(null);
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
                BANDWIDTH,
                "t=0 0"));
        for (String stream : streams) {
            switch (stream) {
                case SPEECH -> lines.addAll(speechLines());
                case FLOOR -> {
                    lines.add("m=application " + (floor == null ? 0 : floor.getPort()) + " udp MCPTT");
                    if (floor != null && !parameters.toString().isEmpty()) lines.add("a=fmtp:MCPTT " + parameters);
                }
                default -> lines.add(stream);
            }
        }
        return Octets.of(String.join("\r\n", lines) + "\r\n");
    }

    private List<String> speechLines() {
        int type = format.payloadType();
        List<String> options = SessionDescription.formatParameters(format);
        options.addAll(List.of("mode-change-capability=2", "max-red=0"));
        return List.of(
                "m=audio " + speech.getPort() + " " + transport + " " + type,
                "i=speech",
                BANDWIDTH,
                "b=RS:0", // RFC 3556: the radio sends and wants no reports
                "b=RR:0",
                "a=rtpmap:" + type + " AMR-WB/16000/1",
                "a=fmtp:" + type + " " + String.join(";", options),
                "a=ptime:" + 20 * format.framesPerPacket(),
                "a=maxptime:240");
    }
}
