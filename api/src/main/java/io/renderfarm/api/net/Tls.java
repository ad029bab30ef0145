package io.renderfarm.api.net;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** A farm's credentials. Any peer whose certificate the farm's authority signed is a member, whatever its address. */
public final class Tls {
    public static final String AUTHORITY_FILE = "ca.pem";
    public static final String CERTIFICATE_FILE = "farm.pem";
    public static final String KEY_FILE = "farm.key";

    private final SSLSocketFactory sockets;

    private Tls(SSLSocketFactory sockets) {
        this.sockets = sockets;
    }

    /** Reads a folder that {@code renderfarm certs} made. */
    public static Tls load(Path folder) throws IOException {
        try {
            char[] noPassword = {};
            KeyStore own = KeyStore.getInstance("JKS");
            own.load(null, null);
            Certificate[] chain = certificates(folder.resolve(CERTIFICATE_FILE));
            own.setKeyEntry(
                    "farm",
                    key(folder.resolve(KEY_FILE), chain[0].getPublicKey().getAlgorithm()),
                    noPassword,
                    chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, noPassword);

            KeyStore trusted = KeyStore.getInstance("JKS");
            trusted.load(null, null);
            trusted.setCertificateEntry("authority", certificates(folder.resolve(AUTHORITY_FILE))[0]);
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusted);

            SSLContext context = SSLContext.getInstance("TLSv1.3");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return new Tls(context.getSocketFactory());
        } catch (NoSuchFileException e) {
            throw new IOException(e.getFile() + ": no such file; make credentials with: renderfarm certs " + folder, e);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(folder + ": the credentials cannot be used: " + e.getMessage(), e);
        }
    }

    private static Certificate[] certificates(Path file) throws IOException, GeneralSecurityException {
        try (InputStream in = Files.newInputStream(file)) {
            Certificate[] all = CertificateFactory.getInstance("X.509")
                    .generateCertificates(in)
                    .toArray(Certificate[]::new);
            if (all.length == 0) {
                throw new IOException(file + ": holds no certificate");
            }
            return all;
        }
    }

    private static PrivateKey key(Path file, String algorithm) throws IOException, GeneralSecurityException {
        byte[] der = Base64.getMimeDecoder().decode(Files.readString(file).replaceAll("-----[A-Z ]+-----", ""));
        return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(der));
    }

    /** Layers TLS over a connected socket. The handshake comes with the first read or write. */
    Socket secure(Socket plain, boolean client) throws IOException {
        SSLSocket socket =
                (SSLSocket) sockets.createSocket(plain, plain.getInetAddress().getHostAddress(), plain.getPort(), true);
        socket.setUseClientMode(client);
        socket.setNeedClientAuth(!client);
        socket.setEnabledProtocols(new String[] {"TLSv1.3"});
        return socket;
    }
}
