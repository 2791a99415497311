package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.fuzz.Corpus;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The payloads of an I_MESSAGE. What lies behind the signature is given to its parsers directly. */
public final class MikeyFuzzer {
    private static final Random RANDOM = new Random(1);
    private static final Kms KMS = Kms.create("kms", 1000, RANDOM);
    private static final HeldKeys KEYS =
            HeldKeys.NONE.with(KMS.domain(), List.of(KMS.issue("a", KMS.domain().periodAt(0), RANDOM)));

    private MikeyFuzzer() {}

    public static void fuzzerInitialize() throws IOException, Refusal {
        for (IMessage.Identities identities : IMessage.Identities.values()) {
            for (Purpose purpose : List.of(Purpose.GMK, Purpose.PCK))
                Corpus.add(List.of(IMessage.create(
                                KEYS,
                                "a",
                                "a",
                                TrafficKey.create(purpose, RANDOM),
                                List.of(McpttId.of("sip:f@x")),
                                identities,
                                0,
                                RANDOM)
                        .bytes()));
        }
        Corpus.add(List.of(SrtpPolicy.write(1)));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        for (Step step : List.<Step>of(
                () -> SrtpPolicy.rocEvery(input),
                () -> KeyParameters.read(input, Purpose.GMK),
                () -> IMessage.parse(Octets.of(input)).isFrom(KMS.domain(), "a"),
                // The whole arithmetic is slow, so only one input in 64 gets it.
                () -> IMessage.parse(Octets.of(input))
                        .open(KEYS, Arrays.hashCode(input) % 64 == 0 ? "a" : "b", null, Purpose.GMK))) {
            try {
                step.take();
            } catch (Refusal refused) {
                // As it should be.
            }
        }
    }

    private interface Step {
        void take() throws Refusal;
    }
}
