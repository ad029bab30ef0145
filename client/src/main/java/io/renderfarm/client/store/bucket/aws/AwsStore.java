package io.renderfarm.client.store.bucket.aws;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.store.StoreException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.BucketRefusals;
import io.renderfarm.client.store.bucket.ObjectStore;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.ApiCallTimeoutException;
import software.amazon.awssdk.core.exception.RetryableException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** S3 through the SDK. {@code server} is what messages call the other end. */
record AwsStore(S3Client client, S3Presigner signer, String server) implements ObjectStore {
    private static final Pattern EXPECTED_REGION = Pattern.compile("expecting '([\\w-]+)'");

    /** One PUT takes 5 GB at most, which a journal or a manifest of millions exceeds. S3 joins up to 10,000 pieces. */
    private static final int PIECE_BYTES = 8 << 20;

    /** In place of the client's own limit, for a request that may carry megabytes over a slow line. */
    private static final AwsRequestOverrideConfiguration BULKY = AwsRequestOverrideConfiguration.builder()
            .apiCallTimeout(Duration.ofHours(1))
            .build();

    @Override
    public Listing list(BucketKey start, boolean shallow, int most, @Nullable String next) throws StoreException {
        // XML cannot carry every character that a key can, so the keys come escaped.
        ListObjectsV2Response page = call(() -> client.listObjectsV2(request -> request.bucket(start.bucket())
                .prefix(start.key())
                .delimiter(shallow ? "/" : null)
                .maxKeys(most)
                .encodingType(EncodingType.URL)
                .continuationToken(next)));
        boolean more = Boolean.TRUE.equals(page.isTruncated());
        if (page.name() == null || (more && page.nextContinuationToken() == null)) {
            throw StoreException.unusable(
                    server + " did not answer with a listing (ListObjectsV2); check AWS_ENDPOINT_URL", null);
        }
        return new Listing(
                page.contents().stream()
                        .map(object -> listed(object.key(), object.size(), object.eTag(), object.lastModified()))
                        .toList(),
                page.commonPrefixes().stream().map(CommonPrefix::prefix).toList(),
                more ? token(page) : null,
                page.sdkHttpResponse()
                        .firstMatchingHeader("Date")
                        .map(AwsStore::time)
                        .orElse(Instant.EPOCH));
    }

    /** S3Proxy's token is the last key, which it escapes as it does keys but takes back as it is, and so skips objects. */
    private static String token(ListObjectsV2Response page) {
        String token = page.nextContinuationToken();
        String plain = URLDecoder.decode(token.replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
        List<String> listed = Stream.concat(
                        page.contents().stream().map(S3Object::key),
                        page.commonPrefixes().stream().map(CommonPrefix::prefix))
                .toList();
        return listed.contains(plain) && !listed.contains(token) ? plain : token;
    }

    private static Instant time(String header) {
        try {
            return ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant();
        } catch (DateTimeParseException e) {
            return Instant.EPOCH;
        }
    }

    private static Listed listed(String key, @Nullable Long size, @Nullable String etag, @Nullable Instant modified) {
        return new Listed(
                key,
                size == null ? 0 : size,
                etag == null ? "" : etag.replace("\"", ""),
                modified == null ? Instant.EPOCH : modified);
    }

    @Override
    public Optional<Listed> head(BucketKey object) throws StoreException {
        return call(() -> {
            try {
                HeadObjectResponse head = client.headObject(
                        request -> request.bucket(object.bucket()).key(object.key()));
                return Optional.of(listed(object.key(), head.contentLength(), head.eTag(), head.lastModified()));
            } catch (NoSuchKeyException e) {
                return Optional.empty();
            }
        });
    }

    @Override
    public Map<String, String> metadata(BucketKey object) throws StoreException {
        return call(() -> {
            try {
                return client.headObject(
                                request -> request.bucket(object.bucket()).key(object.key()))
                        .metadata();
            } catch (NoSuchKeyException e) {
                return Map.of();
            }
        });
    }

    @Override
    public boolean get(BucketKey object, Path file) throws StoreException {
        GetObjectRequest request =
                getting(object).toBuilder().overrideConfiguration(BULKY).build();
        return call(() -> {
            try {
                return client.getObject(request, (reply, in) -> {
                    try (OutputStream out = new FileOutputStream(file.toFile())) {
                        long size = in.transferTo(out);
                        if (reply.contentLength() != null && size < reply.contentLength()) {
                            throw new EOFException("the reply ended after " + size + " bytes");
                        }
                    } catch (IOException e) {
                        throw RetryableException.create(Reasons.of(e), e);
                    }
                    return true;
                });
            } catch (NoSuchKeyException e) {
                return false;
            }
        });
    }

    private static GetObjectRequest getting(BucketKey object) {
        return GetObjectRequest.builder()
                .bucket(object.bucket())
                .key(object.key())
                .build();
    }

    private static PutObjectRequest.Builder putting(BucketKey object, String contentType) {
        return PutObjectRequest.builder()
                .bucket(object.bucket())
                .key(object.key())
                .contentType(contentType);
    }

    @Override
    public void put(BucketKey object, Path file, String contentType) throws StoreException {
        if (file.toFile().length() <= PIECE_BYTES) {
            call(() -> client.putObject(
                    putting(object, contentType).overrideConfiguration(BULKY).build(), RequestBody.fromFile(file)));
            return;
        }
        String upload = call(() -> client.createMultipartUpload(request ->
                        request.bucket(object.bucket()).key(object.key()).contentType(contentType)))
                .uploadId();
        try {
            List<CompletedPart> pieces = call(() -> putPieces(object, upload, file));
            call(() -> client.completeMultipartUpload(request -> request.bucket(object.bucket())
                    .key(object.key())
                    .uploadId(upload)
                    .overrideConfiguration(BULKY)
                    .multipartUpload(all -> all.parts(pieces))));
        } catch (StoreException e) {
            try {
                call(() -> client.abortMultipartUpload(request ->
                        request.bucket(object.bucket()).key(object.key()).uploadId(upload)));
            } catch (StoreException piecesStay) {
                e.addSuppressed(piecesStay);
            }
            throw e;
        }
    }

    private List<CompletedPart> putPieces(BucketKey object, String upload, Path file) {
        List<CompletedPart> pieces = new ArrayList<>();
        try (InputStream in = new FileInputStream(file.toFile())) {
            for (byte[] piece = in.readNBytes(PIECE_BYTES); piece.length > 0; piece = in.readNBytes(PIECE_BYTES)) {
                int number = pieces.size() + 1;
                String etag = client.uploadPart(
                                request -> request.bucket(object.bucket())
                                        .key(object.key())
                                        .uploadId(upload)
                                        .partNumber(number)
                                        .overrideConfiguration(BULKY),
                                RequestBody.fromBytes(piece))
                        .eTag();
                pieces.add(CompletedPart.builder().partNumber(number).eTag(etag).build());
            }
            return pieces;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void put(BucketKey object, byte[] content, String contentType) throws StoreException {
        call(() -> client.putObject(putting(object, contentType).build(), RequestBody.fromBytes(content)));
    }

    @Override
    public boolean create(BucketKey object, String text) throws StoreException {
        PutObjectRequest.Builder request = putting(object, "text/plain");
        return call(() -> {
            try {
                client.putObject(request.ifNoneMatch("*").build(), RequestBody.fromString(text));
            } catch (S3Exception e) {
                if (e.statusCode() == 412 || e.statusCode() == 409) {
                    // It may be this very write, which the SDK repeated as the first reply was lost.
                    return holds(object, text);
                } else if (e.statusCode() != 501 && e.statusCode() != 400) {
                    throw e;
                }
                client.putObject(request.ifNoneMatch(null).build(), RequestBody.fromString(text));
            }
            return true;
        });
    }

    private boolean holds(BucketKey object, String text) {
        try {
            return Arrays.equals(client.getObjectAsBytes(getting(object)).asByteArray(), text.getBytes(UTF_8));
        } catch (NoSuchKeyException e) {
            return false;
        }
    }

    @Override
    public void copy(BucketKey object, BucketKey copy) throws StoreException {
        call(() -> client.copyObject(request -> request.sourceBucket(object.bucket())
                .sourceKey(object.key())
                .destinationBucket(copy.bucket())
                .destinationKey(copy.key())
                .overrideConfiguration(BULKY)));
    }

    @Override
    public void delete(BucketKey object) throws StoreException {
        call(() ->
                client.deleteObject(request -> request.bucket(object.bucket()).key(object.key())));
    }

    @Override
    public String address(BucketKey object) throws StoreException {
        String signed = signGet(object, Duration.ofSeconds(1));
        return signed.substring(0, signed.indexOf('?'));
    }

    @Override
    public String signGet(BucketKey object, Duration life) throws StoreException {
        return call(() -> signer.presignGetObject(
                        request -> request.signatureDuration(life).getObjectRequest(getting(object)))
                .url()
                .toString());
    }

    @Override
    public String signPut(BucketKey object, String contentType, Map<String, String> metadata, Duration life)
            throws StoreException {
        return call(() -> signer.presignPutObject(request -> request.signatureDuration(life)
                        .putObjectRequest(
                                putting(object, contentType).metadata(metadata).build()))
                .url()
                .toString());
    }

    private <T> T call(Supplier<T> request) throws StoreException {
        // The SDK does nothing on an interrupted thread, and an interrupted job still saves its journal.
        boolean interrupted = Thread.interrupted();
        try {
            return request.get();
        } catch (AwsServiceException e) {
            throw explain(e);
        } catch (ApiCallTimeoutException e) {
            throw StoreException.unanswered("cannot use " + server + ": it does not answer in time", e);
        } catch (RuntimeException e) {
            // Not only the SDK's own: whatever renews the credentials throws what it likes.
            Throwable root = Reasons.root(e);
            String reason =
                    "cannot use " + server + ": " + (root instanceof UnknownHostException ? "unknown host " : "")
                            + Secrets.hide(Reasons.of(root).strip());
            throw Reasons.causes(e).anyMatch(IOException.class::isInstance)
                    ? StoreException.unanswered(reason, e)
                    : StoreException.unusable(reason, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** The server's own sentence is left out, as it may quote the request with its session token. */
    private static StoreException explain(AwsServiceException refusal) {
        AwsErrorDetails details = refusal.awsErrorDetails();
        if (details == null) {
            return BucketRefusals.answered(refusal.statusCode(), "", null);
        }
        Matcher expected = EXPECTED_REGION.matcher(String.valueOf(details.errorMessage()));
        Optional<String> region = expected.find()
                ? Optional.of(expected.group(1))
                : Optional.ofNullable(details.sdkHttpResponse())
                        .flatMap(reply -> reply.firstMatchingHeader("x-amz-bucket-region"));
        return BucketRefusals.answered(
                refusal.statusCode(),
                Optional.ofNullable(details.errorCode())
                        .filter(code -> code.matches("\\w{1,64}"))
                        .orElse(""),
                region.filter(name -> name.matches("[\\w-]{1,64}")).orElse(null));
    }
}
