package io.talkaround.protocol.media.sdp;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the speech and floor control streams in an SDP (RFC 4566). Lines it has no use for are passed over. */
final class SdpReader {
    /** Off-network call control has it (TS 24.379 10.2.1.1.1), so no media may. */
    private static final int MONP_PORT = 8809;

    private static final int MAX_STREAMS = 16;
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

        /** Of the media description, whatever its kind. */
        int port() {
            List<String> words = split(lines.get(0), ' ');
            return words.size() < 4 ? NOT_A_NUMBER : number(words.get(1).replaceFirst("/.*", ""));
        }

        boolean isAudio() {
            return media("audio").size() >= 3
                    && TRANSPORTS.contains(media("audio").get(1));
        }

        boolean isFloorControl() {
            return media("application").size() >= 3
                    && media("application").get(2).equals("mcptt");
        }

        Optional<Direction> direction() {
            return Arrays.stream(Direction.values())
                    .filter(each -> lines.contains(each.line()))
                    .findFirst();
        }

        /** The words after {@code m=kind}: port, transport and formats. */
        List<String> media(String kind) {
            return split(after("m=" + kind + " ").orElse(""), ' ');
        }
    }

    private SdpReader() {}

    /** The places of the two streams among the sections; 0 for one that is missing. */
    record Choice(int speech, int floor) {}

    /** The first stream of each kind that is not turned down and that the radio can use. */
    static Choice choose(List<Section> sections, @Nullable AmrFormat known, Predicate<InetAddress> usable) {
        Section session = sections.get(0);
        int speech = 0;
        int floor = 0;
        for (int i = sections.size() - 1; i > 0; i--) {
            Section media = sections.get(i);
            if (media.port() <= 0
                    || media.port() > 0xFFFF
                    || address(media, session).filter(usable).isEmpty()) continue;
            if (media.isAudio() && firstUsableFormat(media, session, known).isPresent()) speech = i;
            if (media.isFloorControl()) floor = i;
        }
        return new Choice(speech, floor);
    }

    /** What an answer has for each media description (RFC 3264 6). Empty if one is malformed, or there are too many. */
    static Optional<List<String>> streams(String text, Choice chosen) {
        List<Section> sections = sections(text);
        if (sections.size() > 1 + MAX_STREAMS || Math.max(chosen.speech, chosen.floor) >= sections.size())
            return Optional.empty();
        List<String> streams = new ArrayList<>();
        for (int i = 1; i < sections.size(); i++) {
            String line = sections.get(i).lines().get(0);
            List<String> words = split(line, ' ');
            if (words.size() < 4 || !line.matches("[ -~]{1,200}")) return Optional.empty();
            if (i == chosen.speech) streams.add(NetworkSdp.SPEECH);
            else if (i == chosen.floor) streams.add(NetworkSdp.FLOOR);
            else streams.add(words.get(0) + " 0 " + words.get(2) + " " + words.get(3));
        }
        return Optional.of(streams);
    }

    /** The value of {@code t=}, which an answer repeats. */
    static String time(Section session) {
        return session.after("t=")
                .filter(time -> time.matches("\\d{1,20} \\d{1,20}"))
                .orElse(NetworkSdp.Terms.USUAL.time());
    }

    /** An address or a bandwidth of zero also asks that nothing be sent (RFC 3264 5.1, 8.4). */
    static Direction direction(Section media, Section session) {
        Direction stated = media.direction().or(session::direction).orElse(Direction.SENDRECV);
        boolean shut = number("b=as:", media, session) == 0
                || address(media, session)
                        .filter(InetAddress::isAnyLocalAddress)
                        .isPresent();
        return Direction.of(stated.sends(), stated.receives() && !shut);
    }

    static Optional<SessionDescription> read(String text, @Nullable AmrFormat known) {
        List<Section> sections = sections(text.toLowerCase(Locale.ROOT));
        Choice chosen = choose(sections, known, any -> true);
        if (chosen.speech == 0 || chosen.floor == 0) return Optional.empty();
        Section speech = sections.get(chosen.speech);
        Section floor = sections.get(chosen.floor);
        int speechPort = speech.port();
        int floorPort = floor.port();
        Optional<InetAddress> address = address(speech, sections.get(0));
        Optional<AmrFormat> format = firstUsableFormat(speech, sections.get(0), known);
        boolean usable = speechPort != MONP_PORT
                && floorPort != MONP_PORT
                && speechPort != floorPort
                && address.equals(address(floor, sections.get(0)));
        if (!usable || address.isEmpty() || format.isEmpty()) return Optional.empty();
        boolean queueing = parameters(floor, "mcptt").containsKey("mc_queueing");
        return Optional.of(new SessionDescription(
                new MediaAddress(address.get(), speechPort, floorPort),
                format.get(),
                queueing,
                speech.media("audio").contains("rtp/savp"),
                direction(speech, sections.get(0))));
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

    /** A payload type keeps the meaning that the session has {@code known} for it (RFC 3264 8.3.2). */
    static Optional<AmrFormat> firstUsableFormat(Section speech, Section session, @Nullable AmrFormat known) {
        List<String> words = speech.media("audio");
        for (String type : words.subList(2, words.size())) {
            int payloadType = number(type);
            String codec = speech.after("a=rtpmap:" + type + " ").orElse("");
            if (payloadType < 0 || payloadType > 127) continue;
            boolean implied = codec.isEmpty() && known != null && known.payloadType() == payloadType;
            if (!implied && !codec.equals("amr-wb/16000") && !codec.equals("amr-wb/16000/1")) continue;
            Map<String, String> parameters = parameters(speech, type);
            if (implied && known != null && known.octetAligned()) parameters.putIfAbsent("octet-align", "1");
            int modeSet = modeSet(parameters.get("mode-set"));
            boolean plain = !parameters.containsKey("interleaving")
                    && parameters.getOrDefault("channels", "1").equals("1")
                    && !"1".equals(parameters.get("crc"))
                    && !"1".equals(parameters.get("robust-sorting"));
            if (plain && modeSet != 0) {
                boolean octetAligned = "1".equals(parameters.get("octet-align"));
                int frames = framesPerPacket(speech, session);
                AmrFormat.Limits limits = new AmrFormat.Limits(
                        fastestMode(speech, session, frames),
                        "2".equals(parameters.get("mode-change-period")),
                        "1".equals(parameters.get("mode-change-neighbor")),
                        limit(number("b=as:", speech, session)),
                        limit(Math.floorDiv(number("a=maxptime:", speech, session), 20)),
                        limit(number(parameters.getOrDefault("max-red", ""))));
                return Optional.of(new AmrFormat(payloadType, octetAligned, frames, modeSet, limits));
            }
        }
        return Optional.empty();
    }

    /** Where the RTCP of speech goes (RFC 3550 11, RFC 3605); 0 if none is wanted (RFC 3556 2), or wanted at another host. */
    static int reportPort(Section speech, Section session) {
        List<String> stated = split(speech.after("a=rtcp:").orElse(""), ' ');
        if (stated.size() > 3 && !IpLiteral.parse(stated.get(3)).equals(address(speech, session))) return 0;
        int port = stated.isEmpty() ? speech.port() + 1 : number(stated.get(0));
        return number("b=rr:", speech, session) == 0 || port < 0 || port > 0xFFFF ? 0 : port;
    }

    private static int limit(int number) {
        return number < 0 ? AmrFormat.Limits.UNLIMITED : Math.min(number, AmrFormat.Limits.UNLIMITED);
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

    /** The value at media level, else at session level. */
    static int number(String prefix, Section media, Section session) {
        return number(
                media.after(prefix).or(() -> session.after(prefix)).orElse("").replaceFirst("\\.\\d*$", ""));
    }

    /** {@code b=AS} counts the IP, UDP and RTP headers (RFC 3550 6.2). */
    private static int fastestMode(Section speech, Section session, int frames) {
        int kbps = number("b=as:", speech, session);
        int headers = address(speech, session).orElse(null) instanceof Inet6Address ? 60 : 40;
        int mode = AmrFormat.FASTEST_MODE;
        while (kbps > 0 && mode > 0 && 8 * (headers + frames * AmrFrames.octetsOf(mode)) > kbps * 20 * frames) mode--;
        return mode;
    }

    private static int framesPerPacket(Section speech, Section session) {
        int frames = number("a=ptime:", speech, session) / 20;
        int most = number("a=maxptime:", speech, session) / 20;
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
