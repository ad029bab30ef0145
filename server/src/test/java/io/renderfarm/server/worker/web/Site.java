package io.renderfarm.server.worker.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.renderfarm.api.internal.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A web server on loopback that answers with exactly the bytes that a test gives it. */
public final class Site implements AutoCloseable {
    public interface Answer {
        void to(Socket client) throws Exception;
    }

    /** The head of each request, as it came. */
    public final List<String> requests = new CopyOnWriteArrayList<>();

    public final String base;
    final List<Socket> connections = new CopyOnWriteArrayList<>();
    final ServerSocket listener;
    private final Map<String, Answer> answers = new ConcurrentHashMap<>();

    public Site() throws IOException {
        this(new ServerSocket(0, 200, InetAddress.getLoopbackAddress()), "http");
    }

    Site(ServerSocket listener, String scheme) {
        this.listener = listener;
        base = scheme + "://127.0.0.1:" + listener.getLocalPort();
        Threads.start("site", () -> {
            try {
                while (true) {
                    Socket client = listener.accept();
                    connections.add(client);
                    Threads.start("site", () -> talk(client));
                }
            } catch (IOException closed) {
                // The test is over.
            }
        });
    }

    private void talk(Socket client) {
        try (client) {
            client.setTcpNoDelay(true);
            InputStream in = client.getInputStream();
            StringBuilder head = new StringBuilder();
            for (int c; (c = in.read()) >= 0; ) {
                if (head.append((char) c).indexOf("\r\n\r\n", head.length() - 4) >= 0) {
                    requests.add(head.toString());
                    answers.getOrDefault(head.toString().split(" ", -1)[1], status(404))
                            .to(client);
                    head.setLength(0);
                }
            }
        } catch (Exception hungUp) {
            // Clients hang up on purpose.
        }
    }

    /** Answers a request target with each answer in turn, and from then on with the last. Returns its URL. */
    public String serve(String target, Answer... inTurn) {
        AtomicInteger turn = new AtomicInteger();
        answers.put(target, client -> inTurn[Math.min(turn.getAndIncrement(), inTurn.length - 1)].to(client));
        return base + target;
    }

    /** Sends text, with one byte for each character. */
    public static Answer raw(String text) {
        return client -> client.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    public static Answer reply(int status, byte[] body, String... headers) {
        StringBuilder head = new StringBuilder("HTTP/1.1 " + status + " X\r\nContent-Length: " + body.length + "\r\n");
        List.of(headers).forEach(header -> head.append(header).append("\r\n"));
        return raw(head + "\r\n" + new String(body, ISO_8859_1));
    }

    public static Answer status(int status, String... headers) {
        return reply(status, new byte[0], headers);
    }

    /** Sends the start, and then the piece every 20 ms until the client hangs up. */
    static Answer endless(String start, String piece) {
        return client -> {
            for (raw(start).to(client); ; Thread.sleep(20)) {
                raw(piece).to(client);
            }
        };
    }

    List<String> targets() {
        return requests.stream().map(head -> head.split(" ", -1)[1]).toList();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket client : connections) {
            client.close();
        }
    }
}
