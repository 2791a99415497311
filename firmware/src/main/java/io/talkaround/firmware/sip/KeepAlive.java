package io.talkaround.firmware.sip;

import io.talkaround.protocol.time.Timer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out that the server has fallen silent. Any response to any request shows that it has not. */
final class KeepAlive {
    private static final long MOMENT_NS = 1_000_000_000;

    private final Flow flow;
    private final Registration registration;
    private final Timer idle;
    private final Timer fresh;
    private final Timer secondOpinion;
    private final Timer verdict;
    private @Nullable ClientTransaction options;

    KeepAlive(Flow flow, Registration registration) {
        this.flow = flow;
        this.registration = registration;
        idle = flow.timer("SIP keep-alive", this::probe);
        fresh = flow.timer("SIP just answered", () -> {});
        secondOpinion = flow.timer("SIP keep-alive by REGISTER", registration::register);
        verdict = flow.timer("SIP keep-alive answer", flow::onSilence);
    }

    void onResponse() {
        stop();
        idle.startFor(flow.account.keepAlive().toNanos());
        fresh.startFor(Flow.T1_NS);
    }

    void check() {
        if (!fresh.isRunning()) probe();
    }

    private void probe() {
        if (verdict.isRunning()) return;
        long withinNs = flow.account.answerWithin().toNanos();
        idle.stop();
        verdict.startFor(withinNs);
        secondOpinion.startFor(Math.min(MOMENT_NS, withinNs / 3));
        String domain = "sip:" + flow.account.domain();
        Dialog firstHopOnly =
                new Dialog(flow.unique(), flow.account.identity(), flow.unique(), domain, domain, List.of());
        options =
                new ClientTransaction(flow, firstHopOnly.request("OPTIONS", flow.via()), registration::compareMapping);
        options.start();
    }

    void stop() {
        Stream.of(idle, fresh, secondOpinion, verdict).forEach(Timer::stop);
        if (options != null) options.forget();
        options = null;
    }
}
