package io.talkaround.firmware.keys.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.KeyCheck;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** An {@link Issue} on its way to a radio. The identity keys in it are in the clear; the group keys are I_MESSAGEs. */
final class KeyFile {
    private static final String HEADING = "talkaround key-file ";
    private static final String FORMAT = "1";
    private static final String END = "end";

    private KeyFile() {}

    static void write(Path file, Issue issue, McpttId user, LabDomain from, long now) throws Failure, Refusal {
        HeldKeys keys = issue.keys();
        HeldKeys gms = from.identity(LabDomain.GMS, now, now);
        List<String> lines = new ArrayList<>(List.of(HEADING + FORMAT));
        lines.addAll(KeyStore.lines(new HeldKeys(keys.domain(), keys.identities(), Map.of())));
        for (McpttId group : new TreeSet<>(keys.groups().keySet())) {
            for (TrafficKey key : keys.groupKeys(group)) {
                lines.add(KeyLine.of(
                        "i-message",
                        user,
                        LabDomain.GMS,
                        IMessage.create(
                                gms,
                                LabDomain.GMS,
                                user.toString(),
                                key,
                                List.of(group),
                                IMessage.Identities.PLAIN,
                                now,
                                Entropy.SOURCE)));
            }
        }
        for (Issue.Retired old : issue.retired()) lines.add(old.line());
        lines.add(END + "\n");
        try (FileChannel out = FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
            Channels.newOutputStream(out).write(String.join("\n", lines).getBytes(UTF_8));
            out.force(true);
        } catch (IOException trouble) {
            throw Failure.badInput(
                    file + " cannot be written: " + FileTrouble.cause(trouble) + ". Give --out a new file.");
        }
    }

    /** Validates every key. */
    static Issue read(Path file) throws Failure {
        List<String> lines = Folders.ascii(Folders.read(file))
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty() || !lines.get(0).startsWith(HEADING)) {
            throw Failure.badInput(
                    file
                            + " is not from 'talkaround keys issue'. For a KMS's or a GMS's files use 'talkaround keys import'.");
        }
        if (!lines.get(0).equals(HEADING + FORMAT))
            throw Failure.badInput(
                    file + " is not in format " + FORMAT + ", the one that this firmware knows. Update the firmware.");
        try {
            if (!lines.get(lines.size() - 1).equals(END)) throw new Refusal("It is cut short.");
            return open(lines.subList(1, lines.size() - 1));
        } catch (Refusal refusal) {
            throw Failure.badInput(file + " is damaged; copy or issue it again. " + refusal.getMessage());
        } catch (IOException | IllegalArgumentException malformed) {
            throw Failure.badInput(file + " is damaged; copy or issue it again. A line of it is malformed.");
        }
    }

    private static Issue open(List<String> lines) throws IOException, Refusal {
        HeldKeys keys = KeyStore.parse(lines);
        Domain domain = keys.domain();
        if (domain == null || keys.identities().isEmpty()) throw new Refusal("It has no identity keys.");
        KeyCheck.certificate(domain);
        for (IdentityKeys set : keys.identities()) KeyCheck.keySet(domain, set);
        List<Issue.Retired> retired = new ArrayList<>();
        for (String line : lines) {
            KeyLine in = new KeyLine(line);
            switch (in.kind()) {
                case "domain", "identity" -> {}
                case Issue.Retired.KIND -> retired.add(Issue.Retired.read(in));
                case "i-message" -> {
                    String user = in.text();
                    String gms = in.text();
                    IMessage.Opened opened = IMessage.parse(in.octets()).open(keys, user, gms, Purpose.GMK);
                    for (McpttId group : opened.groups()) keys = keys.with(group, opened.key());
                }
                default -> throw new Refusal("It has a line of an unknown kind.");
            }
        }
        return new Issue(keys, retired);
    }
}
