package io.renderfarm.server.certs;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.Certificates;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * Makes an authority and the one certificate that all members share. The authority's key is never written: the folder
 * is copied to every machine, and nothing else needs signing.
 */
public final class FarmCertificates implements Certificates {
    /** How far behind a member's clock may be. */
    private static final Duration CLOCK_SKEW = Duration.ofDays(2);

    private final SecureRandom random = new SecureRandom();

    @Override
    public void create(Path folder, Instant validUntil) throws IOException {
        for (String name : List.of(Tls.AUTHORITY_FILE, Tls.CERTIFICATE_FILE, Tls.KEY_FILE)) {
            if (Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw new IOException(folder.resolve(name)
                        + " exists, and replacing it would lock the farm's members out; name a new folder");
            }
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder.toAbsolutePath().resolveSibling("."));
            Files.createDirectory(folder, mode(folder, "rwx------"));
        }
        try {
            issue(folder, validUntil);
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw new IOException("this Java runtime cannot make P-256 certificates: " + e.getMessage(), e);
        }
    }

    private void issue(Path folder, Instant until)
            throws IOException, GeneralSecurityException, OperatorCreationException {
        KeyPairGenerator keys = KeyPairGenerator.getInstance("EC");
        keys.initialize(new ECGenParameterSpec("secp256r1"), random);
        KeyPair authorityKeys = keys.generateKeyPair();
        KeyPair memberKeys = keys.generateKeyPair();
        String farm = HexFormat.of().toHexDigits(random.nextInt());
        X500Name issuer = new X500Name("CN=renderfarm " + farm + " authority");
        ContentSigner signer = new JcaContentSignerBuilder("SHA256withECDSA").build(authorityKeys.getPrivate());

        byte[] authority = certificate(issuer, issuer, authorityKeys, until)
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign))
                .build(signer)
                .getEncoded();
        KeyPurposeId[] bothEnds = {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
        byte[] member = certificate(issuer, new X500Name("CN=renderfarm " + farm + " member"), memberKeys, until)
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(bothEnds))
                .addExtension(
                        Extension.authorityKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(authorityKeys.getPublic()))
                .build(signer)
                .getEncoded();

        write(folder.resolve(Tls.AUTHORITY_FILE), "CERTIFICATE", authority);
        write(folder.resolve(Tls.CERTIFICATE_FILE), "CERTIFICATE", member);
        write(
                folder.resolve(Tls.KEY_FILE),
                "PRIVATE KEY",
                memberKeys.getPrivate().getEncoded());
    }

    private X509v3CertificateBuilder certificate(X500Name issuer, X500Name subject, KeyPair keys, Instant until)
            throws IOException, GeneralSecurityException {
        Date from = Date.from(Instant.now().minus(CLOCK_SKEW));
        return new JcaX509v3CertificateBuilder(
                        issuer, new BigInteger(127, random), from, Date.from(until), subject, keys.getPublic())
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
    }

    /** The mode is set as the file is made, so that there is no moment at which others could open it. */
    private static void write(Path file, String label, byte[] der) throws IOException {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        Files.createFile(file, mode(file, "rw-------"));
        Files.writeString(file, "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n");
    }

    private static FileAttribute<?>[] mode(Path path, String permissions) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }
}
