package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.KeyCheck;
import io.talkaround.protocol.security.keys.KmsXml;
import io.talkaround.protocol.security.keys.Purpose;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround keys import}. */
@Command(
        name = "import",
        description =
                "Validate the files of another KMS or GMS, and install them all or none in a radio that is not running.",
        sortOptions = false)
final class ImportCommand implements Callable<Integer> {
    private static final String GKTP = "urn:3gpp:ns:mcpttGKTP:1.0";

    /** In the order in which they depend on each other. */
    private enum Step {
        CERTIFICATE,
        KEY_SETS,
        GROUP_KEYS
    }

    private record Source(Path file, Octets content, Set<Step> steps, List<Octets> messages) {}

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A KMS's answer to init or keyprov, a GKTP document, or a GMK's I_MESSAGE in binary, hex or base64.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--state", paramLabel = "DIR", required = true, description = KeysCommand.STATE_HELP)
    private Path state = Path.of("");

    @Option(names = "--gms", paramLabel = "URI", description = "Who must have signed the group keys.")
    private @Nullable String gms;

    @Mixin
    private Holder holder = new Holder();

    @Option(names = "--replace", description = KeysCommand.REPLACE_HELP)
    private boolean replace;

    @Override
    public Integer call() throws Failure {
        List<Source> sources = new ArrayList<>();
        for (Path file : files) sources.add(read(file));
        Folders.changeRadio(state, replace, held -> addAll(held, sources));
        KeysCommand.list(Folders.readRadio(state));
        return 0;
    }

    private HeldKeys addAll(HeldKeys before, List<Source> sources) throws Failure {
        HeldKeys held = before;
        for (Step step : Step.values()) {
            for (Source source : sources) {
                if (!source.steps().contains(step)) continue;
                try {
                    held = switch (step) {
                        case CERTIFICATE -> addCertificate(held, source);
                        case KEY_SETS -> addKeySets(held, source);
                        case GROUP_KEYS -> addGroupKeys(held, source);
                    };
                } catch (Refusal refusal) {
                    throw Failure.badInput(source.file() + ": " + refusal.getMessage() + " Nothing was installed.");
                }
            }
        }
        return held;
    }

    private static HeldKeys addCertificate(HeldKeys held, Source source) throws Refusal {
        Domain domain = KmsXml.readCertificate(source.content());
        KeyCheck.certificate(domain);
        return held.with(held.recognise(domain), List.of());
    }

    private HeldKeys addKeySets(HeldKeys held, Source source) throws Refusal, Failure {
        Domain domain = held.domain();
        if (domain == null)
            throw new Refusal("Its keys need the KMS's certificate. Name the answer to 'init' as well.");
        List<IdentityKeys> sets = KmsXml.readKeySets(source.content(), domain);
        String user = holder.namesUser() ? holder.user().toString() : null;
        for (IdentityKeys set : sets) {
            if (user != null && !user.equals(set.uri()))
                throw new Refusal("It has keys of " + set.uri() + ", not of " + user + ".");
            domain = KeyCheck.keySet(domain, set);
        }
        return held.with(domain, sets);
    }

    private HeldKeys addGroupKeys(HeldKeys before, Source source) throws Refusal, Failure {
        if (gms == null) throw new Refusal("Say who signs the group keys, with --gms URI.");
        List<String> users =
                before.identities().stream().map(IdentityKeys::uri).distinct().toList();
        if (users.isEmpty())
            throw new Refusal("Group keys need the user's identity keys. Name the KMS's answers as well.");
        String user = users.size() == 1 && !holder.namesUser()
                ? users.get(0)
                : holder.user().toString();
        List<McpttId> asked = holder.namesGroups() ? holder.groups() : List.of();
        HeldKeys held = before;
        for (Octets message : source.messages()) {
            IMessage.Opened opened = IMessage.parse(message).open(held, user, gms, Purpose.GMK);
            List<McpttId> groups = opened.groups().isEmpty() ? asked : opened.groups();
            if (groups.isEmpty()) throw new Refusal("The key does not say which group it is for. Add --group ID.");
            if (!asked.isEmpty() && Collections.disjoint(groups, asked))
                throw new Refusal("The key is for " + groups.get(0) + ", which --group does not name.");
            for (McpttId group : groups) held = held.with(group, opened.key());
        }
        return held;
    }

    private static Source read(Path file) throws Failure {
        byte[] bytes = Folders.read(file);
        Octets content = Octets.of(bytes);
        String text = Folders.ascii(bytes);
        if (!text.startsWith("<")) {
            return new Source(
                    file,
                    content,
                    Set.of(Step.GROUP_KEYS),
                    List.of(bytes.length > 0 && bytes[0] == 1 ? content : decode(file, text)));
        }
        Element root;
        try {
            root = XmlReader.read(content);
        } catch (XmlReader.Malformed malformed) {
            throw Failure.badInput(file + " " + malformed.getMessage() + ".");
        }
        List<Octets> messages = new ArrayList<>();
        for (Element gktp : root.all(GKTP, "GMK-GKTPs")
                .flatMap(list -> list.all(GKTP, "GKTP"))
                .toList()) messages.add(decode(file, gktp.text()));
        Set<Step> steps = EnumSet.noneOf(Step.class);
        if (root.all(KmsXml.NAMESPACE, "KmsInit").findAny().isPresent()) steps.add(Step.CERTIFICATE);
        if (root.all(KmsXml.NAMESPACE, "KmsKeyProv").findAny().isPresent()) steps.add(Step.KEY_SETS);
        if (!messages.isEmpty()) steps.add(Step.GROUP_KEYS);
        if (steps.isEmpty())
            throw Failure.badInput(file + " has no KmsInit, KmsKeyProv or GMK-GKTPs. Is it the right file?");
        return new Source(file, content, steps, messages);
    }

    /** Every I_MESSAGE begins with the octets 01 1A, which are "AR" in base64. */
    private static Octets decode(Path file, String text) throws Failure {
        String packed = text.replaceAll("\\s", "");
        try {
            return Octets.of(
                    packed.startsWith("AR")
                            ? Base64.getDecoder().decode(packed)
                            : HexFormat.of().parseHex(packed));
        } catch (IllegalArgumentException neither) {
            throw Failure.badInput(
                    file
                            + " holds neither a KMS's answer nor a whole I_MESSAGE. For a file from 'keys issue' use 'keys load'.");
        }
    }
}
