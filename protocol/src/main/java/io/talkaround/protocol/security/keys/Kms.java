package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import java.util.random.RandomGenerator;

/**
 * The master secrets of a domain, which can read and forge all of its traffic. They are for a key manager or a server;
 * a radio never has them.
 *
 * @param encryptionSecret z of RFC 6508
 * @param authenticationSecret KSAK of RFC 6507
 */
public record Kms(Domain domain, Octets encryptionSecret, Octets authenticationSecret) {
    public static Kms create(String kmsUri, long periodSeconds, RandomGenerator random) {
        Sakke sakke = new Sakke();
        byte[] z = sakke.randomSecret(random);
        byte[] ksak = Eccsi.randomScalar(random);
        Domain domain = new Domain(
                kmsUri,
                periodSeconds,
                0,
                Octets.of(sakke.publicKey(z)),
                Octets.of(new Eccsi().publicKey(ksak)),
                0,
                0,
                false);
        return new Kms(domain, Octets.of(z), Octets.of(ksak));
    }

    public IdentityKeys issue(String uri, long period, RandomGenerator random) {
        byte[] id = domain.identifier(domain.uid(uri, period));
        Eccsi eccsi = new Eccsi();
        byte[] v = Eccsi.randomScalar(random);
        byte[] pvt = eccsi.publicKey(v);
        byte[] ssk = eccsi.signingKey(
                authenticationSecret.bytes(), domain.authenticationKey().bytes(), id, v, pvt);
        return new IdentityKeys(
                uri,
                period,
                Octets.of(new Sakke().receiverKey(encryptionSecret.bytes(), id)),
                Octets.of(ssk),
                Octets.of(pvt));
    }

    @Override
    public String toString() {
        return "KMS " + domain.kmsUri();
    }
}
