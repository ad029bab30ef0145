package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stands between clients and an HTTP server on loopback, passes each request on unchanged, and misbehaves as it is told:
 * it delays, holds back, cuts, or answers in the server's place. It keeps a record of every exchange.
 */
public final class HttpRelay implements AutoCloseable {
    private static final Pattern LENGTH = Pattern.compile("(?im)^content-length: *(\\d+)");

    /** A request: its line and headers, and its body. */
    public record Request(String head, byte[] body) {
        public String method() {
            return head.substring(0, head.indexOf(' '));
        }

        /** The path and the query, as they were sent. */
        public String target() {
            return head.split(" ", 3)[1];
        }

        /** Whether the signature is in the URL, as a worker's is. */
        public boolean isPresigned() {
            return target().contains("X-Amz-Signature=");
        }

        public Optional<String> header(String name) {
            Matcher header =
                    Pattern.compile("(?im)^" + Pattern.quote(name) + ": *(.*)").matcher(head);
            return header.find() ? Optional.of(header.group(1)) : Optional.empty();
        }
    }

    /** A request, and how many bytes it and its reply took. */
    public record Exchange(Request request, long bytes) {}

    /** Gives the bytes of a request's reply, after which the connection is closed. It may take its time. */
    public interface Rule {
        byte[] reply(Request request) throws IOException, InterruptedException;
    }

    private final int serverPort;
    private final ServerSocket listener = new ServerSocket(0, 512, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Queue<Exchange> exchanges = new ConcurrentLinkedQueue<>();
    private volatile Rule rule = this::forward;

    public HttpRelay(int serverPort) throws IOException {
        this.serverPort = serverPort;
        threads.execute(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** From now on, this rule answers. */
    public void follow(Rule next) {
        rule = next;
    }

    /** The exchanges since the last call. */
    public List<Exchange> takeExchanges() {
        List<Exchange> taken = new ArrayList<>();
        for (Exchange next = exchanges.poll(); next != null; next = exchanges.poll()) {
            taken.add(next);
        }
        return taken;
    }

    /** The server's own reply. */
    public byte[] forward(Request request) throws IOException {
        try (Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
            String head = request.head().replaceAll("(?im)^(connection|expect):.*\r\n", "");
            OutputStream out = new BufferedOutputStream(server.getOutputStream());
            out.write((head.stripTrailing() + "\r\nConnection: close\r\n\r\n").getBytes(ISO_8859_1));
            out.write(request.body());
            out.flush();
            return server.getInputStream().readAllBytes();
        }
    }

    /** A reply whose connection is cut halfway through its body. */
    public static byte[] cut(byte[] reply) {
        int body = new String(reply, ISO_8859_1).indexOf("\r\n\r\n") + 4;
        return Arrays.copyOf(reply, body == reply.length ? 0 : (body + reply.length) / 2);
    }

    /** An error as S3 words it. */
    public static byte[] refusal(int status, String code, String message) {
        String body = "<?xml version=\"1.0\" encoding=\"UTF-8\"?><Error><Code>" + code + "</Code><Message>" + message
                + "</Message></Error>";
        return ("HTTP/1.1 " + status + " Refused\r\nContent-Type: application/xml\r\nConnection: close\r\n"
                        + "Content-Length: " + body.length() + "\r\n\r\n" + body)
                .getBytes(ISO_8859_1);
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                threads.execute(() -> serve(client));
            }
        } catch (IOException | RejectedExecutionException closed) {
            // The relay has been closed.
        }
    }

    private void serve(Socket client) {
        try (client) {
            InputStream in = new BufferedInputStream(client.getInputStream());
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n", Math.max(0, head.length() - 4)) < 0) {
                int next = in.read();
                if (next < 0) {
                    return;
                }
                head.append((char) next);
            }
            if (head.toString().toLowerCase(Locale.ROOT).contains("\nexpect: 100-continue")) {
                client.getOutputStream().write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(ISO_8859_1));
            }
            Matcher length = LENGTH.matcher(head);
            Request request =
                    new Request(head.toString(), in.readNBytes(length.find() ? Integer.parseInt(length.group(1)) : 0));
            byte[] reply = rule.reply(request);
            exchanges.add(new Exchange(request, (long) head.length() + request.body().length + reply.length));
            client.getOutputStream().write(reply);
        } catch (IOException | InterruptedException gone) {
            // Either end may hang up, and the other then sees its connection close.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
