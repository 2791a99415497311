package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Version;
import io.talkaround.flash.team.Envelope;
import io.talkaround.flash.team.Hpke;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.flash.team.TeamPart;
import java.io.Closeable;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a member of a team keeps in its state directory, where the firmware looks for it. */
@SuppressWarnings("try") // a lock is only held
public final class Membership {
    /** The firmware takes these into its own file of keys, which no rollback touches. */
    public static final String NEW_KEYS = Store.STATE + "/team-keys";

    public static final String KEYS = Store.STATE + "/keys";

    /** A bundle that has come over the air. */
    public static final String RECEIVED = Store.STATE + "/team-received.bundle";

    private static final String TEAM = Store.STATE + "/team";
    private static final String PARCEL = Store.STATE + "/team-parcel";
    private static final String SECRET = Store.STATE + "/team-secret";

    /** It takes the place of the secret only with an enrolment's bundle, so that one which fails costs nothing. */
    private static final String NEXT_SECRET = SECRET + ".next";

    private static final String SECRET_HEADING = "talkaround team-secret 1\n";
    private static final Pattern SECRET_FILE = Pattern.compile(SECRET_HEADING + "([0-9a-f]{64})\n");
    private static final Pattern VERSION = Pattern.compile("^version ([0-9]{1,18})$", Pattern.MULTILINE);

    /** What the firmware reads as the order to wipe its keys. */
    private static final String NO_KEYS = "talkaround team-keys 1\nend\n";

    /** What a team bundle holds for this radio. */
    record Delivery(Kind kind, Envelope envelope) {}

    enum Kind {
        ENROLMENT,
        UPDATE,
        LOSS
    }

    private final Store store;
    private final Storage storage;

    public Membership(Store store) {
        this.store = store;
        storage = store.storage;
    }

    /** That of the newest team bundle which is installed whole. */
    public Optional<Version> version() {
        Matcher line = VERSION.matcher(new String(store.small(TEAM), UTF_8));
        return line.find() ? Optional.of(new Version(line.group(1))) : Optional.empty();
    }

    public Optional<RadioKey> key() {
        return secret(SECRET).map(RadioKey::of);
    }

    /** Its own, and that of an enrolment which has begun. */
    public List<RadioKey> keys() {
        return Stream.of(SECRET, NEXT_SECRET)
                .flatMap(path -> secret(path).stream())
                .map(RadioKey::of)
                .toList();
    }

    /** Makes a secret, which never leaves the radio, and returns the key to seal the enrolment's bundle to. */
    public RadioKey beginEnrolment(Signer team) throws IOException, Refused {
        List<Signer> trusted = store.record().trusted();
        if (!trusted.isEmpty() && !trusted.contains(team)) {
            throw new Refused("The radio is not blank: it trusts the key "
                    + trusted.get(0).fingerprint()
                    + ", and not this team's. Hand it over first, with a bundle from 'flash bundle --no-firmware --trust"
                    + " TEAM/signing.key.pub' that is signed with its own key.");
        }
        try (Closeable unused = store.lock()) {
            if (secret(NEXT_SECRET).isEmpty()) {
                String hex = HexFormat.of().formatHex(Hpke.newSecret());
                store.replace(NEXT_SECRET, (SECRET_HEADING + hex + "\n").getBytes(UTF_8));
            }
            return RadioKey.of(secret(NEXT_SECRET)
                    .orElseThrow(() -> new IOException("its key does not read back as it was written")));
        }
    }

    /** Nothing is changed. */
    Delivery open(Version version, byte[] octets) throws Refused {
        TeamPart part = TeamPart.parse(version, octets);
        Optional<Envelope> first = openWith(NEXT_SECRET, part);
        if (first.isPresent()) return new Delivery(Kind.ENROLMENT, first.get());
        if (keys().stream().anyMatch(part::saysLost))
            return new Delivery(Kind.LOSS, new Envelope(List.of(), List.of(), List.of(NO_KEYS)));
        RadioKey own = key().orElseThrow(
                        () -> new Refused(
                                "The bundle is for a team, and this radio is in none, or has been wiped. 'team enrol' makes it a member."));
        Version held = version().orElse(version);
        if (version.compareTo(held) < 0) {
            throw new Refused("The team bundle's version " + version + " is older than the radio's " + held
                    + ", and keys never go back. Make a new one with 'team bundle', and add --after " + held
                    + " if the team's directory has come from a backup.");
        }
        return new Delivery(
                Kind.UPDATE,
                openWith(SECRET, part)
                        .orElseThrow(() -> new Refused("The team bundle has nothing for this radio, whose key is "
                                + own.fingerprint() + ". 'team status' lists the keys of those that are enrolled.")));
    }

    /** The first step of an install, so that no trouble with a slot keeps a revoked key in use. */
    void takeKeys(Delivery delivery) throws IOException {
        store.replace(NEW_KEYS, Envelope.octets(delivery.envelope().keys()));
        if (delivery.kind() == Kind.UPDATE) return;
        for (String path : List.of(KEYS + ".previous", KEYS + ".new", KEYS, PARCEL, PARCEL + ".new"))
            storage.delete(path);
        if (delivery.kind() == Kind.LOSS) {
            for (String path : List.of(NEXT_SECRET, SECRET)) storage.delete(path);
        }
        storage.sync(Store.STATE);
    }

    /** The last step. Until it is done, the radio goes on wanting this bundle. */
    void finish(Delivery delivery, Version version, Signer team, byte[] parcel) throws IOException {
        if (delivery.kind() == Kind.UPDATE && parcel.length > 0) store.replace(PARCEL, parcel);
        store.replace(
                TEAM, ("talkaround team 1\nsigner " + team.encoded() + "\nversion " + version + "\n").getBytes(UTF_8));
        if (delivery.kind() != Kind.ENROLMENT) return;
        storage.rename(NEXT_SECRET, SECRET);
        storage.sync(Store.STATE);
    }

    private Optional<Envelope> openWith(String path, TeamPart part) throws Refused {
        Optional<byte[]> secret = secret(path);
        return secret.isEmpty() ? Optional.empty() : part.open(secret.get());
    }

    private Optional<byte[]> secret(String path) {
        Matcher file = SECRET_FILE.matcher(new String(store.small(path), UTF_8));
        return file.matches() ? Optional.of(HexFormat.of().parseHex(file.group(1))) : Optional.empty();
    }
}
