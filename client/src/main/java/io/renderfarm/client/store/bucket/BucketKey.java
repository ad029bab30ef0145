package io.renderfarm.client.store.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Secrets;
import java.net.URI;
import java.util.HexFormat;

/**
 * An object, or a folder of objects. Users write it as the AWS tools do: all that follows the bucket's name is the key,
 * and nothing in it is escaped.
 */
public record BucketKey(String bucket, String key) {
    private static final String SCHEME = "s3";
    private static final String START = SCHEME + "://";

    public static boolean isOne(String text) {
        return text.regionMatches(true, 0, START, 0, START.length());
    }

    public static boolean isOne(URI url) {
        return SCHEME.equalsIgnoreCase(url.getScheme());
    }

    /**
     * Reads a text that {@link #isOne(String)}.
     *
     * @throws IllegalArgumentException if it names no bucket
     */
    public static BucketKey parse(String text) {
        int slash = text.indexOf('/', START.length());
        return slash < 0
                ? checked(text.substring(START.length()), "")
                : checked(text.substring(START.length(), slash), text.substring(slash + 1));
    }

    /**
     * Reads an object's URI, in which the key is escaped as any path is.
     *
     * @throws IllegalArgumentException if it names no object
     */
    public static BucketKey of(URI url) {
        if (!isOne(url) || url.getAuthority() == null || url.getPath().length() < 2) {
            throw new IllegalArgumentException(Secrets.hide(url.toString()) + " is not like s3://BUCKET/KEY");
        } else if (url.getRawQuery() != null || url.getRawFragment() != null) {
            throw new IllegalArgumentException(
                    Secrets.hide(url.toString()) + ": in a URI, a key's ? is written as %3F and its # as %23");
        }
        return checked(url.getAuthority(), url.getPath().substring(1));
    }

    /** The message does not quote the name, which may be someone's {@code key:secret@bucket}. */
    private static BucketKey checked(String bucket, String key) {
        if (bucket.isEmpty() || !bucket.chars().allMatch(BucketKey::isPlain)) {
            throw new IllegalArgumentException(
                    "s3:// must be followed by a bucket's name, of letters, digits, dots and hyphens; the server and the"
                            + " keys are set by AWS_ENDPOINT_URL and AWS_ACCESS_KEY_ID");
        }
        return new BucketKey(bucket, key);
    }

    private static boolean isPlain(int c) {
        return c > 0 && c < 128 && (Character.isLetterOrDigit(c) || c == '.' || c == '-' || c == '_');
    }

    public URI toUri() {
        StringBuilder text = new StringBuilder(START).append(bucket).append('/');
        for (byte b : key.getBytes(UTF_8)) {
            if (isPlain(b) || b == '/') {
                text.append((char) b);
            } else {
                text.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
            }
        }
        return URI.create(text.toString());
    }

    /** What the keys in this folder start with. */
    public String prefix() {
        return key.isEmpty() || key.endsWith("/") ? key : key + "/";
    }

    /** Another key in the same bucket. */
    public BucketKey with(String other) {
        return new BucketKey(bucket, other);
    }

    public BucketKey resolve(String name) {
        return with(prefix() + name);
    }

    public BucketKey parent() {
        return with(key.substring(0, key.lastIndexOf('/') + 1));
    }

    /** What follows the last slash. */
    public String name() {
        return key.substring(key.lastIndexOf('/') + 1);
    }

    /** Whether the other lies in this folder, at any depth. */
    public boolean holds(BucketKey other) {
        return bucket.equals(other.bucket) && other.key.startsWith(prefix());
    }

    @Override
    public String toString() {
        return START + bucket + "/" + key;
    }
}
