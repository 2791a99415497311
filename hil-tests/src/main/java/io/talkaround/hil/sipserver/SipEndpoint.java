package io.talkaround.hil.sipserver;

import gov.nist.core.CommonLogger;
import gov.nist.javax.sip.RequestEventExt;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.header.HeaderFactoryImpl;
import gov.nist.javax.sip.message.MessageFactoryImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.text.ParseException;
import java.time.Duration;
import java.util.Locale;
import java.util.Properties;
import java.util.TooManyListenersException;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.sip.ClientTransaction;
import javax.sip.Dialog;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.InvalidArgumentException;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import javax.sip.header.ContentTypeHeader;

/**
 * A SIP server on one port, over UDP and TCP. Every call-back runs on the endpoint's one thread, and so does whatever is
 * given to {@link #execute} and {@link #after}. The stack's threads keep the transactions and dialogs.
 */
public final class SipEndpoint implements Executor, AutoCloseable {
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, job -> new Thread(job, "sip-server"), new ThreadPoolExecutor.DiscardPolicy());
    private final AtomicInteger undelivered = new AtomicInteger();
    private final ClientKeys keys = new ClientKeys();
    private final InetSocketAddress address;
    private final Consumer<SipMessage> tap;
    private final SipStackImpl stack;
    private final SipProvider provider;
    private volatile Consumer<Exchange> handler = exchange -> exchange.answer(503);

    /**
     * @param at port 0 takes a free one
     * @param tap sees each message in and out, in order. Retransmissions, and what the stack answers by itself, stay in the stack
     */
    public SipEndpoint(InetSocketAddress at, Consumer<SipMessage> tap) throws IOException {
        this.tap = tap;
        // The stack binds its ports on threads of its own, and takes no port 0.
        try (ServerSocket tcp = new ServerSocket(at.getPort(), 1, at.getAddress());
                DatagramSocket udp = new DatagramSocket(tcp.getLocalSocketAddress())) {
            address = new InetSocketAddress(at.getAddress(), udp.getLocalPort());
        }
        try {
            stack = newStack();
            String host = address.getAddress().getHostAddress();
            provider = stack.createSipProvider(stack.createListeningPoint(host, address.getPort(), "udp"));
            provider.addListeningPoint(stack.createListeningPoint(host, address.getPort(), "tcp"));
            provider.addSipListener(new Listener());
        } catch (SipException | InvalidArgumentException | TooManyListenersException refused) {
            throw new IOException(refused.getMessage(), refused);
        }
    }

    private static SipStackImpl newStack() throws SipException {
        CommonLogger.legacyLogger = new Silence();
        Properties settings = new Properties();
        settings.setProperty("javax.sip.STACK_NAME", "server");
        settings.setProperty("javax.sip.ROUTER_PATH", FlowRouter.class.getName());
        settings.setProperty("gov.nist.javax.sip.STACK_LOGGER", Silence.class.getName());
        settings.setProperty("gov.nist.javax.sip.SERVER_LOGGER", Silence.class.getName());
        settings.setProperty("gov.nist.javax.sip.THREAD_POOL_SIZE", "1");
        settings.setProperty("gov.nist.javax.sip.REENTRANT_LISTENER", "true");
        settings.setProperty("gov.nist.javax.sip.MAX_MESSAGE_SIZE", "4000000");
        return new SipStackImpl(settings);
    }

    /** Until this is called, every request is answered 503. */
    public void serve(Consumer<Exchange> requests) {
        handler = requests;
    }

    public ClientKeys keys() {
        return keys;
    }

    public InetSocketAddress address() {
        return address;
    }

    /** As a codeplug's {@code server} has it. */
    public String hostPort() {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    /** How many messages could not be sent. */
    public int undeliveredCount() {
        return undelivered.get();
    }

    /** A request outside any dialog. An INVITE starts one, on the leg that is returned. */
    public Leg request(Registrar.Binding to, String method, String from, Content content, Leg.Reply reply) {
        Leg leg = new Leg(this, to.flow());
        String head = String.join(
                "\r\n",
                method + " " + to.contact() + " SIP/2.0",
                "Via: SIP/2.0/" + to.flow().transport().toUpperCase(Locale.ROOT) + " " + hostPort() + ";branch=z9hG4bK"
                        + leg.tag,
                "Max-Forwards: 70",
                "From: <" + from + ">;tag=" + leg.tag,
                "To: <" + to.identity() + ">",
                "Call-ID: " + UUID.randomUUID(),
                "CSeq: 1 " + method,
                "Content-Length: 0\r\n\r\n");
        try {
            leg.send((SIPRequest) new MessageFactoryImpl().createRequest(head), content, reply);
        } catch (ParseException unusableContact) {
            execute(() -> reply.replied(400, Content.NONE));
        }
        return leg;
    }

    @Override
    public void execute(Runnable job) {
        Future<?> unused = after(Duration.ZERO, job);
    }

    public Future<?> after(Duration delay, Runnable job) {
        return thread.schedule(
                () -> {
                    try {
                        job.run();
                    } catch (RuntimeException bug) { // the executor would hide it
                        Thread.currentThread()
                                .getUncaughtExceptionHandler()
                                .uncaughtException(Thread.currentThread(), bug);
                    }
                },
                delay.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    /** Closes the connections without a word, as a crash would. */
    @Override
    public void close() {
        if (thread.isShutdown()) return;
        thread.shutdownNow();
        stack.stop();
    }

    SipProvider provider() {
        return provider;
    }

    void undelivered() {
        undelivered.incrementAndGet();
    }

    void sent(SIPMessage message, Flow flow) {
        tap.accept(SipMessage.of(message, false, flow));
    }

    void fill(SIPMessage message, Content clear, Flow to) {
        Content content = keys.protect(to, clear);
        HeaderFactoryImpl headers = new HeaderFactoryImpl();
        try {
            for (Header header : content.headers()) message.removeHeader(header.name());
            for (Header header : content.headers())
                message.addHeader(headers.createHeader(header.name(), header.value()));
            if (content.parts().isEmpty()) return;
            Part body = Multipart.write(content.parts());
            message.setContent(
                    body.body().bytes(), (ContentTypeHeader) headers.createHeader("Content-Type", body.type()));
        } catch (ParseException malformed) {
            throw new IllegalArgumentException(malformed);
        }
    }

    private final class Listener implements SipListener {
        @Override
        public void processRequest(RequestEvent event) {
            SIPRequest request = (SIPRequest) event.getRequest();
            RequestEventExt source = (RequestEventExt) event;
            Flow flow = new Flow(
                    new InetSocketAddress(source.getRemoteIpAddress(), source.getRemotePort()),
                    request.getTopmostVia().getTransport().toLowerCase(Locale.ROOT));
            SipMessage message = SipMessage.of(request, true, flow);
            ServerTransaction transaction;
            try {
                transaction = message.method().equals("ACK")
                        ? null
                        : event.getServerTransaction() != null
                                ? event.getServerTransaction()
                                : provider.getNewServerTransaction(request);
            } catch (SipException repeated) {
                return;
            }
            Dialog dialog =
                    transaction == null || event.getDialog() != null ? event.getDialog() : transaction.getDialog();
            execute(() -> {
                Leg leg = dialog != null && dialog.getApplicationData() instanceof Leg known
                        ? known
                        : new Leg(SipEndpoint.this, flow);
                leg.flow = flow;
                leg.join(dialog);
                SipMessage opened = keys.open(message);
                tap.accept(opened);
                Exchange exchange = new Exchange(SipEndpoint.this, opened, transaction, leg);
                if (opened.distrust().isEmpty()) handler.accept(exchange);
                else exchange.refuse(403, opened.distrust());
            });
        }

        @Override
        public void processResponse(ResponseEvent event) {
            ClientTransaction transaction = event.getClientTransaction();
            if (transaction == null || !(transaction.getApplicationData() instanceof Leg.Pending pending)) return;
            SIPResponse response = (SIPResponse) event.getResponse();
            if (response.isFinalResponse()) transaction.setApplicationData(null);
            execute(() -> {
                SipMessage message = keys.open(SipMessage.of(response, true, pending.leg().flow));
                tap.accept(message);
                if (message.isSuccess() && message.method().equals("INVITE"))
                    pending.leg().acknowledge(response);
                if (message.status() >= 200) pending.reply().replied(message.status(), message.content());
                else if (message.status() > 100) pending.reply().ringing();
            });
        }

        @Override
        public void processTimeout(TimeoutEvent event) {
            if (!event.isServerTransaction()
                    && event.getClientTransaction().getApplicationData() instanceof Leg.Pending pending) {
                execute(() -> pending.reply().replied(408, Content.NONE));
            }
        }

        @Override
        public void processIOException(IOExceptionEvent event) {
            undelivered();
        }

        @Override
        public void processTransactionTerminated(TransactionTerminatedEvent event) {}

        @Override
        public void processDialogTerminated(DialogTerminatedEvent event) {}
    }
}
