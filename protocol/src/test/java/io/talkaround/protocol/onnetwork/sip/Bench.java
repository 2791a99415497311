package io.talkaround.protocol.onnetwork.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.time.Timers;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The agent in virtual time, with the test as its server. What the agent sends is read as plain text. */
final class Bench implements FirstHop, Signalling.Listener, Session.Listener {
    static final String PSI = "sip:mcptt@example.org";
    static final String CONTACT = "Contact: <sip:session@192.0.2.1>";
    static final Content OFFER = Content.NONE.with(new Part(Part.SDP, Octets.of("v=0\r\n")));

    record Sent(long ms, String text) {
        String line() {
            return text.substring(0, text.indexOf('\r'));
        }

        List<String> all(String name) {
            return text.lines()
                    .takeWhile(line -> !line.isEmpty())
                    .filter(line -> line.startsWith(name + ": "))
                    .map(line -> line.substring(name.length() + 2))
                    .toList();
        }

        String get(String name) {
            return String.join(", ", all(name));
        }
    }

    final Timers timers = new Timers(Timing.DEFAULTS);
    final List<Sent> sent = new ArrayList<>();
    final List<String> news = new ArrayList<>();
    final List<Long> dialledMs = new ArrayList<>();
    final UserAgent agent;
    FirstHop.Listener link;
    Reply lastReply;
    Session session;
    boolean answersOptions = true;
    String optionsStatus = "404 Not Found";
    boolean answersRegister;
    private int read;

    Bench(Transport transport) {
        SipAccount account = new SipAccount(
                "proxy.example.org",
                5060,
                transport,
                "sip:ann@example.org",
                "example.org",
                "ann",
                "secret",
                null,
                0,
                null,
                Duration.ofSeconds(15),
                Duration.ofSeconds(5));
        agent = new UserAgent(
                account,
                "urn:uuid:1",
                this::dial,
                timers,
                new SplittableRandom(1),
                fault -> news.add("fault " + fault));
        agent.listen(this);
        agent.start();
        pass(0);
    }

    static Bench registered(String... fields) {
        Bench bench = new Bench(Transport.UDP);
        bench.answer(
                bench.next("REGISTER"),
                "200 OK",
                Stream.concat(Stream.of(fields), Stream.of("Expires: 600000")).toArray(String[]::new));
        bench.news.clear();
        return bench;
    }

    private FirstHop dial(FirstHop.Listener listener) {
        link = listener;
        dialledMs.add(nowMs());
        soon(() -> listener.onOpen(
                new InetSocketAddress(IpLiteral.parse("192.0.2.7").orElseThrow(), 5060)));
        return this;
    }

    private void soon(Runnable job) {
        timers.timer("test", Duration.ZERO, job).start();
    }

    long nowMs() {
        return timers.nowNs() / 1_000_000;
    }

    void pass(long ms) {
        long untilNs = timers.nowNs() + ms * 1_000_000;
        while (timers.nextDeadlineNs() <= untilNs) {
            timers.setTime(timers.nextDeadlineNs());
            timers.runExpired();
        }
        timers.setTime(untilNs);
    }

    /** The next message that begins so. */
    Sent next(String start) {
        while (read < sent.size()) if (sent.get(read++).line().startsWith(start)) return sent.get(read - 1);
        throw new AssertionError(
                "no " + start + " in " + sent.stream().map(Sent::line).toList());
    }

    List<Long> timesOf(String start) {
        return sent.stream()
                .filter(each -> each.line().startsWith(start))
                .map(Sent::ms)
                .toList();
    }

    void receive(String text) {
        link.onMessage(text.getBytes(ISO_8859_1), this::send);
    }

    void answer(Sent request, String status, String... fields) {
        String to = request.get("To") + (request.get("To").contains("tag=") ? "" : ";tag=server");
        receive("SIP/2.0 " + status + "\r\nVia: " + request.get("Via") + "\r\nFrom: " + request.get("From") + "\r\nTo: "
                + to + "\r\nCall-ID: " + request.get("Call-ID") + "\r\nCSeq: " + request.get("CSeq") + "\r\n"
                + lines(fields));
    }

    /** A request of the server's, in the dialog of one of the agent's messages, or outside any. */
    static String request(String method, int sequence, Sent in, String... fields) {
        String to = in == null ? "<sip:ann@example.org>" : in.get(in.line().startsWith("SIP/") ? "To" : "From");
        return method + " sip:ann@192.0.2.7 SIP/2.0\r\nv: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK" + sequence + "\r\nf: <"
                + PSI
                + ">;tag=server\r\nt: " + to + "\r\ni: " + (in == null ? "theirs" : in.get("Call-ID")) + "\r\nCSeq: "
                + sequence
                + " " + method + "\r\n" + CONTACT + "\r\n" + lines(fields);
    }

    private static String lines(String... fields) {
        return Stream.of(fields).map(field -> field + "\r\n").collect(Collectors.joining()) + "\r\n";
    }

    Sent invite() {
        session = agent.invite(PSI, OFFER, this);
        return next("INVITE");
    }

    Sent call(String field) {
        Sent invite = invite();
        answer(invite, "200 OK", CONTACT, field);
        news.clear();
        return invite;
    }

    @Override
    public void send(byte[] message) {
        Sent one = new Sent(nowMs(), new String(message, ISO_8859_1));
        sent.add(one);
        if (answersOptions && one.line().startsWith("OPTIONS")) soon(() -> answer(one, optionsStatus));
        if (answersRegister && one.line().startsWith("REGISTER")) soon(() -> answer(one, "200 OK"));
    }

    @Override
    public boolean hasMoved() {
        return false;
    }

    @Override
    public void close() {}

    @Override
    public void onRegistered() {
        news.add("registered");
    }

    @Override
    public void onLost(String why) {
        news.add("lost at " + nowMs());
    }

    @Override
    public Session.Listener onInvite(Content invite, Session incoming) {
        session = incoming;
        news.add("invited");
        return this;
    }

    @Override
    public Reply onMessage(Content message) {
        news.add("message");
        return Reply.OK;
    }

    @Override
    public void onRinging() {
        news.add("ringing");
    }

    @Override
    public void onReply(Reply reply) {
        news.add("reply " + reply.status());
        lastReply = reply;
    }

    @Override
    public Reply onModified(Content request) {
        news.add("modified");
        return new Reply(200, "OK", OFFER);
    }

    @Override
    public void onLateAnswer(Content ack) {
        news.add("late answer");
    }

    @Override
    public void onInfo(Content info) {
        news.add("info");
    }

    @Override
    public void onRefreshDue() {
        news.add("refresh at " + nowMs());
    }

    @Override
    public void onEnded(String why) {
        news.add(why + " at " + nowMs());
    }
}
