package io.talkaround.firmware.codeplug;

import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** Writes a codeplug with every value spelt out. {@link CodeplugReader} reads it back equal, but for its secrets. */
public final class CodeplugWriter {
    private static final int COMMENT_COLUMN = 22;

    private final StringBuilder toml = new StringBuilder();

    private final Labels labels;

    private CodeplugWriter(Labels labels) {
        this.labels = labels;
    }

    public static String toToml(Codeplug codeplug) {
        Profile profile = codeplug.profile();
        CodeplugWriter writer = new CodeplugWriter(codeplug.labels());
        writer.set("format", CodeplugReader.FORMAT);
        writer.user(profile.user(), codeplug.prompts());
        writer.direct(codeplug);
        if (codeplug.network() != null) writer.network(codeplug.network());
        profile.groups().forEach(writer::group);
        writer.privateCalls(profile.privateCalls());
        writer.speech(codeplug);
        writer.toml.append(codeplug.welfare().toToml()).append(GatewayTable.toToml(codeplug.gateway()));
        writer.timers(profile.timing());
        if (codeplug.simPin() != null) writer.line("\n[sim]\n# the pin is set, and is never shown");
        return writer.toml.toString();
    }

    /** No value that {@link Values} accepts has a control character, so these two escapes are all it needs. */
    static String quote(Object text) {
        return '"' + text.toString().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    static String quoteAddress(InetAddress address) {
        return quote(IpLiteral.format(address));
    }

    private void user(User user, @Nullable Boolean prompts) {
        line("\n[user]");
        set("id", quote(user.id()));
        label(labels.users().get(user.id()));
        line(prompts == null ? "# no prompts: they are spoken on a board with buttons" : "prompts = " + prompts);
        set("priority", user.priority());
        set("organization", quote(user.organization()));
        set(
                "ask-before",
                user.askBefore().stream()
                        .sorted()
                        .map(kind -> quote(Setting.wordFor(kind)))
                        .collect(joining(", ", "[", "]")));
        line("\n[allow]");
        for (Permission permission : Permission.values()) {
            set(permission.key(), user.permissions().contains(permission));
        }
    }

    private void direct(Codeplug codeplug) {
        line("\n[direct]");
        set("interface", quote(codeplug.interfaceName()));
        InetAddress address = codeplug.address();
        line(address == null ? "# no address: one of the interface's is used" : "address = " + quoteAddress(address));
        Integer ssrc = codeplug.ssrc();
        line(ssrc == null ? "# no ssrc: a random one is used" : String.format("ssrc = 0x%08X", ssrc));
        set("priority-levels", codeplug.profile().priorityLevels());
    }

    private void network(NetworkSettings network) {
        line("\n[network]");
        network.effectiveValues()
                .forEach((key, value) ->
                        set(key, value instanceof Boolean || value instanceof Integer ? value : quote(value)));
        if (network.account().password() != null) line("# the password is set, and is never shown");
        if (network.provisioning() != null) line(network.provisioning().toToml());
    }

    private void group(Group group) {
        line("\n[[group]]");
        set("name", quote(group.name()));
        label(labels.groups().get(group.name()));
        set("id", quote(group.id()));
        set("type", quote(Setting.wordFor(group.type())));
        set("multicast", quoteAddress(group.media().address()));
        set("speech-port", group.media().speechPort());
        set("floor-port", group.media().floorPort());
        set("queueing", group.queueing());
        set("queue-size", group.queueSize());
        set("confirm", group.confirm());
        set("protection", quote(group.srtp() ? "srtp" : "none"));
        set("others-priority", group.othersPriority());
        set(
                "allow",
                Permission.ofGroups().stream()
                        .map(permission ->
                                permission.key() + " = " + group.permissions().contains(permission))
                        .collect(joining(", ", "{ ", " }")));
        String members = group.members().stream().map(this::memberLine).collect(joining());
        set("members", members.isEmpty() ? "[]" : "[\n" + members + "]");
    }

    private void label(@Nullable String label) {
        if (label != null) set("label", quote(label));
    }

    private String memberLine(Member member) {
        String label = labels.users().get(member.id());
        InetAddress address = member.address();
        return "  { id = " + quote(member.id()) + (label == null ? "" : ", label = " + quote(label)) + ", priority = "
                + member.priority() + (address == null ? "" : ", address = " + quoteAddress(address)) + " },\n";
    }

    private void privateCalls(PrivateCalls calls) {
        line("\n[private]");
        set("speech-port", calls.speechPort());
        set("floor-port", calls.floorPort());
        set("commencement", quote(calls.manualCommencement() ? "manual" : "automatic"));
        set("queueing", calls.queueing());
        set("hide-failure-cause", calls.hideFailureCause());
        set("protection", quote(calls.srtp() ? "srtp" : "none"));
    }

    private void speech(Codeplug codeplug) {
        Speech speech = codeplug.profile().speech();
        line("\n[speech]");
        set("mode", speech.mode());
        set("payload-type", speech.payloadType());
        set("octet-align", speech.octetAligned());
        set("frames-per-packet", speech.framesPerPacket());
        if (speech.redundancy() == Speech.ADAPTIVE) set("redundancy", quote("auto"));
        else set("redundancy", speech.redundancy());
        set("gain-control", codeplug.gainControl());
        set("noise-suppression", codeplug.noiseSuppression());
    }

    private void timers(Timing timing) {
        line("\n[timers]");
        for (TimerName timer : TimerName.values()) {
            explained(timer + " = " + quote(Durations.format(timing.of(timer))), timer.purpose());
        }
        for (CounterName counter : CounterName.values()) {
            explained(counter + " = " + timing.limit(counter), counter.purpose());
        }
    }

    private void explained(String setting, String purpose) {
        line(setting + " ".repeat(COMMENT_COLUMN - setting.length()) + "# " + purpose);
    }

    private void set(String key, Object value) {
        line(key + " = " + value);
    }

    private void line(String text) {
        toml.append(text).append('\n');
    }
}
