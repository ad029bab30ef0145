package io.renderfarm.client.store.bucket;

import io.renderfarm.client.store.StoreException;
import org.jspecify.annotations.Nullable;

/** What S3's errors mean, and what to check. */
public final class BucketRefusals {
    private BucketRefusals() {}

    /**
     * Explains a server's answer.
     *
     * @param code S3's name for the error, or empty
     * @param region where the server says that the bucket is, if it does
     */
    public static StoreException answered(int status, String code, @Nullable String region) {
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
            return StoreException.unusable(advice, null);
        } else if ((status == 401 || status == 403) && !code.equals("InvalidObjectState")) {
            return new StoreException(
                    "access is denied" + answer + "; check the credentials and what they permit",
                    StoreException.Reach.DENIED,
                    null);
        }
        StoreException.Reach reach = switch (status) {
            case 408, 429, 500, 502, 503, 504 -> StoreException.Reach.OUTAGE;
            case 507 -> StoreException.Reach.ALL;
            default -> StoreException.Reach.OBJECT;
        };
        return new StoreException("the server answered " + status + (code.isEmpty() ? "" : answer), reach, null);
    }
}
