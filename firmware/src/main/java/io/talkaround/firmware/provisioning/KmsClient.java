package io.talkaround.firmware.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.KmsXml;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Fetches the certificate and the key sets (TS 33.180 5.3, D.2). It blocks. */
final class KmsClient {
    private static final String PATH = "keymanagement/identity/v1/";
    private static final Duration SOONEST = Duration.ofMinutes(1), LATEST = Duration.ofHours(12);

    /** Each takes a pairing to validate. */
    private static final int MAX_SETS = 16;

    record Issue(Domain domain, List<IdentityKeys> sets, Duration askAgainIn) {}

    private final Https https;
    private final String user;
    private final LongSupplier utcSeconds;

    KmsClient(Https https, McpttId user, LongSupplier utcSeconds) {
        this.https = https;
        this.user = user.toString();
        this.utcSeconds = utcSeconds;
    }

    Issue fetch(URI kms, String token) throws Trouble {
        try {
            Domain domain = KmsXml.readCertificate(post(kms, "init", token));
            long now = utcSeconds.getAsLong(), next = domain.periodAt(now) + 1;
            List<IdentityKeys> sets = new ArrayList<>(own(post(kms, "keyprov", token), domain));
            if (sets.isEmpty()) throw new Trouble("The KMS gives no keys for " + user + ". Check [user] id.");
            if (sets.stream().noneMatch(set -> set.period() == next)) sets.addAll(early(kms, token, domain, next));
            // Ever more often as the period ends, in case the KMS issues the next one only then.
            Duration wait = Duration.ofSeconds((domain.startOf(next) - now) / 2);
            return new Issue(domain, sets, Collections.min(List.of(LATEST, Collections.max(List.of(SOONEST, wait)))));
        } catch (Refusal unusable) {
            throw new Trouble(String.valueOf(unusable.getMessage()));
        }
    }

    /** So that a radio out of coverage has keys when the period turns. The form of the time is unverified. */
    private List<IdentityKeys> early(URI kms, String token, Domain domain, long period) {
        long ntpSeconds = period * domain.periodSeconds() + domain.offsetSeconds();
        String request = "keyprov/" + URLEncoder.encode(user, UTF_8) + "/"
                + HexFormat.of().withUpperCase().toHexDigits(ntpSeconds << 32);
        try {
            return own(post(kms, request, token), domain).stream()
                    .filter(set -> set.period() == period)
                    .toList();
        } catch (Trouble | Refusal notYet) {
            return List.of();
        }
    }

    private List<IdentityKeys> own(Octets answer, Domain domain) throws Refusal {
        return KmsXml.readKeySets(answer, domain).stream()
                .filter(set -> set.uri().equals(user))
                .limit(MAX_SETS)
                .toList();
    }

    private Octets post(URI kms, String request, String token) throws Trouble {
        URI url = URI.create(kms + (kms.toString().endsWith(PATH) ? "" : PATH) + request);
        return https.post(url, Map.of("Authorization", "Bearer " + token, "Content-Type", "application/xml"), "")
                .success();
    }
}
