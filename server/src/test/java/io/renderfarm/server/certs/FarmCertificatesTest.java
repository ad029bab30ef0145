package io.renderfarm.server.certs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.ListenSettings;
import io.renderfarm.api.internal.net.Listener;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.net.UnreachableException;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RemoteTracker;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.rmi.registry.LocateRegistry;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The credentials, and what they let through a real listener. */
class FarmCertificatesTest {
    private static final Duration PATIENT = Duration.ofSeconds(60);

    @TempDir
    private Path folder;

    private final AtomicInteger calls = new AtomicInteger();
    private Listener listener;

    @AfterEach
    void stop() {
        if (listener != null) {
            listener.close();
        }
    }

    private Path farm(String name) throws IOException {
        new FarmCertificates().create(folder.resolve(name), Instant.now().plus(Duration.ofDays(1)));
        return folder.resolve(name);
    }

    private Address serve(Tls tls) throws IOException {
        listener = Listener.open(new ListenSettings("127.0.0.1", 0, null, tls, false), null);
        listener.export(RemoteTracker.NAME, (Peer) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {RemoteTracker.class}, (self, method, arguments) -> {
                    calls.incrementAndGet();
                    return method.getName().equals("apply") ? arguments[0] : Protocol.VERSION;
                }));
        calls.set(0);
        return listener.address();
    }

    private void assertRefusedForGood(Address address, Tls tls, String reason) {
        UnreachableException failure =
                catchThrowableOfType(UnreachableException.class, () -> Connection.toWorker(address, tls, PATIENT));

        assertThat(failure).hasMessageStartingWith("the worker at " + address + " " + reason);
        assertThat(failure.permanent()).isTrue();
        assertThat(calls).hasValue(0);
    }

    @Test
    void membersOfOneFarmCallEachOther() throws Exception {
        Path farm = farm("farm");
        byte[] picture = new byte[3 << 20];
        new Random(1).nextBytes(picture);

        try (Connection<RemoteTracker> worker = Connection.toWorker(serve(Tls.load(farm)), Tls.load(farm), PATIENT)) {
            assertThat(Arrays.equals(worker.remote().apply(picture, Recipe.of(null)), picture))
                    .isTrue();
        }
    }

    @Test
    void aPeerWithoutTlsIsToldThatItNeedsIt() throws Exception {
        assertRefusedForGood(serve(Tls.load(farm("farm"))), null, "needs TLS");
    }

    @Test
    void aPeerWithTlsIsToldThatTheOtherHasNone() throws Exception {
        assertRefusedForGood(serve(null), Tls.load(farm("farm")), "does not use TLS");
    }

    @Test
    void aMemberOfAnotherFarmIsToldSo() throws Exception {
        assertRefusedForGood(serve(Tls.load(farm("ours"))), Tls.load(farm("theirs")), "belongs to another farm");
    }

    @Test
    void aForeignCertificateIsRefusedEvenIfItsOwnerTrustsUs() throws Exception {
        Path ours = farm("ours");
        Path theirs = farm("theirs");
        Files.writeString(
                theirs.resolve("ca.pem"), Files.readString(ours.resolve("ca.pem")), StandardOpenOption.APPEND);

        assertRefusedForGood(serve(Tls.load(ours)), Tls.load(theirs), "refused our certificate");
    }

    @Test
    void aTlsClientWithNoCertificateCannotEvenListTheRegistry() throws Exception {
        Path farm = farm("farm");
        Address address = serve(Tls.load(farm));
        KeyStore trusted = KeyStore.getInstance("JKS");
        trusted.load(null, null);
        try (InputStream in = Files.newInputStream(farm.resolve("ca.pem"))) {
            trusted.setCertificateEntry(
                    "ca", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(trusted);
        SSLContext anonymous = SSLContext.getInstance("TLS");
        anonymous.init(null, trust.getTrustManagers(), null);

        assertThatThrownBy(() -> LocateRegistry.getRegistry(
                                address.host(), address.port(), anonymous.getSocketFactory()::createSocket)
                        .list())
                .rootCause()
                .isInstanceOf(SSLException.class)
                .hasMessageMatching(".*fatal alert: (bad_certificate|certificate_required)");
    }

    @Test
    void onlyTheOwnerCanReadTheFilesAndTheAuthoritysKeyIsNotAmongThem() throws Exception {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"), "needs POSIX file modes");
        Path farm = farm("new/farm");

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(farm)))
                .isEqualTo("rwx------");
        assertThat(farm.toFile().list()).containsExactlyInAnyOrder("ca.pem", "farm.pem", "farm.key");
        for (String name : farm.toFile().list()) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(farm.resolve(name))))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void credentialsAreNeverReplaced() throws Exception {
        String key = Files.readString(farm("farm").resolve("farm.key"));

        assertThatThrownBy(() -> farm("farm")).hasMessageContaining("name a new folder");
        assertThat(folder.resolve("farm/farm.key")).hasContent(key);
    }

    @ParameterizedTest
    @CsvSource({"ca.pem, farm.pem: not a member's certificate", "farm.key, farm.key: not the key of farm.pem"})
    void aFileFromAnotherFarmIsFoundOnLoading(String file, String message) throws Exception {
        Path ours = farm("ours");
        Files.copy(farm("theirs").resolve(file), ours.resolve(file), StandardCopyOption.REPLACE_EXISTING);

        assertThatThrownBy(() -> Tls.load(ours)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ca.pem", "farm.pem", "farm.key"})
    void aDamagedEmptyOrMissingFileIsNamed(String name) throws Exception {
        Path farm = farm("farm");
        Path file = farm.resolve(name);
        List<String> lines = Files.readAllLines(file);

        for (List<String> damaged : List.of(
                lines.subList(0, 2),
                List.of(lines.get(0), lines.get(1), lines.get(lines.size() - 1)),
                List.<String>of())) {
            Files.write(file, damaged);
            assertThatThrownBy(() -> Tls.load(farm))
                    .isInstanceOf(IOException.class)
                    .hasMessageStartingWith(file + ": ");
        }
        Files.delete(file);
        assertThatThrownBy(() -> Tls.load(farm)).hasMessageStartingWith(file + ": no such file");
    }

    @Test
    void filesThatPassedThroughWindowsStillLoad() throws Exception {
        Path farm = farm("farm");
        String authority = Tls.load(farm).authority();
        for (File file : farm.toFile().listFiles()) {
            Files.writeString(
                    file.toPath(), Files.readString(file.toPath()).replace("\n", "\r\n"), StandardCharsets.UTF_16);
        }

        assertThat(Tls.load(farm).authority()).isEqualTo(authority);
    }

    @Test
    void expiredCredentialsAreRefusedWithTheirDates() throws Exception {
        new FarmCertificates().create(folder, Instant.now().minus(Duration.ofHours(1)));

        assertThatThrownBy(() -> Tls.load(folder)).hasMessageContainingAll("valid only from", "renderfarm certs");
    }
}
