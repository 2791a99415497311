package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.util.List;

/** What must hold before a certificate or a key set is kept. Each check is slow. */
public final class KeyCheck {
    private KeyCheck() {}

    public static void certificate(Domain domain) throws Refusal {
        new Eccsi().checkPublicKey(domain.authenticationKey().bytes());
        new Sakke().checkPublicKey(domain.encryptionKey().bytes());
    }

    /** RFC 6507 5.1.2 and RFC 6508 6.1.2. Returns the domain with the form of identifier that its KMS turns out to use. */
    public static Domain keySet(Domain domain, IdentityKeys keys) throws Refusal {
        for (boolean text : List.of(false, true)) {
            Domain form = domain.withTextIdentifiers(text);
            byte[] id = form.identifier(form.uid(keys.uri(), keys.period()));
            if (new Eccsi()
                            .isValid(
                                    form.authenticationKey().bytes(),
                                    id,
                                    keys.ssk().bytes(),
                                    keys.pvt().bytes())
                    && new Sakke()
                            .isValid(
                                    form.encryptionKey().bytes(), id, keys.rsk().bytes())) return form;
        }
        throw new Refusal("The " + keys + " were not issued under the certificate of " + domain.kmsUri()
                + ". Get both again from the KMS.");
    }
}
