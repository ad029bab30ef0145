package io.renderfarm.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;

/**
 * S3Proxy on loopback, as a process of its own, with made-up keys. It checks signatures, and keeps each bucket as a
 * folder, so a test can put objects there and look at them with no S3 client.
 */
public final class S3Server implements AutoCloseable {
    public static final String KEY = "made-up-key";
    public static final String SECRET = "made-up-secret";

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path buckets;
    private final Process process;
    private final int port;

    /** Starts it, with its buckets and its log in this folder, and waits until it answers. */
    public S3Server(Path folder) throws IOException, InterruptedException {
        buckets = Files.createDirectories(folder.resolve("buckets"));
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "s3proxy.endpoint",
                "http://127.0.0.1:" + port,
                "s3proxy.authorization",
                "aws-v2-or-v4",
                "s3proxy.identity",
                KEY,
                "s3proxy.credential",
                SECRET,
                "jclouds.provider",
                "filesystem",
                "jclouds.identity",
                KEY,
                "jclouds.credential",
                SECRET,
                "jclouds.filesystem.basedir",
                buckets.toString()));
        Path file = folder.resolve("s3proxy.properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, null);
        }
        Path log = folder.resolve("s3proxy.log");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Xmx256m",
                        "-cp",
                        jar().toString(),
                        "org.gaul.s3proxy.Main",
                        "--properties",
                        file.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment(port));
        builder.environment().put("LC_ALL", "C.UTF-8");
        process = builder.start();
        for (long start = System.nanoTime(); !answers(); ) {
            if (process.waitFor(50, TimeUnit.MILLISECONDS) || System.nanoTime() - start > PATIENCE.toNanos()) {
                close();
                throw new IOException("S3Proxy did not start:\n" + Files.readString(log));
            }
        }
    }

    /** The build puts it beside this module's classes and jar. */
    private static Path jar() throws IOException {
        try {
            return Path.of(S3Server.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .resolveSibling("s3proxy.jar");
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }

    private boolean answers() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(UTF_8));
            return socket.getInputStream().read() >= 0;
        } catch (IOException notYet) {
            return false;
        }
    }

    public int port() {
        return port;
    }

    /** Makes a bucket, and returns its folder. S3Proxy lets anyone read a bucket whose folder others may read. */
    public Path bucket(String name) throws IOException {
        Path folder = Files.createDirectories(buckets.resolve(name));
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        return folder;
    }

    /** The variables for a process that is to use the server, or a relay, at this loopback port, and nothing else. */
    public static Map<String, String> environment(int port) {
        return Map.of(
                "AWS_ENDPOINT_URL",
                "http://127.0.0.1:" + port,
                "AWS_ENDPOINT_URL_S3",
                "http://127.0.0.1:" + port,
                "AWS_REGION",
                "us-east-1",
                "AWS_ACCESS_KEY_ID",
                KEY,
                "AWS_SECRET_ACCESS_KEY",
                SECRET,
                "AWS_EC2_METADATA_DISABLED",
                "true");
    }

    /** Points the SDK in this JVM at a loopback port, until the result is closed. The build sets the keys. */
    public static Closeable inThisJvm(int port) {
        System.setProperty("aws.endpointUrlS3", "http://127.0.0.1:" + port);
        return () -> System.clearProperty("aws.endpointUrlS3");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
