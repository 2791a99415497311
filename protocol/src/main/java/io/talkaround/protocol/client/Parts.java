package io.talkaround.protocol.client;

import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.security.srtp.Vault;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one radio is put together from. A bearer takes it apart, and hands each machine the few that it needs. */
public record Parts(
        Host host,
        Timers timers,
        Tally tally,
        Notices notices,
        Security security,
        SpeechPath speech,
        Policy policy,
        CallTable calls,
        Alerts alerts,
        Modes modes) {
    /** {@code vault} is null in a radio that has no keys. */
    public static Parts of(Profile profile, Host host, @Nullable Vault vault, Consumer<Mode> onMode) {
        Timers timers = new Timers(profile.timing());
        Tally tally = new Tally();
        Notices notices = new Notices(host.user());
        Security security = new Security(host, vault, profile.user().id(), timers, tally, notices::fault);
        SpeechPath speech = new SpeechPath(host, profile, timers, tally, notices);
        Policy policy = new Policy(profile);
        CallTable calls = new CallTable();
        List<Bearer> bearers = new ArrayList<>();
        Alerts alerts = new Alerts(policy, bearers, notices, tally);
        Modes modes = new Modes(bearers, policy, calls, alerts, speech, timers, notices, onMode);
        return new Parts(host, timers, tally, notices, security, speech, policy, calls, alerts, modes);
    }
}
