package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.rtcp.LossReport;
import io.talkaround.protocol.media.rtcp.Losses;
import io.talkaround.protocol.media.rtcp.Reception;
import io.talkaround.protocol.media.rtcp.RtcpWriter;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One bearer's reports of loss, those that this radio makes and those that it hears. Listeners wait a random time and
 * keep quiet if another has said as much, so that a large group sends hardly more than a small one (as RFC 4585 3.4).
 */
final class Feedback {
    /** One packet may go missing anywhere. */
    private static final int WORTH_A_REPORT = 2;

    private static final double AS_MUCH = 0.7;
    private static final long MS = 1_000_000;
    private static final long LONGEST_WAIT_NS = 300 * MS,
            SHORTEST_INTERVAL_NS = 200 * MS,
            LONGEST_INTERVAL_NS = 2400 * MS;
    private static final long CALM_AFTER_NS = 10_000 * MS;

    /** Most waits are long and a few are short, so that the first report comes well before the crowd. */
    private static final double STEEPNESS = 5;

    final LinkLoss loss;
    boolean talkedProtected;

    private final SpeechPath speech;
    private final Via via;
    private final Timers timers;
    private final Timer wait;
    private final RtcpWriter writer = new RtcpWriter();
    private final LossReport heard = new LossReport();
    private @Nullable Talkpath call;
    private @Nullable Reception stream;
    private long reportedNs = Long.MIN_VALUE / 2;
    private long intervalNs;

    Feedback(SpeechPath speech, Via via) {
        this.speech = speech;
        this.via = via;
        timers = speech.timers;
        loss = new LinkLoss(timers);
        wait = timers.timer("loss report", Duration.ZERO, this::report);
    }

    void onSpeech(Talkpath in, Reception reception) {
        loss.onFrame();
        if (wait.isRunning()) return;
        call = in;
        stream = reception;
        if (timers.nowNs() - reportedNs < intervalNs || reception.losses().lost() < WORTH_A_REPORT) return;
        if (via == Via.DIRECT) timers.link().onLoss();
        // A link that holds multicast also holds the report that would make the others needless.
        long longestNs =
                LONGEST_WAIT_NS + (via == Via.DIRECT ? 6 * timers.link().holdNs() : 0);
        double part = StrictMath.log1p(speech.random.nextDouble() * StrictMath.expm1(STEEPNESS)) / STEEPNESS;
        wait.startFor((long) (part * longestNs));
    }

    private void report() {
        if (call == null || stream == null || stream.losses().lost() < WORTH_A_REPORT) return;
        learn(stream.losses()); // What comes badly is likely to go badly.
        if (speech.wanted.redundancy() != 0) call.sendReport(stream.report(writer, call.stream.ssrc(), speech.user));
        onReported(stream);
    }

    /** Only a report on what the radio has sent or heard last counts, and one in clear has no say in a protected call. */
    void onReport(Talkpath in, ByteBuffer datagram) {
        if (heard.read(datagram, in.stream.ssrc())) {
            if (in.isProtected() || !talkedProtected) learn(heard.losses);
        } else if (stream != null
                && call != null
                && (in.isProtected() || !call.isProtected())
                && heard.read(datagram, stream.source())) {
            learn(heard.losses);
            if (heard.losses.lost() > 0
                    && heard.losses.share() >= AS_MUCH * stream.losses().share()) onReported(stream);
        }
    }

    private void learn(Losses losses) {
        loss.add(losses);
        if (via == Via.DIRECT && losses.lost() > 0) timers.link().onLoss();
        speech.transmitter(via).chooseAgain();
    }

    /** The first reports follow each other quickly, in case they are lost. */
    private void onReported(Reception reception) {
        wait.stop();
        reception.onReported();
        long sinceNs = timers.nowNs() - reportedNs;
        if (sinceNs > CALM_AFTER_NS) intervalNs = SHORTEST_INTERVAL_NS;
        else if (sinceNs >= intervalNs) intervalNs = Math.min(2 * intervalNs, LONGEST_INTERVAL_NS);
        reportedNs = timers.nowNs();
    }

    /** So that a call that is over is not kept. */
    void forget(Talkpath ended) {
        if (call == ended) call = null;
    }
}
