package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.RtpStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech of one call, on either bearer: how it is packed, whose it is, and how far the user is from the floor. */
public abstract class Talkpath {
    /** How far the user is from being heard. */
    public enum Access {
        NONE,
        SETTING_UP,
        REQUESTED,
        QUEUED,
        /** The queue has reached the user: a press takes the floor. */
        OFFERED,
        GRANTED
    }

    protected final SpeechPath speech;
    protected final Transmitter transmitter;
    protected final RtpStream stream;

    private final Via via;
    private final CallKind kind;
    private final String with;
    private boolean taken;
    private @Nullable McpttId talker;
    private int queuePosition;
    private long lastNewsNs;
    private @Nullable Proxy proxy;

    protected Talkpath(SpeechPath speech, Via via, CallKind kind, String with, RtpStream stream) {
        this.speech = speech;
        this.via = via;
        this.kind = kind;
        this.with = with;
        this.stream = stream;
        transmitter = speech.transmitter(via);
    }

    // ---- What each bearer does in its own way

    public abstract CallType type();

    public abstract Access access();

    /** Whether its speech is encrypted. */
    public abstract boolean isProtected();

    /** False if no request is queued. */
    public abstract boolean askQueuePosition();

    public abstract void cancelRequest();

    protected abstract void requestFloor();

    protected abstract void releaseFloor();

    /** Null while there is nowhere to send. */
    protected abstract @Nullable AmrFormat sentFormat();

    protected abstract void sendSpeech(ByteBuffer packet);

    /** Of IP, UDP, RTP and SRTP, in each packet of speech. */
    protected abstract int headerOctets();

    /** Does nothing where the call has no way for RTCP. */
    protected abstract void sendReport(ByteBuffer datagram);

    /** A compound RTCP datagram that begins with a report. */
    public final void onReport(ByteBuffer datagram) {
        transmitter.feedback.onReport(this, datagram);
    }

    protected boolean isOfBroadcast(Event event) {
        return false;
    }

    /** Whether several talkers are heard together, and also while the own user talks. */
    protected boolean mixesTalkers() {
        return false;
    }

    /** Whether a short message may be over before the floor is had, so that its request must outlast PTT. */
    protected boolean isSlow() {
        return false;
    }

    protected void onPttUp() {}

    /** The call is started with nothing to say, so a floor that the user has not asked for goes back at once. */
    public void passFloor() {}

    /** The radio has stood still while its user talked or waited to. */
    protected void onStall() {}

    /** Gives back a floor that the others have long taken for free. */
    protected void abandonFloor() {
        releaseFloor();
    }

    /** Takes back a proxy's request. */
    protected void withdrawRequest() {
        releaseFloor();
    }

    // ---- The user

    public final void press() {
        transmitter.press(this);
    }

    /** As if PTT were down, for a call that gets the floor by other means than a press. */
    public final void hold() {
        transmitter.holdFor(this, false);
    }

    /** What is said while the other radio rings is not meant for its user. */
    public final void onRinging() {
        transmitter.onRinging(this);
    }

    /** Whether the user's PTT is down for this call, or its speech is still going out, or a proxy has it. */
    public final boolean wantsToTalk() {
        return proxy != null || transmitter.isFor(this);
    }

    // ---- A gateway

    /** From now on the floor is asked for, and kept, for the proxy. */
    public final void lendTo(Proxy borrower) {
        proxy = borrower;
    }

    public final @Nullable Proxy proxy() {
        return proxy;
    }

    /** For the proxy. A place in the queue is given up for a new request. */
    public final void ask() {
        if (access() == Access.QUEUED) cancelRequest();
        requestFloor();
    }

    /** Ends the loan, and frees whatever the proxy has of the floor. */
    public final void giveBack() {
        proxy = null;
        switch (access()) {
            case QUEUED, OFFERED -> cancelRequest();
            case SETTING_UP -> passFloor();
            case REQUESTED -> withdrawRequest();
            case GRANTED -> releaseFloor();
            case NONE -> {}
        }
    }

    final void reclaim() {
        if (proxy == null) return;
        proxy.onReclaimed();
        if (access() == Access.SETTING_UP) proxy = null;
        else giveBack();
    }

    /** The floor priority of the user who talks, where it is known. */
    public int talkerPriority() {
        return 0;
    }

    // ---- News

    /** All news of a call passes here, so what the user is told and what the table shows cannot differ. */
    public void tell(Event event, @Nullable McpttId user, int number, @Nullable String text) {
        switch (event) {
            case FLOOR_TAKEN -> setTalker(true, user);
            case FLOOR_IDLE, FLOOR_GRANTED, FLOOR_OFFERED, CALL_ENDED -> setTalker(false, null);
            case TALKER_RELEASED -> {
                if (user == null || talker == null || user.equals(talker)) setTalker(false, null);
            }
            case FLOOR_QUEUED -> queuePosition = number;
            default -> {}
        }
        if (event == Event.CALL_ENDED) transmitter.feedback.forget(this);
        lastNewsNs = speech.timers.nowNs();
        speech.monitor.onNews(this, event, user, number);
        if (proxy != null && isForTheTalker(event)) return;
        speech.notices.tell(speech.notices
                .begin(event, via, kind, type(), with)
                .details(user, number, text)
                .asProtected(isProtected())
                .asBroadcast(isOfBroadcast(event)));
    }

    private static boolean isForTheTalker(Event event) {
        return switch (event) {
            case FLOOR_GRANTED, FLOOR_OFFERED, FLOOR_DENIED, FLOOR_REVOKED, FLOOR_QUEUED -> true;
            case TALK_LIMIT_WARNING, TWO_TALKERS, NOBODY_IN_RANGE -> true;
            default -> false;
        };
    }

    private void setTalker(boolean somebody, @Nullable McpttId user) {
        taken = somebody;
        talker = user;
    }

    // ---- What there is to know

    public final Via via() {
        return via;
    }

    public final CallKind kind() {
        return kind;
    }

    /** The group's name or the peer's ID. */
    public final String with() {
        return with;
    }

    public final boolean isCallOf(CallKind sought, String name) {
        return kind == sought && with.equals(name);
    }

    /** Whether another user has the floor. */
    public final boolean isTaken() {
        return taken;
    }

    /** Who that is, where known. */
    public final @Nullable McpttId talker() {
        return talker;
    }

    /** Whose speech that is. The last Floor Taken may be another's, if this talker's was lost. */
    protected @Nullable McpttId talkerOf(long ssrc) {
        return talker;
    }

    public final int queuePosition() {
        return queuePosition;
    }

    public final long lastNewsNs() {
        return lastNewsNs;
    }

    /** Whether the two are one group's calls on the two bearers. */
    final boolean isTwinOf(Talkpath other) {
        return via != other.via && kind == CallKind.GROUP && other.isCallOf(kind, with);
    }

    /** The AMR-WB mode to talk in. */
    public final int modeNearest(int wanted) {
        AmrFormat format = sentFormat();
        return format == null ? wanted : format.modeNearest(Math.min(wanted, stream.requestedMode()));
    }

    /** Obeys the codec mode request of the packet in hand, which has come from this call's one peer. */
    protected final void followModeRequest() {
        AmrFormat format = sentFormat();
        int before = stream.requestedMode();
        if (format != null) stream.followRequestIn(speech.frames, format);
        if (stream.requestedMode() != before) transmitter.onModesChanged(this);
    }
}
