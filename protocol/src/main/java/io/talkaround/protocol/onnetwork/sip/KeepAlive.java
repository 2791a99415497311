package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out that the server has fallen silent, which any response disproves, or that it has forgotten the radio. */
final class KeepAlive {
    private static final long MOMENT_NS = 1_000_000_000;

    private final Flow flow;
    private final Registration registration;
    private final Timer idle;
    private final Timer fresh;
    private final Timer secondOpinion;
    private final Timer verdict;
    private final Runnable onForgotten;
    private @Nullable ClientTransaction options;
    private int lastStatus;

    /** The refusal of OPTIONS that a REGISTER is to cure, or 0. */
    private int refusal;

    KeepAlive(Flow flow, Registration registration, Runnable onForgotten) {
        this.onForgotten = onForgotten;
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

    long unansweredForNs() {
        return verdict.isRunning() ? flow.account.answerWithin().toNanos() - verdict.remainingNs() : 0;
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
        options = new ClientTransaction(flow, firstHopOnly.request("OPTIONS", flow.via()), this::onProbeAnswered);
        options.start();
    }

    /** Some servers refuse every OPTIONS. Only a refusal that is new, or that a REGISTER cures, proves a restart. */
    private void onProbeAnswered(SipMessage response) {
        int status = response.status();
        if (status < 200) return;
        registration.compareMapping(response);
        boolean changed = lastStatus != 0 && status != lastStatus;
        boolean second = refusal != 0;
        boolean cured = refusal / 100 == 4 && changed;
        lastStatus = status;
        refusal = 0;
        if (cured || (changed && status == 403)) {
            onForgotten.run();
        } else if (!second && status >= 400 && (changed || status == 403 || (status >= 500 && status != 501))) {
            refusal = status;
            registration.register();
        }
    }

    void onRegistered() {
        if (refusal != 0) probe();
    }

    void stop() {
        Stream.of(idle, fresh, secondOpinion, verdict).forEach(Timer::stop);
        if (options != null) options.forget();
        options = null;
    }
}
