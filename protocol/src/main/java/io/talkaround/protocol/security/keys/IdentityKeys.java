package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;

/** What a KMS issues to one URI for one key period: the RSK decrypts, and the SSK and PVT sign. */
public record IdentityKeys(String uri, long period, Octets rsk, Octets ssk, Octets pvt) {
    @Override
    public String toString() {
        return "identity keys of " + uri + " for period " + period;
    }
}
