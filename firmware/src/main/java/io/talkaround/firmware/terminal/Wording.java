package io.talkaround.firmware.terminal;

import java.util.Locale;
import java.util.function.UnaryOperator;

/** Events in a radio user's words. {@code member} gives each member of the event as text, or empty. */
public final class Wording {
    private Wording() {}

    public static String of(String event, UnaryOperator<String> member) {
        return (member.apply("broadcast").isEmpty() ? "" : "Broadcast: ") + sentence(event, member);
    }

    private static String sentence(String event, UnaryOperator<String> member) {
        String user = member.apply("user");
        return switch (event) {
            case "ready" -> "Ready.";
            case "service" -> "Service: " + member.apply("mode") + ".";
            case "selected" -> "Selected " + member.apply("group") + ".";
            case "call-incoming" ->
                "Incoming " + call(member) + protection(member)
                        + (member.apply("ask").isEmpty() ? "." : ": accept or reject.");
            case "call-ringing" -> "Ringing " + member.apply("peer") + ".";
            case "call-started" -> "In " + call(member) + protection(member) + ".";
            case "call-accepted" -> user + " has joined.";
            case "call-ended" -> "End of " + call(member) + ": " + member.apply("reason") + ".";
            case "call-type" -> "Now " + call(member) + ".";
            case "emergency-ignored" ->
                member.apply("peer").isEmpty()
                        ? "EMERGENCY in " + member.apply("group") + ", whose call you are not in."
                        : "EMERGENCY call from " + user + " while you were busy.";
            case "floor-granted" -> member.apply("offer").isEmpty() ? "Talk now." : "Your turn: press PTT.";
            case "floor-taken" ->
                talker(member)
                        + ((member.apply("multi-talker") + member.apply("dual-floor")).isEmpty()
                                ? " is talking."
                                : " shares the floor.");
            case "talker-released" -> talker(member) + " has finished.";
            case "floor-idle" -> "Nobody is talking.";
            case "floor-denied" -> "You cannot talk now (" + cause(member) + ").";
            case "floor-revoked" -> "You have lost the floor (" + cause(member) + ").";
            case "floor-queued" ->
                member.apply("position").equals("255")
                        ? "Queued."
                        : "Queued in place " + member.apply("position") + ".";
            case "talk-limit-warning" -> "Your talk time is nearly up.";
            case "two-talkers" -> "Two are talking at once: " + talker(member) + " too.";
            case "alert" -> "EMERGENCY ALERT from " + user + automatic(member.apply("cause")) + "." + place(member);
            case "alert-acknowledged" -> user + " has heard your alert.";
            case "alert-cancelled" -> "The alert of " + user + " is over: " + member.apply("reason") + ".";

            case "safety-warning" ->
                "WARNING, " + member.apply("cause").replace('-', ' ') + ": press a key or button, or an alert follows.";
            case "safety-answered" -> "The warning is answered.";
            case "in-range" -> user + " is in range.";
            case "out-of-range" -> user + " is out of range.";
            case "nobody-in-range" -> "Nobody of " + member.apply("group") + " is in range.";
            case "affiliated" -> "You are in group " + member.apply("group") + " again.";
            case "deaffiliated" -> "You have been taken out of group " + member.apply("group") + ".";
            case "affiliation-request" ->
                (user.isEmpty() ? "The server" : user) + " asks you to " + member.apply("to") + " group "
                        + member.apply("group") + ": accept or reject.";
            case "gateway" -> "Gateway for " + member.apply("group") + ": " + member.apply("role") + ".";
            case "battery" -> "Battery: " + member.apply("level") + ".";
            case "keys-wiped" -> "The keys are wiped.";
            case "fault" -> "FAULT: " + member.apply("message");
            default -> member.apply("message");
        };
    }

    private static String call(UnaryOperator<String> member) {
        return call(member.apply("type"), member.apply("kind"), member.apply("group") + member.apply("peer"));
    }

    static String call(String type, String kind, String with) {
        return (type.equals("basic") ? "" : type.toUpperCase(Locale.ROOT) + " ") + kind + " call " + with;
    }

    private static String protection(UnaryOperator<String> member) {
        return ", " + protection(Boolean.parseBoolean(member.apply("protected")));
    }

    static String protection(boolean isProtected) {
        return isProtected ? "protected" : "in clear";
    }

    private static String cause(UnaryOperator<String> member) {
        return member.apply("reason").isEmpty() ? "cause " + member.apply("cause") : member.apply("reason");
    }

    private static String automatic(String cause) {
        return cause.isEmpty() || cause.equals("user") ? "" : " (" + cause.replace('-', ' ') + ")";
    }

    private static String place(UnaryOperator<String> member) {
        String latitude = member.apply("latitude");
        return latitude.isEmpty() ? "" : " Position: " + latitude + ", " + member.apply("longitude") + ".";
    }

    private static String talker(UnaryOperator<String> member) {
        return member.apply("talker").isEmpty() ? "Somebody" : member.apply("talker");
    }
}
