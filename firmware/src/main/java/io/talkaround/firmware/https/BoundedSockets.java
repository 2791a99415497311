package io.talkaround.firmware.https;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocketFactory;

/**
 * Puts one deadline and one quota under TLS. HttpURLConnection limits only each single read, so a server that sends an
 * octet now and then could hold it for ever.
 */
final class BoundedSockets extends SSLSocketFactory implements Closeable {
    private final SSLSocketFactory tls;
    private final long deadlineNs;
    private final List<Socket> made = new ArrayList<>();
    private long quota;

    BoundedSockets(SSLSocketFactory tls, Duration limit, long octets) {
        this.tls = tls;
        deadlineNs = System.nanoTime() + limit.toNanos();
        quota = octets;
    }

    /** HttpsURLConnection connects this plain socket, and then asks for TLS on top of it. */
    @Override
    public Socket createSocket() {
        Socket socket = new Bounded();
        made.add(socket);
        return socket;
    }

    @Override
    public Socket createSocket(Socket plain, String host, int port, boolean autoClose) throws IOException {
        return tls.createSocket(plain, host, port, autoClose);
    }

    @Override
    public void close() throws IOException {
        for (Socket socket : made) socket.close();
    }

    private final class Bounded extends Socket {
        Bounded() {
            super(java.net.Proxy.NO_PROXY);
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return new FilterInputStream(super.getInputStream()) {
                @Override
                public int read() throws IOException {
                    byte[] one = new byte[1];
                    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
                }

                @Override
                public int read(byte[] into, int at, int length) throws IOException {
                    long leftMs = TimeUnit.NANOSECONDS.toMillis(deadlineNs - System.nanoTime());
                    if (leftMs <= 0) throw new SocketTimeoutException();
                    if (quota <= 0) throw new SocketException("its answer has no end");
                    setSoTimeout((int) leftMs);
                    int count = in.read(into, at, length);
                    quota -= count;
                    return count;
                }
            };
        }
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        throw unbounded();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        throw unbounded();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        throw unbounded();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        throw unbounded();
    }

    private static SocketException unbounded() {
        return new SocketException("TLS cannot be started on the connection");
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return tls.getDefaultCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return tls.getSupportedCipherSuites();
    }
}
