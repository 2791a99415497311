package io.talkaround.protocol.onnetwork.signalling;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A SIP response. */
public record Reply(int status, String reason, Content content) {
    public static final Reply OK = new Reply(200, "OK");
    public static final Reply BAD_REQUEST = new Reply(400, "Bad Request");
    public static final Reply BUSY = new Reply(486, "Busy Here");
    public static final Reply NOT_ACCEPTABLE = new Reply(488, "Not Acceptable Here");
    public static final Reply NOT_AUTHENTIC =
            NOT_ACCEPTABLE.withWarning("136 authentication of the MIKEY-SAKKE I_MESSAGE failed");

    private static final Pattern WARNING = Pattern.compile("\"([^\"]{1,200})");
    private static final int MAX_REASON = 200;

    public Reply(int status, String reason) {
        this(status, reason, Content.NONE);
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** What a plain SIP server says to a method or an event package that it does not have. */
    public boolean isUnsupported() {
        return status == 405 || status == 489 || status == 501;
    }

    /** Adds an MCPTT warning, such as "110 user declined the call invitation" (TS 24.379 4.4). */
    public Reply withWarning(String text) {
        return new Reply(status, reason, content.with("Warning", "399 talkaround \"" + text + "\""));
    }

    public boolean hasWarning(int code) {
        return warnings().anyMatch(text -> text.startsWith(code + " ") || text.equals(Integer.toString(code)));
    }

    /** Whether the server may have forgotten the user, or is not there behind its proxy (TS 24.379 4.4.2). */
    public boolean castsDoubt() {
        if (hasWarning(101) || hasWarning(120) || hasWarning(141)) return true;
        return isFromProxy() && (status == 403 || status == 404 || status == 408 || status / 100 == 5);
    }

    /** Whether nothing in it shows that an MCPTT server has looked at the request. */
    public boolean isFromProxy() {
        return warnings().noneMatch(text -> text.matches("1\\d\\d( .*)?"))
                && content.parts().stream().noneMatch(part -> part.type().contains("mcptt"));
    }

    /** For the user: "403 Forbidden (120 user is not affiliated to this group)". */
    public String explanation() {
        return status + " " + reason.substring(0, Math.min(reason.length(), MAX_REASON))
                + warnings().findFirst().map(text -> " (" + text + ")").orElse("");
    }

    private Stream<String> warnings() {
        return content.values("Warning")
                .map(WARNING::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1));
    }
}
