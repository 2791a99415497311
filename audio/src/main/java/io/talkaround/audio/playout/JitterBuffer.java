package io.talkaround.audio.playout;

import static io.talkaround.audio.Pcm.FRAME_NS;
import static io.talkaround.audio.Pcm.FRAME_SAMPLES;

import io.talkaround.audio.codec.AmrWb;
import java.util.Arrays;

/**
 * Puts one stream's frames in order and says what to play next. It has no clock, thread or codec. It never gives up on
 * a frame until a later one is here: when it runs dry it stretches, and the delay so gained is worked off later. Only speech that is seconds old is passed over.
 */
final class JitterBuffer {
    static final int CAPACITY = 512;

    /** What became of an offered frame. */
    enum Fit {
        ACCEPTED,
        DUPLICATE,
        LATE,
        /** Behind what has been played, and not a known frame: really late, or the stream has started over. */
        BEHIND,
        FAR_OFF
    }

    /** What to do next. */
    enum Step {
        /** Play {@link #frame}. */
        FRAME,
        /** A frame is missing: make up {@link #fillNs} in its place. */
        CONCEAL,
        /** A frame is missing and its time has passed: ask again. */
        SKIP,
        /** {@link #frame} is too old to be played: ask again. */
        STALE,
        /** Make up {@link #fillNs} while waiting. */
        STRETCH,
        SILENCE
    }

    private enum State {
        NEW,
        FILLING,
        PLAYING,
        IDLE
    }

    private static final long NONE = Long.MIN_VALUE;
    private static final int REORDER_FRAMES = 15;
    private static final int STRETCH_FRAMES = 10;
    private static final int COMFORT_NOISE_FRAMES = 25; // A SID is due every 8.
    private static final int CONCEAL_FRAMES = 3;
    private static final long TOLERANCE_NS = 2 * DelayEstimate.MARGIN_NS;

    /** Most waits are short, so they begin in short steps. A step ends together with each frame. */
    private static final long SHORT_STEP_NS = 1_000_000, LONG_STEP_NS = 4_000_000;

    private static final long UNSETTLED_PATIENCE_NS = 2 * FRAME_NS;
    private static final long STRAGGLER_NS = 100_000_000;
    private static final long MEMORY_NS = 500_000_000;
    private static final int STRAGGLER_FRAMES = 3;

    private static final long STALE_NS = 1_000_000_000;

    /** Some talkers begin with a rush of all that was said while they waited for the floor. */
    private static final long STALE_FIRST_WORDS_NS = 2_500_000_000L;

    /** Enough for a link that holds packets until its next beacon. */
    private static final long KEPT_NS = 300_000_000;

    /** Frames that go on coming for this long after a rush are live. */
    private static final long LIVE_AFTER_NS = 100_000_000;

    // Frames are numbered from the first one heard. A slot keeps its frame after playing it, to know a duplicate.
    private final byte[][] frames = new byte[CAPACITY][AmrWb.MAX_FRAME_BYTES];
    private final long[] numbers = new long[CAPACITY];
    private final boolean[] missed = new boolean[CAPACITY];
    private final DelayEstimate delay = new DelayEstimate();
    private final RepeatWait repeats;
    private State state = State.NEW;
    private long next;
    private long earliest;
    private long newest;
    private int newestTimestamp;
    private long firstArrivalNs;
    private long lastArrivalNs;
    private long lastHeardNs; // Duplicates too.
    private boolean ended;
    private long endedNs;
    private boolean discontinuous;
    /** When the wait for the next frame began. */
    private long stretchingSinceNs;

    private long fillNs;
    private int concealed;
    private long first;
    private boolean followsOn;
    private long stragglersSinceNs;
    private long staleSinceNs;
    private long staleBefore;

    /** The least that this burst's sound has lagged behind its frame numbers. */
    private long promptestNs;

    JitterBuffer(RepeatWait repeats) {
        this.repeats = repeats;
    }

    /** Forgets the stream, for another. */
    void reset(long expectedJitterNs) {
        Arrays.fill(numbers, NONE);
        delay.reset(expectedJitterNs);
        state = State.NEW;
        ended = false;
        staleBefore = NONE;
    }

    /** Takes a copy of a well-formed frame. */
    Fit offer(int timestamp, byte[] frame, long arrivalNs) {
        long number = 0;
        if (state == State.NEW) {
            fillFrom(0, NONE, arrivalNs);
            promptestNs = arrivalNs;
        } else {
            number = numberOf(timestamp);
            boolean near = number - newest <= STRAGGLER_FRAMES;
            Fit fit = number < next ? placeBehind(number, frame, arrivalNs) : placeAhead(number, frame, arrivalNs);
            if (fit != Fit.ACCEPTED) return fit;
            followsOn = near;
            if (arrivalNs - lastArrivalNs > STALE_NS) delay.reset(delay.jitterNs()); // A stall is not jitter.
        }
        delay.add(arrivalNs - number * FRAME_NS, number < newest);
        if (number >= newest && ended && !isStraggler(arrivalNs)) ended = false;
        keep(number, timestamp, frame);
        lastArrivalNs = arrivalNs;
        lastHeardNs = arrivalNs;
        return Fit.ACCEPTED;
    }

    /** A repeat only fills a gap. When it comes says nothing of the link's delay, and it starts no stream. */
    Fit offerRepeat(int timestamp, byte[] frame) {
        long number = numberOf(timestamp);
        if (holds(number) && !missed[slot(number)] && !isPlaceKeeper(number)) return Fit.DUPLICATE;
        if (!isActive() || number - newest > REORDER_FRAMES || (number < next && !goesBackTo(number))) return Fit.LATE;
        keep(number, timestamp, frame);
        return Fit.ACCEPTED;
    }

    private long numberOf(int timestamp) {
        int sinceNewest = timestamp - newestTimestamp; // Right across the wrap too.
        return newest + Math.floorDiv(sinceNewest + FRAME_SAMPLES / 2L, FRAME_SAMPLES);
    }

    private void keep(long number, int timestamp, byte[] frame) {
        System.arraycopy(frame, 0, frames[slot(number)], 0, AmrWb.length(frame[0]));
        numbers[slot(number)] = number;
        missed[slot(number)] = false;
        if (number < newest) return;
        newest = number;
        newestTimestamp = timestamp;
    }

    /** A burst that has not begun to play may begin earlier. */
    private boolean goesBackTo(long number) {
        boolean may = state == State.FILLING && number >= earliest && next - number <= REORDER_FRAMES;
        if (may) next = number;
        return may;
    }

    /** The last few frames may come well after the news of the end. A new burst jumps ahead, or keeps coming. */
    private boolean isStraggler(long arrivalNs) {
        if (arrivalNs - endedNs <= STRAGGLER_NS) return true;
        if (stragglersSinceNs == NONE) stragglersSinceNs = arrivalNs;
        return followsOn && arrivalNs - endedNs <= MEMORY_NS && arrivalNs - stragglersSinceNs <= STRAGGLER_NS;
    }

    private Fit placeAhead(long number, byte[] frame, long arrivalNs) {
        if (state == State.IDLE) {
            delay.reset(delay.jitterNs());
            if (ended || number - next > REORDER_FRAMES) promptestNs = arrivalNs - number * FRAME_NS;
            fillFrom(number, next, arrivalNs);
            return Fit.ACCEPTED;
        }
        long plausible = newest + REORDER_FRAMES + (arrivalNs - lastArrivalNs + delay.jitterNs()) / FRAME_NS;
        if (number > plausible || number - next >= CAPACITY) return Fit.FAR_OFF;
        if (!holds(number)) return Fit.ACCEPTED;
        return isPlaceKeeper(number) && AmrWb.type(frame[0]) != AmrWb.NO_DATA ? Fit.ACCEPTED : Fit.DUPLICATE;
    }

    /** NO_DATA may stand in for a frame that another packet carries (RFC 4867 4.3.2). */
    private boolean isPlaceKeeper(long number) {
        return AmrWb.type(frames[slot(number)][0]) == AmrWb.NO_DATA;
    }

    private Fit placeBehind(long number, byte[] frame, long arrivalNs) {
        if (newest - number >= CAPACITY) return Fit.FAR_OFF;
        if (goesBackTo(number)) return Fit.ACCEPTED;
        if (!holds(number) || (state == State.IDLE && arrivalNs - lastHeardNs > MEMORY_NS)) return Fit.BEHIND;
        if (missed[slot(number)]) {
            if (next - number <= REORDER_FRAMES) delay.add(arrivalNs - number * FRAME_NS, true);
            return Fit.LATE;
        }
        int length = AmrWb.length(frame[0]);
        if (!Arrays.equals(frame, 0, length, frames[slot(number)], 0, length)) return Fit.BEHIND;
        lastHeardNs = arrivalNs;
        return Fit.DUPLICATE;
    }

    private void fillFrom(long number, long earliestAllowed, long arrivalNs) {
        firstArrivalNs = arrivalNs;
        state = State.FILLING;
        next = number;
        newest = number;
        earliest = earliestAllowed;
        first = number;
        staleSinceNs = NONE;
        discontinuous = false;
        stretchingSinceNs = NONE;
    }

    /** The talker has finished: running dry is now the end, and no reason to stretch. */
    void end(long nowNs) {
        ended = true;
        endedNs = nowNs;
        stragglersSinceNs = NONE;
    }

    /** Something newer wants the speaker: a burst that has ended gives up a long backlog. */
    void makeWay() {
        if (ended && waiting() * FRAME_NS > STALE_NS) staleBefore = newest + 1;
    }

    /** Decides on the sound from {@code nowNs}. {@code inPause} tells that the last thing played was not speech. */
    Step next(long nowNs, boolean inPause) {
        if (state == State.FILLING && untilStartNs(nowNs) <= 0) {
            state = State.PLAYING;
            if (next >= staleBefore) return take();
        }
        if (state != State.PLAYING) return Step.SILENCE;
        if (waiting() == 0) {
            if (!ended && stretchedNs(nowNs) < (discontinuous ? COMFORT_NOISE_FRAMES : STRETCH_FRAMES) * FRAME_NS)
                return stretch(nowNs, 0);
            state = State.IDLE;
            return Step.SILENCE;
        }
        if (next >= staleBefore) judgeBacklog(nowNs);
        if (next < staleBefore) return holds(next) ? passOver() : miss();
        long excessNs = excessNs(nowNs) + TOLERANCE_NS;
        if (holds(next)) return inPause && excessNs < 0 ? stretch(nowNs, -excessNs) : take();

        // A loss or a reordering? Waiting sounds like concealing, and delays nothing unless the frame does come.
        long patienceNs = delay.isSettled() ? Math.min(delay.jitterNs() / 5, FRAME_NS / 2) : UNSETTLED_PATIENCE_NS;
        if (excessNs < (discontinuous ? 0 : patienceNs)) return stretch(nowNs, 0);
        miss();
        boolean mayHurry = stretchingSinceNs != NONE || inPause || concealed >= CONCEAL_FRAMES;
        if (excessNs >= FRAME_NS && mayHurry) return Step.SKIP;
        fillNs = mayHurry ? Math.min(FRAME_NS, FRAME_NS + TOLERANCE_NS - excessNs) : FRAME_NS;
        concealed++;
        return Step.CONCEAL;
    }

    /** A burst that has ended has nothing live to catch up with, and is played whole. */
    private void judgeBacklog(long nowNs) {
        long lagNs = nowNs - next * FRAME_NS, excessNs = excessNs(nowNs);
        promptestNs = Math.min(promptestNs, lagNs);
        boolean stalled = lagNs - promptestNs > STALE_NS;
        if (ended || excessNs <= (stalled ? STALE_NS : STALE_FIRST_WORDS_NS)) staleSinceNs = NONE;
        else if (staleSinceNs == NONE) staleSinceNs = nowNs;
        else if (lastArrivalNs - staleSinceNs >= LIVE_AFTER_NS)
            staleBefore = Math.min(newest, next + (excessNs - KEPT_NS) / FRAME_NS);
    }

    private Step passOver() {
        take();
        return Step.STALE;
    }

    private Step miss() {
        numbers[slot(next)] = next;
        missed[slot(next++)] = true;
        return Step.SKIP;
    }

    private Step take() {
        int type = AmrWb.type(frames[slot(next++)][0]);
        discontinuous = type == AmrWb.SID || (discontinuous && type == AmrWb.NO_DATA);
        stretchingSinceNs = NONE;
        concealed = 0;
        return Step.FRAME;
    }

    /** {@code neededNs} is how long the wait is known to last. */
    private Step stretch(long nowNs, long neededNs) {
        if (stretchingSinceNs == NONE) stretchingSinceNs = nowNs;
        long stepNs = stretchedNs(nowNs) < 2 * LONG_STEP_NS ? SHORT_STEP_NS : LONG_STEP_NS;
        fillNs = Math.min(FRAME_NS, Math.max(stepNs, neededNs));
        return Step.STRETCH;
    }

    private long stretchedNs(long nowNs) {
        return stretchingSinceNs == NONE ? 0 : nowNs - stretchingSinceNs;
    }

    /** How much sound the last {@link Step#CONCEAL} or {@link Step#STRETCH} asks for: at most a frame. */
    long fillNs() {
        return fillNs;
    }

    /** The frame of the last {@link Step#FRAME} or {@link Step#STALE}. */
    byte[] frame() {
        return frames[slot(next - 1)];
    }

    /** How much later than it need be the next frame would be, if it were played at this time. */
    long excessNs(long playedAtNs) {
        return playedAtNs - (next * FRAME_NS + delay.targetNs(repeats.ns()));
    }

    /** How long a stream that has not begun to play has yet to wait. */
    long untilStartNs(long nowNs) {
        return Math.max(-excessNs(nowNs), firstArrivalNs + DelayEstimate.MARGIN_NS - nowNs);
    }

    /** The frames, and gaps between them, that are still to be played. */
    int waiting() {
        return state == State.NEW ? 0 : (int) (newest + 1 - next);
    }

    /** Until something arrives after it, a packet of several frames cannot be told from a backlog. */
    boolean knowsPace() {
        return lastArrivalNs - firstArrivalNs > FRAME_NS / 2 || (newest - first) * FRAME_NS > STALE_NS;
    }

    /** Whether the last frame's timestamp carries on from those before it, however long it took to come. */
    boolean followsOn() {
        return followsOn;
    }

    boolean isActive() {
        return state == State.FILLING || state == State.PLAYING;
    }

    boolean hasEnded() {
        return ended;
    }

    /** Whether the sender is in a silence that it has announced with a SID, when missing frames are not losses. */
    boolean isDiscontinuous() {
        return discontinuous;
    }

    long jitterNs() {
        return delay.jitterNs();
    }

    long lastArrivalNs() {
        return lastArrivalNs;
    }

    private boolean holds(long number) {
        return numbers[slot(number)] == number;
    }

    private static int slot(long number) {
        return (int) (number & (CAPACITY - 1));
    }
}
