package io.renderfarm.api.wire;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/** The checksum that guards a transfer, and the hash that names an asset. */
public final class Checksums {
    private Checksums() {}

    public static long of(byte[] bytes) {
        return of(ByteBuffer.wrap(bytes));
    }

    /** Of what remains in the buffer, whose position stays. */
    public static long of(ByteBuffer bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.duplicate());
        return crc.getValue();
    }

    /** The SHA-256 in lower-case hexadecimal. */
    public static String hash(byte[] bytes) {
        return HexFormat.of().formatHex(newDigest().digest(bytes));
    }

    /** The same of a file of any size. */
    public static String hash(Path file) throws IOException {
        return hash(newDigest(), file, 0);
    }

    /** The same, given a digest that has had the file's first bytes already. */
    public static String hash(MessageDigest digest, Path file, long digested) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(digested);
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
