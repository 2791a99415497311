package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the commands remember: which radio is which member, whose keys it has been given, and which radios are lost. */
final class Ledger {
    private static final String FILE = "ledger";
    private static final int FORMAT = 1;

    /**
     * A member's radio.
     *
     * @param key null once it is lost
     * @param given the user and the groups whose present keys it may hold
     */
    record Enrolment(String name, McpttId user, @Nullable RadioKey key, Set<McpttId> given) {
        Enrolment with(Set<McpttId> keys) {
            return new Enrolment(name, user, key, keys);
        }
    }

    /** The number of the last bundle, enrolment or loss. */
    long version;

    /** When the last bundle was made, or before any, the first enrolment. In Unix seconds. */
    long oldestIssue;

    /** Whether keys have been renewed since the last bundle for the whole team. */
    boolean isBundleDue;

    final Map<String, Enrolment> radios = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final Set<RadioKey> lost = new LinkedHashSet<>();

    static boolean isIn(Path folder) {
        return Stream.of("", ".new", ".previous").anyMatch(suffix -> Files.exists(folder.resolve(FILE + suffix)));
    }

    /** An earlier copy could let a lost radio back in, so none stands in for a damaged one. */
    static Ledger load(Disk disk) throws IOException, Failure {
        List<String> faults = new ArrayList<>();
        List<String> lines = new DurableFile(disk, FILE, FORMAT).load(faults::add);
        Ledger ledger = new Ledger();
        try {
            for (String line : lines) ledger.add(new KeyLine(line));
            if (faults.isEmpty() && !lines.isEmpty()) return ledger;
        } catch (IllegalArgumentException | Refused malformed) {
            // The same as damage.
        }
        throw Failure.jobFailed("The file 'ledger' in " + disk + " is damaged. Put ledger.previous or a backup in its"
                + " place, and check with 'team status' that every lost radio is still shut out.");
    }

    private void add(KeyLine in) throws Refused {
        switch (in.kind()) {
            case "version" -> {
                version = in.number();
                oldestIssue = in.number();
                isBundleDue = Boolean.parseBoolean(in.text());
            }
            case "lost" -> lost.add(RadioKey.parse(in.text()));
            case "radio" -> {
                String name = in.text(), user = in.text(), key = in.text();
                Set<McpttId> given = new TreeSet<>();
                for (long left = in.number(); left > 0; left--) given.add(McpttId.of(in.text()));
                put(new Enrolment(name, McpttId.of(user), key.equals("-") ? null : RadioKey.parse(key), given));
            }
            default -> throw new IllegalArgumentException("a line of an unknown kind");
        }
    }

    void put(Enrolment radio) {
        radios.put(radio.name(), radio);
    }

    Optional<Enrolment> withKey(RadioKey key) {
        return radios.values().stream().filter(radio -> key.equals(radio.key())).findFirst();
    }

    void save(Disk disk) throws IOException {
        List<String> lines = new ArrayList<>(List.of(KeyLine.of("version", version, oldestIssue, isBundleDue)));
        for (Enrolment radio : radios.values()) {
            RadioKey key = radio.key();
            List<Object> fields = new ArrayList<>(List.of(
                    radio.name(),
                    radio.user(),
                    key == null ? "-" : key.hex(),
                    radio.given().size()));
            fields.addAll(radio.given());
            lines.add(KeyLine.of("radio", fields.toArray()));
        }
        for (RadioKey key : lost) lines.add(KeyLine.of("lost", key.hex()));
        new DurableFile(disk, FILE, FORMAT).save(lines);
    }
}
