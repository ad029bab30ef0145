package io.renderfarm.client.store.bucket.aws;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.renderfarm.client.store.StoreException;
import io.renderfarm.client.store.bucket.BucketKey;
import io.renderfarm.client.store.bucket.ObjectStore;
import io.renderfarm.testkit.S3Server;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

class AwsStoreTest {
    private static final BucketKey OBJECT = BucketKey.parse("s3://photos/a.jpg");

    @Test
    void aServerThatConnectsAndSaysNothingIsGivenUp() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                Closeable endpoint = S3Server.inThisJvm(silent.getLocalPort())) {
            ObjectStore store = new AwsConnector().connect(Duration.ofSeconds(1));
            assertThatExceptionOfType(StoreException.class)
                    .isThrownBy(() -> store.find(OBJECT))
                    .withMessageEndingWith(silent.getLocalPort() + ": it does not answer in time")
                    .matches(failure -> failure.reach() == StoreException.Reach.OUTAGE);
        }
    }

    @Test
    void credentialsThatCannotBeRenewedConcernEveryRequest() {
        try (S3Presigner signer = S3Presigner.builder()
                .endpointOverride(URI.create("http://127.0.0.1:9"))
                .region(Region.US_EAST_1)
                .credentialsProvider(() -> {
                    throw new IllegalStateException("the vault is locked");
                })
                .build()) {
            assertThatExceptionOfType(StoreException.class)
                    .isThrownBy(() -> new AwsStore(null, signer, "S3").signGet(OBJECT, Duration.ofMinutes(1)))
                    .withMessageContaining("the vault is locked")
                    .matches(failure -> failure.reach() == StoreException.Reach.ALL);
        }
    }
}
