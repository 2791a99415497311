package io.talkaround.protocol.sdp;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.rtp.AmrFormat;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the speech and floor control streams in an SDP (RFC 4566). Lines it has no use for are passed over. */
final class SdpReader {
    private static final int NOT_A_NUMBER = -1;
    private static final List<String> TRANSPORTS = List.of("rtp/avp", "rtp/savp");

    /** The lines of the session, or of one media description from its {@code m=} line on. */
    record Section(List<String> lines) {
        Optional<String> after(String prefix) {
            for (String line : lines) {
                if (line.startsWith(prefix))
                    return Optional.of(line.substring(prefix.length()).strip());
            }
            return Optional.empty();
        }

        /** The words after {@code m=kind}: port, transport and formats. */
        List<String> media(String kind) {
            return split(after("m=" + kind + " ").orElse(""), ' ');
        }
    }

    private SdpReader() {}

    static Optional<SessionDescription> read(String text) {
        List<Section> sections = sections(text.toLowerCase(Locale.ROOT));
        Section speech = null;
        Section floor = null;
        for (Section section : sections) {
            List<String> audio = section.media("audio");
            List<String> application = section.media("application");
            if (speech == null && audio.size() >= 3 && TRANSPORTS.contains(audio.get(1))) speech = section;
            if (floor == null && application.size() >= 3 && application.get(2).equals("mcptt")) floor = section;
        }
        if (speech == null || floor == null) return Optional.empty();

        int speechPort = number(speech.media("audio").get(0));
        int floorPort = number(floor.media("application").get(0));
        Optional<InetAddress> address = address(speech, sections.get(0));
        Optional<AmrFormat> format = firstUsableFormat(speech);
        boolean usable = isMediaPort(speechPort)
                && isMediaPort(floorPort)
                && speechPort != floorPort
                && address.equals(address(floor, sections.get(0)));
        if (!usable || address.isEmpty() || format.isEmpty()) return Optional.empty();
        boolean queueing = parameters(floor, "mcptt").containsKey("mc_queueing");
        return Optional.of(new SessionDescription(
                new MediaAddress(address.get(), speechPort, floorPort),
                format.get(),
                queueing,
                speech.media("audio").contains("rtp/savp")));
    }

    static List<Section> sections(String text) {
        List<Section> sections = new ArrayList<>(List.of(new Section(new ArrayList<>())));
        for (String line : split(text, '\n')) {
            if (line.startsWith("m=")) sections.add(new Section(new ArrayList<>()));
            sections.get(sections.size() - 1).lines().add(line);
        }
        return sections;
    }

    static Optional<InetAddress> address(Section media, Section session) {
        List<String> words =
                split(media.after("c=").or(() -> session.after("c=")).orElse(""), ' ');
        if (words.size() != 3) return Optional.empty();
        int ttl = words.get(2).indexOf('/');
        return IpLiteral.parse(ttl < 0 ? words.get(2) : words.get(2).substring(0, ttl));
    }

    static Optional<AmrFormat> firstUsableFormat(Section speech) {
        List<String> words = speech.media("audio");
        for (String type : words.subList(2, words.size())) {
            int payloadType = number(type);
            String codec = speech.after("a=rtpmap:" + type + " ").orElse("");
            if (payloadType < 0 || payloadType > 127) continue;
            if (!codec.equals("amr-wb/16000") && !codec.equals("amr-wb/16000/1")) continue;
            Map<String, String> parameters = parameters(speech, type);
            int modeSet = modeSet(parameters.get("mode-set"));
            boolean plain = !parameters.containsKey("interleaving")
                    && !"1".equals(parameters.get("crc"))
                    && !"1".equals(parameters.get("robust-sorting"));
            if (plain && modeSet != 0) {
                boolean octetAligned = "1".equals(parameters.get("octet-align"));
                return Optional.of(new AmrFormat(payloadType, octetAligned, framesPerPacket(speech), modeSet));
            }
        }
        return Optional.empty();
    }

    private static int modeSet(@Nullable String modes) {
        if (modes == null) return AmrFormat.ALL_MODES;
        int set = 0;
        for (String word : split(modes, ',')) {
            int mode = number(word);
            if (mode >= 0 && mode <= 8) set |= 1 << mode;
        }
        return set;
    }

    private static int framesPerPacket(Section speech) {
        int frames = number(speech.after("a=ptime:").orElse("")) / 20;
        int most = number(speech.after("a=maxptime:").orElse("")) / 20;
        if (most > 0) frames = Math.min(frames, most);
        return Math.max(1, Math.min(frames, Speech.MAX_FRAMES_PER_PACKET));
    }

    static Map<String, String> parameters(Section section, String format) {
        Map<String, String> parameters = new HashMap<>();
        for (String parameter : split(section.after("a=fmtp:" + format + " ").orElse(""), ';')) {
            List<String> pair = split(parameter, '=');
            if (!pair.isEmpty()) parameters.put(pair.get(0), pair.size() > 1 ? pair.get(1) : "");
        }
        return parameters;
    }

    private static boolean isMediaPort(int port) {
        return port > 0 && port <= 0xFFFF && port != MonpMessage.PORT;
    }

    static int number(String digits) {
        if (digits.isEmpty() || digits.length() > 5) return NOT_A_NUMBER;
        for (int i = 0; i < digits.length(); i++) {
            if (digits.charAt(i) < '0' || digits.charAt(i) > '9') return NOT_A_NUMBER;
        }
        return Integer.parseInt(digits);
    }

    /** The stripped parts that are not empty. */
    static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        for (String part : text.split(String.valueOf(separator), -1)) {
            if (!part.isBlank()) parts.add(part.strip());
        }
        return parts;
    }
}
