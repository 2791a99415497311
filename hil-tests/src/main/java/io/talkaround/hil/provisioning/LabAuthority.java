package io.talkaround.hil.provisioning;

import io.talkaround.hil.sipserver.ClientKeys;
import io.talkaround.protocol.security.keys.HeldKeys;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A lab domain, as its SIP server sees it. {@code tokens} gives the user whom an access token was issued to. */
public record LabAuthority(String mdsi, LabKeys domain, Function<String, Optional<String>> tokens)
        implements ClientKeys.Authority {
    @Override
    public HeldKeys keys() {
        return domain.keysOf(mdsi);
    }

    @Override
    public List<String> users() {
        return domain.users();
    }

    @Override
    public Optional<String> userOf(String accessToken) {
        return tokens.apply(accessToken);
    }
}
