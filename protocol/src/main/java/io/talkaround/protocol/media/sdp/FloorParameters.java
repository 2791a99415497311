package io.talkaround.protocol.media.sdp;

import java.util.Map;
import java.util.StringJoiner;

/**
 * The {@code a=fmtp:MCPTT} line (TS 24.380 12.1.2).
 *
 * @param priority 0 if absent
 * @param speechSsrc {@code mc_ssrc}: what the other end is to send its speech with
 * @param floorSsrc {@code mc_floor_ssrc}: what the other end is to put in its floor control messages
 */
public record FloorParameters(
        boolean queueing, int priority, boolean granted, boolean implicitRequest, long speechSsrc, long floorSsrc) {
    public static final long NO_SSRC = -1;

    static FloorParameters of(Map<String, String> parameters) {
        return new FloorParameters(
                parameters.containsKey("mc_queueing"),
                Math.max(0, Math.min(255, SdpReader.number(parameters.getOrDefault("mc_priority", "")))),
                parameters.containsKey("mc_granted"),
                parameters.containsKey("mc_implicit_request"),
                ssrc(parameters.getOrDefault("mc_ssrc", "")),
                ssrc(parameters.getOrDefault("mc_floor_ssrc", "")));
    }

    private static long ssrc(String digits) {
        return digits.matches("[0-9]{1,10}") && Long.parseLong(digits) >> 32 == 0 ? Long.parseLong(digits) : NO_SSRC;
    }

    @Override
    public String toString() {
        StringJoiner line = new StringJoiner(";");
        if (queueing) line.add("mc_queueing");
        if (priority > 0) line.add("mc_priority=" + priority);
        if (granted) line.add("mc_granted");
        if (implicitRequest) line.add("mc_implicit_request");
        if (speechSsrc != NO_SSRC) line.add("mc_ssrc=" + speechSsrc);
        if (floorSsrc != NO_SSRC) line.add("mc_floor_ssrc=" + floorSsrc);
        return line.toString();
    }
}
