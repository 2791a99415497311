package io.talkaround.protocol.networkbench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a server sends, coded from TS 24.380 8.2 and TS 24.379 annex F. User B's SSRC is the letter's code. */
public final class ServerNotation {
    private static final Map<String, Integer> SUBTYPES = Map.of(
            "Granted",
            1,
            "Taken",
            2,
            "Deny",
            3,
            "Idle",
            5,
            "Revoke",
            6,
            "Position",
            9,
            "Cancelled",
            14,
            "Released",
            15);
    private static final Pattern INDICATION = Pattern.compile("<(\\w+)-ind[^>]*>(?:<mcpttBoolean>)?(\\w+)");

    private ServerNotation() {}

    static boolean isFloorMessage(String word) {
        return SUBTYPES.containsKey(word);
    }

    /** Such as "Taken B ack #7 G", "Taken C I talkers=BC", "Granted 10s" or "Deny 1". */
    public static byte[] floor(String message) {
        List<String> words = List.of(message.split(" ", -1));
        int subtype = SUBTYPES.get(words.get(0));
        ByteBuffer out = ByteBuffer.allocate(256).putInt(0).putInt(0x11223344).put("MCPT".getBytes(UTF_8));
        for (String word : words.subList(1, words.size())) {
            if (word.matches("[A-E]"))
                field(out, subtype == 2 ? 4 : 6, uri(word).getBytes(UTF_8));
            else if (word.matches("\\d+s")) field(out, 1, Integer.parseInt(word.replace("s", "")));
            else if (word.startsWith("#")) field(out, 8, Integer.parseInt(word.substring(1)));
            else if (word.matches("\\d+"))
                field(out, subtype == 9 ? 3 : 2, Integer.parseInt(word) << (subtype == 9 ? 8 : 0));
            else if (word.equals("listen-only")) field(out, 5, 0);
            else if (word.startsWith("talkers=")) field(out, 15, talkers(word.substring(8)));
        }
        if (subtype == 14) field(out, 21, 2);
        int type = words.contains("emergency") ? 0x1000 : words.contains("broadcast") ? 0x4000 : 0x8000;
        field(out, 13, type | 0x400 | (words.contains("G") ? 0x200 : 0) | (words.contains("I") ? 0x80 : 0));
        out.putInt(0, 0x80CC0000 | ((subtype | (words.contains("ack") ? 0x10 : 0)) << 24) | (out.position() / 4 - 1));
        return Wire.octets(out.flip());
    }

    private static byte[] talkers(String letters) {
        StringBuilder list = new StringBuilder().append((char) letters.length());
        letters.chars().forEach(letter -> list.append((char) 11).append(uri(Character.toString(letter))));
        return list.toString().getBytes(UTF_8);
    }

    private static void field(ByteBuffer out, int id, int value) {
        field(out, id, new byte[] {(byte) (value >> 8), (byte) value});
    }

    private static void field(ByteBuffer out, int id, byte[] value) {
        out.put((byte) id).put((byte) value.length).put(value).position((out.position() + 3) & ~3);
    }

    /** The radio's floor message, with its indicator unless that is 8400: a normal call with queueing. */
    static String ofFloor(ByteBuffer message) {
        String hex = HexFormat.of().formatHex(Wire.octets(message));
        String indicator =
                hex.replaceFirst(".{24}(?:0002....)?0d02(....).*", " $1").replace(" 8400", "");
        return switch (hex.substring(0, 2)) {
            case "80" -> "Request" + indicator;
            case "84" -> "Release" + indicator;
            case "88" -> "PositionRequest";
            case "8a" -> hex.replaceFirst(".{24}0a0200000c020(.)00", "Ack $1");
            default -> hex;
        };
    }

    /** One bandwidth-efficient frame of mode 0 (RFC 4867 4.3). */
    public static byte[] speech(String user) {
        return speech(user, 15);
    }

    static byte[] speech(String user, int modeRequest) {
        return ByteBuffer.allocate(12 + 18)
                .putInt(0x80610001)
                .putInt(1000)
                .putInt(user.charAt(0))
                .putShort((short) (modeRequest << 12 | 0x040))
                .array();
    }

    static String uri(String name) {
        return "sip:" + name.toLowerCase(Locale.ROOT) + "@x.org";
    }

    public static String sdp(List<String> words) {
        String floor = "m=application 5002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing"
                + (words.contains("granted") ? ";mc_granted;mc_implicit_request" : "")
                + (words.contains("implicit") ? ";mc_implicit_request" : "");
        return "v=0\r\no=- 1 1 IN IP4 192.0.2.9\r\ns=-\r\nc=IN IP4 192.0.2.9\r\nt=0 0\r\nm=audio 5000 RTP/AVP 97\r\na=rtpmap:97 "
                + (words.contains("bad-sdp") ? "EVS" : "AMR-WB") + "/16000\r\n"
                + (words.contains("no-floor") ? "" : floor + "\r\n");
    }

    /** An SDP and an mcptt-info from B, for group fire unless the words say otherwise. */
    static Content content(List<String> words, UnaryOperator<String> changeSdp) {
        StringBuilder xml = new StringBuilder("<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params>");
        xml.append(element("session-type", words.contains("private") ? "private" : "prearranged"));
        if (!words.contains("nameless"))
            xml.append(element(
                    "mcptt-calling-user-id", "<mcpttURI>" + uri(words.contains("by-A") ? "A" : "B") + "</mcpttURI>"));
        String group = words.stream()
                .filter(word -> word.matches("medic|police"))
                .findFirst()
                .orElse("fire");
        xml.append(element("mcptt-calling-group-id", "<mcpttURI>" + uri(group) + "</mcpttURI>"));
        for (String word : words) {
            String[] pair = word.split("=", -1);
            if (pair.length == 2) xml.append(element(pair[0] + "-ind", pair[1]));
        }
        if (words.contains("of-A")) xml.append(element("originated-by", uri("A")));
        if (words.contains("receipt")) xml.append(element("alert-ind-rcvd", "true"));
        if (!words.contains("bad-xml")) xml.append("</mcptt-Params></mcpttinfo>");
        Content content = Content.NONE.with("Answer-Mode", words.contains("manual") ? "Manual" : "Auto");
        if (!words.contains("no-sdp"))
            content = content.with(new Part("application/sdp", Octets.of(changeSdp.apply(sdp(words)))));
        return content.with(new Part("application/vnd.3gpp.mcptt-info+xml", Octets.of(xml.toString())));
    }

    /** "+fire -medic": join the one and leave the other. */
    static Content command(List<String> groups) {
        String lists = groups.stream()
                .map(group -> element(
                        group.startsWith("+") ? "affiliate" : "de-affiliate",
                        element("group", uri(group.substring(1)))))
                .collect(Collectors.joining());
        return content(List.of("no-sdp"), text -> text)
                .with(new Part(
                        "application/vnd.3gpp.mcptt-affiliation-command+xml",
                        Octets.of("<command-list xmlns='urn:3gpp:ns:affiliationCommand:1.0'>" + lists
                                + "</command-list>")));
    }

    /**
     * "-fire" is on its way out. With "remotely" another's PUBLISH is the cause, and with "elsewhere" it is of another client.
     * With "anew" it is of a new subscription, and with "finally" it ends one.
     */
    static Content presence(List<String> words, String own) {
        String publication = words.contains("remotely") ? "theirs" : own;
        String listed = words.stream()
                .filter(word -> !word.matches("remotely|elsewhere|anew|finally"))
                .map(group -> "<m:affiliation status='" + (group.startsWith("-") ? "deaffiliating" : "affiliated")
                        + "' group='" + uri(group.replace("-", "")) + "'/>")
                .collect(Collectors.joining());
        return Content.NONE
                .with("Call-ID", words.contains("anew") ? "second" : "first")
                .with("Subscription-State", words.contains("finally") ? "terminated;reason=deactivated" : "active")
                .with(new Part(
                        "application/pidf+xml",
                        Octets.of(
                                "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0'><tuple id='urn:uuid:"
                                        + (words.contains("elsewhere") ? 2 : 1) + "'><status>" + listed
                                        + "</status></tuple>"
                                        + element("m:p-id", publication) + "</presence>")));
    }

    private static String element(String name, String content) {
        return "<" + name + ">" + content + "</" + name + ">";
    }

    public static String bodies(Content request) {
        return request.parts().stream().map(part -> part.body().text()).collect(Collectors.joining());
    }

    /** The radio's request, such as "INVITE floor emergency=true alert=false mcpttp.8". */
    static String ofRequest(String method, Content request) {
        StringJoiner words = new StringJoiner(" ").add(method);
        request.token("Event").ifPresent(words::add);
        if (bodies(request).contains(">chat<")) words.add("chat");
        if (bodies(request).contains("<Report ") && !bodies(request).contains("mcpttinfo")) words.add("report");
        Pattern.compile("(?:<TriggerId>|ReportID=\")([^<\"]*)")
                .matcher(bodies(request))
                .results()
                .forEach(found -> words.add(found.group(1)));
        if (bodies(request).contains("mc_implicit_request")) words.add("floor");
        INDICATION
                .matcher(bodies(request))
                .results()
                .forEach(found -> words.add(found.group(1) + "=" + found.group(2)));
        request.token("Resource-Priority").ifPresent(words::add);
        return words.toString();
    }
}
