package io.renderfarm.server.worker.web.httpcore;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.server.worker.web.Transport;
import io.renderfarm.server.worker.web.Watch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.channels.SocketChannel;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.MessageSupport;

/** One connection to a server, direct or through a proxy, and with TLS if the URL asks for it. */
final class CoreConnection {
    private static final Http1Config LIMITS = Http1Config.custom()
            .setMaxLineLength(1 << 16)
            .setMaxHeaderCount(256)
            .build();

    /** The socket under any TLS layer. It is the one to close, as closing the TLS layer may block. */
    private final Socket socket;

    private final DefaultBHttpClientConnection http = new DefaultBHttpClientConnection(LIMITS);
    private boolean sound = true;

    private CoreConnection(Socket socket, Socket top) throws IOException {
        this.socket = socket;
        http.bind(top);
    }

    static CoreConnection open(WebAddress url, Transport.Route route, Watch watch) throws IOException {
        Socket socket = connect(url, route.proxy(), watch);
        try {
            socket.setTcpNoDelay(true);
            if (!url.secure()) {
                return new CoreConnection(socket, socket);
            }
            if (route.proxy().type() == Proxy.Type.HTTP) {
                new CoreConnection(socket, socket).tunnel(url, route, watch);
            }
            SSLSocket tls = (SSLSocket) HttpsURLConnection.getDefaultSSLSocketFactory()
                    .createSocket(socket, url.host().replaceAll("[\\[\\]]", ""), url.port(), true);
            SSLParameters parameters = tls.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            tls.setSSLParameters(parameters);
            tls.startHandshake();
            return new CoreConnection(socket, tls);
        } catch (IOException | RuntimeException e) {
            socket.close();
            throw e;
        }
    }

    private static Socket connect(WebAddress url, Proxy proxy, Watch watch) throws IOException {
        if (proxy.type() == Proxy.Type.SOCKS) {
            return connect(new Socket(proxy), InetSocketAddress.createUnresolved(url.host(), url.port()), watch);
        } else if (!(proxy.address() instanceof InetSocketAddress via)) {
            return connect(url.host(), url.port(), watch);
        } else {
            try {
                return connect(via.getHostString(), via.getPort(), watch);
            } catch (IOException e) {
                throw new IOException(
                        "the proxy " + via.getHostString() + ":" + via.getPort() + ": " + Reasons.of(e), e);
            }
        }
    }

    /** Tries each of a name's addresses. The sockets are channels', as only those heed an interrupt. */
    private static Socket connect(String host, int port, Watch watch) throws IOException {
        InetAddress[] addresses = InetAddress.getAllByName(host);
        for (int i = 0; ; i++) {
            try {
                return connect(SocketChannel.open().socket(), new InetSocketAddress(addresses[i], port), watch);
            } catch (IOException e) {
                if (i == addresses.length - 1) {
                    throw e;
                }
            }
        }
    }

    private static Socket connect(Socket socket, InetSocketAddress address, Watch watch) throws IOException {
        try {
            watch.on(socket);
            socket.connect(address);
            return socket;
        } catch (IOException | RuntimeException e) {
            socket.close();
            throw e instanceof IOException failure ? failure : new IOException(Reasons.of(e), e);
        }
    }

    private void tunnel(WebAddress url, Transport.Route route, Watch watch) throws IOException {
        String target = url.host() + ":" + url.port();
        ClassicHttpRequest request = new BasicClassicHttpRequest("CONNECT", null, null, target);
        request.addHeader("Host", target);
        if (route.authorization() != null) {
            request.addHeader("Proxy-Authorization", route.authorization());
        }
        int status = exchange(request, watch).getCode();
        if (status / 100 != 2) {
            throw new IOException("the proxy answered " + status);
        }
    }

    /** Sends a request and reads the reply's head. On failure the connection is closed. */
    ClassicHttpResponse exchange(ClassicHttpRequest request, Watch watch) throws IOException {
        try {
            watch.on(socket);
            watch.connected();
            try {
                http.sendRequestHeader(request);
                if (request.getEntity() != null) {
                    http.sendRequestEntity(request);
                }
                http.flush();
            } catch (IOException e) {
                // A server may refuse an upload and hang up before it has all come. Its answer then says why.
                sound = false;
            }
            ClassicHttpResponse response = http.receiveResponseHeader();
            while (response != null && response.getCode() < 200) {
                response = http.receiveResponseHeader();
            }
            if (response == null) {
                throw new IOException("the server hung up with no answer");
            }
            if (MessageSupport.canResponseHaveBody(request.getMethod(), response)) {
                http.receiveResponseEntity(response);
            }
            return response;
        } catch (IOException | HttpException | RuntimeException e) {
            close();
            // HttpCore's message quotes what the server sent, which may be the request with its secrets.
            throw e instanceof IOException failure ? failure : new IOException("the answer is not valid HTTP");
        }
    }

    boolean isSound() {
        return sound && !socket.isClosed();
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            // The connection is being dropped anyway.
        }
    }
}
