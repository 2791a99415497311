package io.talkaround.firmware.keys.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One radio's keys as a team bundle carries them. The bundle is signed and sealed, so they are plain and need no check. */
public final class TeamKeys {
    private static final String HEADING = "talkaround team-keys 1";
    private static final String END = "end";

    private TeamKeys() {}

    /** The times are Unix seconds, and say which identity keys are issued. The domain is only read. */
    public static byte[] issue(LabDomain domain, McpttId user, List<McpttId> groups, long now, long until) {
        Issue issue = domain.issue(user, groups, now, until);
        List<String> lines = new ArrayList<>(KeyStore.lines(issue.keys()));
        issue.retired().forEach(old -> lines.add(old.line()));
        return write(lines);
    }

    /** For a radio that is shut out. It wipes what it holds. */
    public static byte[] none() {
        return write(List.of());
    }

    public static HeldKeys read(byte[] content) throws IOException {
        return addTo(HeldKeys.NONE, content);
    }

    /** What a radio holds once it has taken these. Keys of another domain go, and no revoked key comes back. */
    public static HeldKeys addTo(HeldKeys held, byte[] content) throws IOException {
        List<String> lines = new String(content, UTF_8).lines().toList();
        if (lines.isEmpty()
                || !lines.get(0).equals(HEADING)
                || !lines.get(lines.size() - 1).equals(END))
            throw new IOException("they are damaged, or in a later format");
        HeldKeys keys = KeyStore.parse(lines);
        Domain domain = keys.domain(), before = held.domain();
        if (domain == null) return HeldKeys.NONE;
        boolean related = before != null && (held.isOf(domain) || domain.succeeds(before) || before.succeeds(domain));
        try {
            List<Issue.Retired> retired = lines.stream()
                    .map(KeyLine::new)
                    .filter(line -> line.kind().equals(Issue.Retired.KIND))
                    .map(Issue.Retired::read)
                    .toList();
            return new Issue(keys, retired).addTo(related ? held : HeldKeys.NONE);
        } catch (IllegalArgumentException unreadable) {
            throw new IOException("a line of them is malformed");
        }
    }

    private static byte[] write(List<String> lines) {
        StringBuilder text = new StringBuilder(HEADING).append('\n');
        lines.forEach(line -> text.append(line).append('\n'));
        return text.append(END).append('\n').toString().getBytes(UTF_8);
    }
}
