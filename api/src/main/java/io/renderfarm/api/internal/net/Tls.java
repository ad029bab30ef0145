package io.renderfarm.api.internal.net;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** A farm's credentials. Any peer whose certificate the farm's authority signed is a member, whatever its address. */
public final class Tls {
    public static final String AUTHORITY_FILE = "ca.pem";
    public static final String CERTIFICATE_FILE = "farm.pem";
    public static final String KEY_FILE = "farm.key";

    private final SSLSocketFactory sockets;
    private final X509Certificate own;

    private Tls(SSLSocketFactory sockets, X509Certificate own) {
        this.sockets = sockets;
        this.own = own;
    }

    /** Reads a folder that {@code renderfarm certs} made, and checks that its files belong together and are in date. */
    public static Tls load(Path folder) throws IOException {
        try {
            TrustManagerFactory trust = trust(certificates(folder.resolve(AUTHORITY_FILE)));
            X509Certificate[] chain = certificates(folder.resolve(CERTIFICATE_FILE));
            verify(folder.resolve(CERTIFICATE_FILE), chain, (X509TrustManager) trust.getTrustManagers()[0]);

            // In memory only. A PKCS12 store would spend a tenth of a second encrypting the key.
            KeyStore store = KeyStore.getInstance("JKS");
            char[] noPassword = {};
            store.load(null, null);
            store.setKeyEntry("farm", key(folder.resolve(KEY_FILE), chain[0]), noPassword, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, noPassword);

            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return new Tls(context.getSocketFactory(), chain[0]);
        } catch (NoSuchFileException e) {
            throw new IOException(
                    e.getFile()
                            + ": no such file; copy the farm's credentials there, or start a new farm with 'renderfarm certs DIR'",
                    e);
        } catch (GeneralSecurityException e) {
            throw new IOException(folder + ": the credentials cannot be used: " + e.getMessage(), e);
        }
    }

    /** Who signed these credentials: the same on every member of a farm. */
    public String authority() {
        return own.getIssuerX500Principal().getName();
    }

    public Instant validUntil() {
        return own.getNotAfter().toInstant();
    }

    private static TrustManagerFactory trust(X509Certificate[] authorities)
            throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        for (int i = 0; i < authorities.length; i++) {
            store.setCertificateEntry("authority-" + i, authorities[i]);
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        return trust;
    }

    private static void verify(Path file, X509Certificate[] chain, X509TrustManager trust) throws IOException {
        Instant from = chain[0].getNotBefore().toInstant();
        Instant until = chain[0].getNotAfter().toInstant();
        if (Instant.now().isBefore(from) || Instant.now().isAfter(until)) {
            throw new IOException(file + ": valid only from " + from + " to " + until
                    + "; check the clock, or make new credentials with 'renderfarm certs DIR'");
        }
        try {
            trust.checkClientTrusted(chain, "UNKNOWN");
        } catch (CertificateException e) {
            throw new IOException(
                    file + ": not a member's certificate from the authority in " + AUTHORITY_FILE
                            + "; copy the whole folder again",
                    e);
        }
    }

    private static X509Certificate[] certificates(Path file) throws IOException {
        List<X509Certificate> all = new ArrayList<>();
        try {
            for (byte[] der : blocks(file, "CERTIFICATE")) {
                all.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
            }
        } catch (CertificateException e) {
            throw new IOException(file + ": the certificate is damaged; copy it again", e);
        }
        return all.toArray(X509Certificate[]::new);
    }

    private static PrivateKey key(Path file, X509Certificate certificate) throws IOException {
        String algorithm = certificate.getPublicKey().getAlgorithm();
        String mismatch = file + ": not the key of " + CERTIFICATE_FILE + "; copy the whole folder again";
        try {
            PrivateKey key = KeyFactory.getInstance(algorithm)
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(blocks(file, "PRIVATE KEY").get(0)));
            Signature signature = Signature.getInstance(
                    switch (algorithm) {
                        case "EC" -> "SHA256withECDSA";
                        case "RSA" -> "SHA256withRSA";
                        default -> algorithm;
                    });
            signature.initSign(key);
            byte[] proof = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            if (!signature.verify(proof)) {
                throw new IOException(mismatch);
            }
            return key;
        } catch (GeneralSecurityException e) {
            throw new IOException(mismatch, e);
        }
    }

    /** The contents of a PEM file's blocks with one label; at least one. */
    private static List<byte[]> blocks(Path file, String label) throws IOException {
        // Dropping the zeros reads UTF-16 too, which is how PowerShell saves what is piped through it.
        String text = Files.readString(file, StandardCharsets.ISO_8859_1).replace("\0", "");
        Matcher block =
                Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(text);
        List<byte[]> all = new ArrayList<>();
        try {
            while (block.find()) {
                all.add(Base64.getMimeDecoder().decode(block.group(1)));
            }
        } catch (IllegalArgumentException e) {
            throw new IOException(file + ": the file is damaged; copy it again", e);
        }
        if (all.isEmpty()) {
            throw new IOException(file + ": holds no PEM block that starts '-----BEGIN " + label + "-----'");
        }
        return all;
    }

    /** Layers TLS over a connected socket and shakes hands. */
    Socket secure(Socket plain, boolean client) throws IOException {
        SSLSocket socket =
                (SSLSocket) sockets.createSocket(plain, plain.getInetAddress().getHostAddress(), plain.getPort(), true);
        socket.setUseClientMode(client);
        socket.setNeedClientAuth(!client);
        socket.setEnabledProtocols(new String[] {"TLSv1.3"});
        socket.startHandshake();
        return socket;
    }
}
