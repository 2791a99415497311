package io.talkaround.protocol.security.keys;

import static io.talkaround.protocol.security.keys.Payloads.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The one message of MIKEY-SAKKE, which carries a key from its signer to one responder (TS 33.180 annex E). Parsing is
 * quick; {@link #create} and {@link #open} are slow.
 */
public final class IMessage {
    /** Other vendors' are about 700 octets. */
    public static final int MAX_OCTETS = 16 << 10;

    /** The key, and the groups that the sender says a GMK is for, if it says. */
    public record Opened(TrafficKey key, List<McpttId> groups) {}

    /** Whether the parties are named by their UIDs (E.7) or by their URIs. */
    public enum Identities {
        HIDDEN,
        PLAIN
    }

    private final Payloads payloads;

    private IMessage(Payloads payloads) {
        this.payloads = payloads;
    }

    public static IMessage parse(Octets message) throws Refusal {
        require(message.length() <= MAX_OCTETS, "is larger than " + (MAX_OCTETS >> 10) + " KiB");
        return new IMessage(new Payloads(message.bytes()));
    }

    /** {@code own} must hold the initiator's identity keys for that time. {@code groups} counts for a GMK only. */
    public static Octets create(
            HeldKeys own,
            String initiator,
            String responder,
            TrafficKey key,
            List<McpttId> groups,
            Identities identities,
            long utcSeconds,
            RandomGenerator random)
            throws Refusal {
        Domain domain = own.domainAt(utcSeconds);
        IdentityKeys signer = own.identityAt(initiator, utcSeconds);
        Octets from = domain.uid(initiator, signer.period());
        Octets to = domain.uid(responder, signer.period());
        boolean gmk = Purpose.GMK.tags(key.id());
        boolean hidden = identities == Identities.HIDDEN;
        int csbId = gmk ? Derivations.gukId(key, responder) : key.id();
        byte[] kms = domain.kmsUri().getBytes(UTF_8);

        List<Map.Entry<Integer, Pen>> chain = new ArrayList<>();
        chain.add(Map.entry(
                Payloads.T,
                new Pen()
                        .u8(Payloads.NTP_UTC)
                        .number(4, utcSeconds + Domain.NTP_TO_UNIX)
                        .number(4, 0)));
        chain.add(Map.entry(Payloads.RAND, new Pen().counted(1, key.rand().bytes())));
        chain.add(
                hidden
                        ? identity(Payloads.HIDDEN_INITIATOR, from.bytes())
                        : identity(Payloads.INITIATOR, initiator.getBytes(UTF_8)));
        chain.add(
                hidden
                        ? identity(Payloads.HIDDEN_RESPONDER, to.bytes())
                        : identity(Payloads.RESPONDER, responder.getBytes(UTF_8)));
        chain.add(identity(Payloads.INITIATOR_KMS, kms));
        chain.add(identity(Payloads.RESPONDER_KMS, kms));
        if (key.rocEvery() != TrafficKey.defaultRocEvery(key.id())) {
            chain.add(Map.entry(
                    Payloads.SP, new Pen().u8(0, Payloads.SRTP).counted(2, SrtpPolicy.write(key.rocEvery()))));
        }
        byte[] encapsulated = new Sakke()
                .encapsulate(key.secret().bytes(), domain.encryptionKey().bytes(), domain.identifier(to));
        chain.add(Map.entry(
                Payloads.SAKKE,
                new Pen().u8(Payloads.PARAMETER_SET, Payloads.UID_SCHEME).counted(2, encapsulated)));
        if (gmk || key.activation() != 0 || key.expiry() != 0) {
            chain.add(Map.entry(
                    Payloads.EXTENSION,
                    new Pen()
                            .u8(Payloads.KEY_PARAMETERS)
                            .counted(2, KeyParameters.seal(key, groups, csbId, utcSeconds, random))));
        }

        Pen out = link(csbId, chain);
        byte[] signature = new Eccsi()
                .sign(
                        out.bytes(),
                        domain.authenticationKey().bytes(),
                        domain.identifier(from),
                        signer.ssk().bytes(),
                        signer.pvt().bytes(),
                        random);
        return Octets.of(out.put(signature).bytes());
    }

    /** When the message says that it was made, in Unix seconds. */
    public long utcSeconds() {
        return payloads.utcSeconds;
    }

    /** Whether the message names this initiator. Only {@link #open} shows that to be true. */
    public boolean isFrom(Domain domain, String uri) {
        return uid(domain, Payloads.INITIATOR, Payloads.HIDDEN_INITIATOR)
                .equals(domain.uid(uri, domain.periodAt(utcSeconds())));
    }

    /**
     * Verifies the message and decrypts its key, the cheap checks first. Its age is for a {@link ReplayWindow} to judge.
     *
     * @param initiator who must have signed it; null for a server that learns this later, and then asks {@link #isFrom}
     */
    public Opened open(HeldKeys own, String responder, @Nullable String initiator, Purpose purpose) throws Refusal {
        require(purpose.tags(payloads.csbId), "does not hold a " + purpose);
        Domain domain = own.domainAt(utcSeconds());
        for (int role : List.of(Payloads.INITIATOR_KMS, Payloads.RESPONDER_KMS)) {
            require(
                    Arrays.equals(payloads.identities.get(role), domain.kmsUri().getBytes(UTF_8)),
                    "is not of the domain " + domain.kmsUri());
        }
        IdentityKeys keys = own.identityAt(responder, utcSeconds());
        Octets to = domain.uid(responder, keys.period());
        require(to.equals(uid(domain, Payloads.RESPONDER, Payloads.HIDDEN_RESPONDER)), "is not for " + responder);
        require(initiator == null || isFrom(domain, initiator), "is not from " + initiator);
        Optional<byte[]> policy = payloads.policy();
        int rocEvery =
                policy.isPresent() ? SrtpPolicy.rocEvery(policy.get()) : TrafficKey.defaultRocEvery(payloads.csbId);
        byte[] signer = domain.identifier(uid(domain, Payloads.INITIATOR, Payloads.HIDDEN_INITIATOR));
        require(
                new Eccsi()
                        .verifies(
                                payloads.signature,
                                payloads.signed,
                                domain.authenticationKey().bytes(),
                                signer),
                "has a false signature");

        Octets secret = Octets.of(new Sakke()
                .decapsulate(
                        payloads.encapsulated,
                        domain.encryptionKey().bytes(),
                        domain.identifier(to),
                        keys.rsk().bytes()));
        int id = purpose == Purpose.GMK ? payloads.csbId ^ Derivations.userSalt(secret, responder) : payloads.csbId;
        KeyParameters said = KeyParameters.open(payloads.keyParameters, secret, payloads.csbId, purpose);
        return new Opened(
                new TrafficKey(
                        id,
                        secret,
                        Octets.of(payloads.rand),
                        said.activation(),
                        said.expiry(),
                        rocEvery,
                        said.status()),
                said.groups());
    }

    /** It leaves out the signature, of which anyone can make a second valid form by negating s. */
    Octets fingerprint() {
        return Octets.of(Derivations.sha256(payloads.signed));
    }

    private Octets uid(Domain domain, int plainRole, int hiddenRole) {
        byte[] uri = payloads.identities.get(plainRole);
        if (uri == null) return Octets.of(requireNonNull(payloads.identities.get(hiddenRole)));
        return domain.uid(new String(uri, UTF_8), domain.periodAt(utcSeconds()));
    }

    private static Map.Entry<Integer, Pen> identity(int role, byte[] value) {
        return Map.entry(Payloads.IDR, new Pen().u8(role, Payloads.URI_TYPE).counted(2, value));
    }

    /** All that the signature covers. The header and each payload name the type of the next. */
    private static Pen link(int csbId, List<Map.Entry<Integer, Pen>> chain) {
        Pen out = new Pen()
                .u8(Payloads.VERSION, Payloads.SAKKE_MESSAGE, chain.get(0).getKey(), Payloads.PRF_HMAC_SHA_256)
                .number(4, csbId)
                .u8(0, Payloads.EMPTY_MAP);
        for (int i = 0; i < chain.size(); i++) {
            out.u8(i + 1 < chain.size() ? chain.get(i + 1).getKey() : Payloads.SIGN)
                    .put(chain.get(i).getValue().bytes());
        }
        return out.number(2, Payloads.ECCSI_HEAD);
    }
}
