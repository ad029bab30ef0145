package io.renderfarm.client.store.bucket;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Why S3 did not do what it was asked, with what to check. The message leaves naming the object to its reader. */
public final class BucketException extends IOException {
    private static final long serialVersionUID = 1;

    /** How a worker tells of a server's refusal. */
    private static final Pattern ANSWER = Pattern.compile("the server answered (\\d{3})(?: \\((\\w+)\\))?");

    /** Whom a failure concerns. */
    public enum Reach {
        /** This object alone. */
        OBJECT,
        /** This object or many: a policy may deny either. */
        DENIED,
        /** Every request, until the server is back or less busy. */
        OUTAGE,
        /** Every request: the credentials, the region or the bucket. */
        ALL
    }

    private final Reach reach;

    private BucketException(String message, Reach reach, @Nullable Throwable cause) {
        super(message, cause);
        this.reach = reach;
    }

    /** A failure before any answer, which no other request would escape. */
    public static BucketException unusable(String reason, @Nullable Throwable cause) {
        return new BucketException(reason, Reach.ALL, cause);
    }

    /** A request that got no answer, or only a part of one. */
    public static BucketException unanswered(String reason, Throwable cause) {
        return new BucketException(reason, Reach.OUTAGE, cause);
    }

    /**
     * Explains a server's answer.
     *
     * @param code S3's name for the error, or empty
     * @param region where the server says that the bucket is, if it does
     */
    public static BucketException answered(int status, String code, @Nullable String region) {
        String answer = " (" + (code.isEmpty() ? "status " + status : code) + ")";
        String advice = switch (code.isEmpty() && status == 301 ? "PermanentRedirect" : code) {
            case "InvalidAccessKeyId" ->
                "the server does not know the access key" + answer
                        + "; check AWS_ACCESS_KEY_ID or AWS_PROFILE, and AWS_ENDPOINT_URL";
            case "SignatureDoesNotMatch" ->
                "the secret key is wrong" + answer + "; check AWS_SECRET_ACCESS_KEY or AWS_PROFILE";
            case "ExpiredToken", "InvalidToken", "TokenRefreshRequired" ->
                "the session token has expired or is wrong" + answer + "; sign in again";
            case "RequestTimeTooSkewed" -> "this machine's clock is too far from the server's" + answer;
            case "PermanentRedirect",
                    "AuthorizationHeaderMalformed",
                    "AuthorizationQueryParametersError",
                    "IllegalLocationConstraintException",
                    "InvalidRegion" ->
                "the bucket is in another region" + answer + "; set AWS_REGION" + (region == null ? "" : "=" + region);
            case "NoSuchBucket", "InvalidBucketName" -> "there is no such bucket" + answer;
            case "QuotaExceeded", "XMinioStorageFull" -> "the bucket is full" + answer;
            default -> null;
        };
        if (advice != null) {
            return unusable(advice, null);
        } else if ((status == 401 || status == 403) && !code.equals("InvalidObjectState")) {
            return new BucketException(
                    "access is denied" + answer + "; check the credentials and what they permit", Reach.DENIED, null);
        }
        Reach reach = switch (status) {
            case 408, 429, 500, 502, 503, 504 -> Reach.OUTAGE;
            case 507 -> Reach.ALL;
            default -> Reach.OBJECT;
        };
        return new BucketException("the server answered " + status + (code.isEmpty() ? "" : answer), reach, null);
    }

    /** Explains a worker's reason for failing, if that is a server's answer. */
    public static Optional<BucketException> toldBy(String reason) {
        Matcher answer = ANSWER.matcher(reason);
        return answer.lookingAt()
                ? Optional.of(answered(Integer.parseInt(answer.group(1)), Objects.toString(answer.group(2), ""), null))
                : Optional.empty();
    }

    public Reach reach() {
        return reach;
    }

    /** Whether a request for any other object would fail too. */
    public boolean concernsAll() {
        return reach == Reach.OUTAGE || reach == Reach.ALL;
    }

    /** The same with the object's name in front. */
    public IOException about(BucketKey object) {
        return new IOException(object + ": " + getMessage(), this);
    }
}
