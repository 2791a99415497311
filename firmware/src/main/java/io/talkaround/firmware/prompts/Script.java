package io.talkaround.firmware.prompts;

import static io.talkaround.audio.playout.Prompt.Rank.ANSWER;
import static io.talkaround.audio.playout.Prompt.Rank.EMERGENCY;
import static io.talkaround.audio.playout.Prompt.Rank.NEWS;

import io.talkaround.audio.playout.Prompt;
import io.talkaround.audio.synthesis.Words;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words for each event. For the prompts thread. */
final class Script {
    private static final long FAULT_REPEATS_MS = 60_000;
    private static final int FAULTS_KEPT = 8;

    /** The battery's fault follows its event at once, and says the same. */
    private static final long BATTERY_FAULT_MS = 100;

    private static final Pattern AFTER_FIRST_CLAUSE = Pattern.compile("(?s)[.:;,](?: .*|$)");
    private static final Pattern DETAIL = Pattern.compile("\\([^)]*\\)|\\S*/\\S*");
    private static final Pattern SCHEME = Pattern.compile("^[A-Za-z][A-Za-z0-9+.-]*:");

    private enum Phrase {
        ALERT("Emergency alert"),
        DIRECT("Direct mode"),
        NETWORK("Network mode"),
        NO_SERVICE("No service"),
        OWN_ALERT("Your alert is on"),
        OWN_ALERT_OFF("Your alert is off"),
        CANCELLED("Alert cancelled"),
        UNHEARD("Alert no longer heard"),
        EMERGENCY_CALL("Emergency call"),
        PERIL_CALL("Imminent peril"),
        PRIVATE_CALL("Private call"),
        MAN_DOWN("Man down warning"),
        LONE_WORKER("Lone worker check"),
        PRESS("Press any button"),
        NOBODY("Nobody in range"),
        GATEWAY_ACTIVE("Gateway active"),
        GATEWAY_STANDBY("Gateway on standby"),
        GATEWAY_OFF("Gateway off"),
        ADDED("Added to"),
        REMOVED("Removed from"),
        ASKED_TO_JOIN("Asked to join"),
        ASKED_TO_LEAVE("Asked to leave"),
        BATTERY_GOOD("Battery good"),
        BATTERY_LOW("Battery low"),
        BATTERY_EMPTY("Battery empty"),
        FAULT("Radio fault"),
        STRANGER("Unknown user");

        private final String words;

        Phrase(String words) {
            this.words = words;
        }
    }

    private final Profile profile;
    private final Labels labels;
    private final Map<String, Long> faultsMs = new LinkedHashMap<>();
    private long batteryMs = -BATTERY_FAULT_MS;

    Script(Profile profile, Labels labels) {
        this.profile = profile;
        this.labels = labels;
    }

    /** Whether {@link #lineFor} may have words for it. It allocates nothing, and any thread may ask. */
    static boolean covers(String event) {
        return switch (event) {
            case "service", "battery", "fault", "alert", "alert-cancelled" -> true;
            case "call-incoming", "call-type", "call-started", "call-ended", "emergency-ignored" -> true;
            case "safety-warning", "safety-answered", "nobody-in-range", "gateway" -> true;
            case "affiliated", "deaffiliated", "affiliation-request" -> true;
            default -> false;
        };
    }

    /** All that is known ahead, the most wanted first. */
    List<String> phrases() {
        List<String> phrases = new ArrayList<>();
        for (Phrase phrase : Phrase.values()) phrases.add(phrase.words);
        for (Group group : profile.groups()) phrases.add(group(group.name()));
        for (McpttId user : labels.users().keySet()) phrases.add(user(user.toString()));
        for (Group group : profile.groups())
            group.members().forEach(member -> phrases.add(user(member.id().toString())));
        return phrases;
    }

    /** {@code member} gives each member of the event as text, or empty. */
    @Nullable
    Line lineFor(String event, UnaryOperator<String> member) {
        String user = member.apply("user");
        boolean own = user.equals(profile.user().id().toString());
        String call = "call " + member.apply("kind") + member.apply("group") + member.apply("peer");
        return switch (event) {
            case "selected" -> new Line("group", ANSWER, List.of(group(member.apply("group"))));
            case "service" -> line("mode", NEWS, mode(member.apply("mode")));
            case "battery" -> battery(member);
            case "fault" -> fault(member.apply("message"), Long.parseLong(member.apply("t")));
            // Another radio may have this one's ID. Only the user's own alert has a cause.
            case "alert" ->
                own && !member.apply("cause").isEmpty()
                        ? line("safety", EMERGENCY, Phrase.OWN_ALERT)
                        : about(user, Phrase.ALERT);
            case "alert-cancelled" ->
                own
                        ? line("safety", EMERGENCY, Phrase.OWN_ALERT_OFF)
                        : about(user, member.apply("reason").equals("cancelled") ? Phrase.CANCELLED : Phrase.UNHEARD);
            case "call-incoming", "call-type", "emergency-ignored" -> own ? null : call(call, member);
            case "call-started" -> member.apply("type").equals("basic") ? line(call, NEWS) : null;
            case "call-ended" -> line(call, NEWS);
            case "safety-warning" ->
                line(
                        "safety",
                        ANSWER,
                        member.apply("cause").equals("man-down") ? Phrase.MAN_DOWN : Phrase.LONE_WORKER,
                        Phrase.PRESS);
            case "safety-answered" -> line("safety", NEWS);
            case "nobody-in-range" -> line("range", ANSWER, Phrase.NOBODY);
            case "gateway" ->
                new Line(
                        "gateway " + member.apply("group"),
                        NEWS,
                        List.of(role(member.apply("role")).words, group(member.apply("group"))));
            case "affiliated" -> aboutGroup(member, Phrase.ADDED);
            case "deaffiliated" -> aboutGroup(member, Phrase.REMOVED);
            case "affiliation-request" ->
                aboutGroup(member, member.apply("to").equals("join") ? Phrase.ASKED_TO_JOIN : Phrase.ASKED_TO_LEAVE);
            default -> null;
        };
    }

    private static Phrase mode(String mode) {
        return switch (mode) {
            case "direct" -> Phrase.DIRECT;
            case "network" -> Phrase.NETWORK;
            default -> Phrase.NO_SERVICE;
        };
    }

    private static Phrase role(String role) {
        return switch (role) {
            case "active" -> Phrase.GATEWAY_ACTIVE;
            case "standby" -> Phrase.GATEWAY_STANDBY;
            default -> Phrase.GATEWAY_OFF;
        };
    }

    private @Nullable Line battery(UnaryOperator<String> member) {
        String level = member.apply("level");
        if (level.equals("unknown")) return null;
        if (level.equals("good")) return line("battery", NEWS, Phrase.BATTERY_GOOD);
        batteryMs = Long.parseLong(member.apply("t"));
        return line("battery", NEWS, level.equals("low") ? Phrase.BATTERY_LOW : Phrase.BATTERY_EMPTY);
    }

    /** The first clause says what has failed. The rest is for whoever mends it. */
    private @Nullable Line fault(String message, long nowMs) {
        if (nowMs - batteryMs < BATTERY_FAULT_MS) {
            batteryMs = -BATTERY_FAULT_MS;
            return null;
        }
        String what = DETAIL.matcher(AFTER_FIRST_CLAUSE.matcher(message).replaceFirst(""))
                .replaceAll("");
        faultsMs.values().removeIf(saidMs -> nowMs - saidMs >= FAULT_REPEATS_MS);
        if (faultsMs.size() == FAULTS_KEPT || faultsMs.putIfAbsent(what, nowMs) != null) return null;
        return new Line("fault " + what, NEWS, List.of(Phrase.FAULT.words, what));
    }

    private Line call(String topic, UnaryOperator<String> member) {
        String type = member.apply("type");
        String who = user(member.apply("user"));
        if (!type.equals("basic")) {
            Phrase phrase = type.equals("emergency") ? Phrase.EMERGENCY_CALL : Phrase.PERIL_CALL;
            return new Line(topic, EMERGENCY, List.of(phrase.words, who));
        }
        boolean rings =
                member.apply("kind").equals("private") && !member.apply("ask").isEmpty();
        return rings ? new Line(topic, ANSWER, List.of(Phrase.PRIVATE_CALL.words, who)) : line(topic, NEWS);
    }

    private Line aboutGroup(UnaryOperator<String> member, Phrase phrase) {
        String name = member.apply("group");
        return new Line("affiliation " + name, NEWS, List.of(phrase.words, group(name)));
    }

    private Line about(String user, Phrase phrase) {
        return new Line("alert " + user, EMERGENCY, List.of(phrase.words, user(user)));
    }

    private static Line line(String topic, Prompt.Rank rank, Phrase... phrases) {
        List<String> words = new ArrayList<>();
        for (Phrase phrase : phrases) words.add(phrase.words);
        return new Line(topic, rank, words);
    }

    /** A name in another script gives way to the next best, and at last to the knob's position. */
    private String group(String name) {
        String label = labels.ofGroup(name);
        if (Words.canSay(label)) return "Group " + label;
        if (Words.canSay(name)) return "Group " + name;
        return "Group " + (profile.groups().stream().map(Group::name).toList().indexOf(name) + 1);
    }

    /** An ID is said without its scheme, and without the domain if that is the user's own. */
    private String user(String id) {
        String label = labels.ofUser(id);
        if (!label.equals(id) && Words.canSay(label)) return label;
        String self = profile.user().id().toString();
        String domain = self.contains("@") ? self.substring(self.indexOf('@')) : "";
        String name = SCHEME.matcher(id.endsWith(domain) ? id.substring(0, id.length() - domain.length()) : id)
                .replaceFirst("")
                .replace("@", " at ");
        return Words.of(name).isEmpty() ? Phrase.STRANGER.words : name;
    }
}
