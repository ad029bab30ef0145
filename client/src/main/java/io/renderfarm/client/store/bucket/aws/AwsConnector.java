package io.renderfarm.client.store.bucket.aws;

import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.store.StoreException;
import io.renderfarm.client.store.bucket.Buckets;
import io.renderfarm.client.store.bucket.ObjectStore;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.awscore.endpoint.AwsClientEndpointProvider;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProviderChain;
import software.amazon.awssdk.regions.providers.InstanceProfileRegionProvider;
import software.amazon.awssdk.regions.providers.SystemSettingsRegionProvider;
import software.amazon.awssdk.retries.api.BackoffStrategy;
import software.amazon.awssdk.retries.api.RetryStrategy;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Sets the SDK up from the environment and the profile, in the plain way that other servers than AWS's understand too. */
final class AwsConnector implements Buckets.Connector {
    private static final int TRIES = 10;

    /** For all the tries of one request together. Each would wait 30 s for a server that connects and says nothing. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Override
    public ObjectStore connect() throws StoreException {
        return connect(PATIENCE);
    }

    ObjectStore connect(Duration patience) throws StoreException {
        try {
            URI endpoint = endpoint();
            Region region = region(endpoint != null);
            AwsCredentialsProvider credentials = credentials();
            S3Configuration plain = S3Configuration.builder()
                    .pathStyleAccessEnabled(endpoint != null)
                    .chunkedEncodingEnabled(false)
                    .build();
            S3Client client = S3Client.builder()
                    .endpointOverride(endpoint)
                    .region(region)
                    .credentialsProvider(credentials)
                    .serviceConfiguration(plain)
                    // By default the SDK adds checksums in trailers, which many servers refuse or store as content.
                    .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                    .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                    .httpClientBuilder(UrlConnectionHttpClient.builder().connectionTimeout(Duration.ofSeconds(5)))
                    .overrideConfiguration(
                            settings -> settings.retryStrategy(retries()).apiCallTimeout(patience))
                    .build();
            S3Presigner signer = S3Presigner.builder()
                    .endpointOverride(endpoint)
                    .region(region)
                    .credentialsProvider(credentials)
                    // Else a signed GET would need a header beside its URL.
                    .serviceConfiguration(withoutChecksums(plain))
                    .build();
            return new AwsStore(
                    client, signer, endpoint == null ? "S3 in " + region : Secrets.hide(endpoint.toString()));
        } catch (SdkException | IllegalArgumentException | IllegalStateException e) {
            throw StoreException.unusable("the AWS settings cannot be used: " + Reasons.of(e), e);
        }
    }

    @SuppressWarnings("deprecation") // A presigner has no other such setting.
    private static S3Configuration withoutChecksums(S3Configuration settings) {
        return settings.toBuilder().checksumValidationEnabled(false).build();
    }

    private static @Nullable URI endpoint() throws StoreException {
        URI endpoint = AwsClientEndpointProvider.builder()
                .serviceEndpointOverrideEnvironmentVariable("AWS_ENDPOINT_URL_S3")
                .serviceEndpointOverrideSystemProperty("aws.endpointUrlS3")
                .serviceProfileProperty("s3")
                .resolveFromOverrides()
                .orElse(null);
        if (endpoint != null
                && (endpoint.getHost() == null
                        || !String.valueOf(endpoint.getScheme()).matches("https?"))) {
            throw StoreException.unusable(
                    "AWS_ENDPOINT_URL must be like https://HOST or http://HOST:PORT, and is '"
                            + Secrets.hide(endpoint.toString()) + "'",
                    null);
        }
        return endpoint;
    }

    /** Other servers mostly have one region, and take AWS's first for it. */
    private static Region region(boolean otherServer) throws StoreException {
        // The aws command reads this variable, and the SDK does not.
        AwsRegionProvider older = () -> Optional.ofNullable(System.getenv("AWS_DEFAULT_REGION"))
                .filter(name -> !name.isBlank())
                .map(Region::of)
                .orElse(null);
        try {
            return new AwsRegionProviderChain(
                            new SystemSettingsRegionProvider(),
                            older,
                            new AwsProfileRegionProvider(),
                            otherServer ? () -> Region.US_EAST_1 : new InstanceProfileRegionProvider())
                    .getRegion();
        } catch (SdkException e) {
            throw StoreException.unusable(
                    "no region is set; set AWS_REGION, or AWS_ENDPOINT_URL for another server than AWS's", e);
        }
    }

    /** The SDK's own message lists every place that it tried, over many lines' length. */
    private static AwsCredentialsProvider credentials() throws StoreException {
        AwsCredentialsProvider credentials =
                DefaultCredentialsProvider.builder().build();
        try {
            credentials.resolveCredentials();
            return credentials;
        } catch (SdkException e) {
            LoggerFactory.getLogger(AwsConnector.class).debug("{}", e.getMessage());
            throw StoreException.unusable(
                    "no AWS credentials were found; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"
                            + " (--verbose shows what was tried)",
                    e);
        }
    }

    /** A busy server gets about half a minute, and one that cannot be reached a few seconds. */
    private static RetryStrategy retries() {
        return AwsRetryStrategy.standardRetryStrategy().toBuilder()
                .maxAttempts(TRIES)
                .circuitBreakerEnabled(false)
                // A listing whose connection was cut shows as XML that ends too soon.
                .retryOnExceptionOrCauseInstanceOf(XMLStreamException.class)
                .treatAsThrottling(failure ->
                        failure instanceof AwsServiceException e && (e.statusCode() == 503 || e.statusCode() == 429))
                .backoffStrategy(BackoffStrategy.exponentialDelay(Duration.ofMillis(100), Duration.ofSeconds(2)))
                .throttlingBackoffStrategy(
                        BackoffStrategy.exponentialDelayHalfJitter(Duration.ofMillis(250), Duration.ofSeconds(10)))
                .build();
    }
}
