package io.talkaround.firmware.doctor;

import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.NetworkSettings;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.firmware.keys.ring.SystemCipher;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.hal.HalException;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.KeyCheck;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether the radio holds the keys that its codeplug needs today. */
final class KeysCheck {
    private static final String PART = "keys";

    private KeysCheck() {}

    static List<Finding> examine(Codeplug codeplug, @Nullable Path state) {
        Profile profile = codeplug.profile();
        if (!profile.protectsCalls())
            return List.of(Finding.untried(PART, "The codeplug protects no call, so every call is in clear."));
        if (state == null)
            return List.of(Finding.untried(PART, "Give --state the radio's state directory to try its keys."));
        if (!Files.isDirectory(state))
            return List.of(new Finding(PART, false, state + " is not a directory. Give --state that of the radio."));
        List<Finding> findings = new ArrayList<>();
        try {
            new SystemCipher().load();
            HeldKeys keys = new KeyStore(StateDirectory.peek(state))
                    .load(damage -> findings.add(new Finding(PART, false, damage)));
            long now = Instant.now().getEpochSecond();
            for (Group group : profile.groups()) {
                if (group.srtp()) findings.add(attempt(codeplug, () -> groupKey(keys, group, now)));
            }
            if (profile.privateCalls().srtp() || keys.domain() != null)
                findings.add(attempt(codeplug, () -> identity(keys, profile, now)));
        } catch (HalException absent) {
            findings.add(new Finding(PART, false, absent.getMessage()));
        } catch (IOException trouble) {
            findings.add(new Finding(
                    PART,
                    false,
                    "The keys in " + state + " cannot be read: " + FileTrouble.cause(trouble)
                            + ". Run doctor as the radio's user, or load the keys again."));
        }
        return findings;
    }

    private interface Attempt {
        String run() throws Refusal;
    }

    private static Finding attempt(Codeplug codeplug, Attempt attempt) {
        try {
            return new Finding(PART, true, attempt.run());
        } catch (Refusal refusal) {
            NetworkSettings network = codeplug.network();
            return network != null && network.provisioning() != null
                    ? Finding.untried(PART, refusal.getMessage() + " The radio asks its server at power-on.")
                    : new Finding(PART, false, String.valueOf(refusal.getMessage()));
        }
    }

    private static String groupKey(HeldKeys keys, Group group, long now) throws Refusal {
        TrafficKey key = keys.activeGroupKey(group.id(), now);
        return group.name() + " has the key " + key.name()
                + (key.expiry() == 0 ? "." : " until " + Instant.ofEpochSecond(key.expiry()) + ".");
    }

    private static String identity(HeldKeys keys, Profile profile, long now) throws Refusal {
        String user = profile.user().id().toString();
        KeyCheck.keySet(keys.domainAt(now), keys.identityAt(user, now));
        return "The identity keys of " + user + " are valid today.";
    }
}
