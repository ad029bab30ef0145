package io.renderfarm.client.store.bucket;

import io.renderfarm.api.internal.spi.OnDemand;
import org.jspecify.annotations.Nullable;

/** One job's or tracker's way to S3. The SDK is loaded, and reads its settings, only when a bucket is first used. */
public final class Buckets {
    private @Nullable ObjectStore store;

    /** Sets a store up as the AWS tools are. */
    public interface Connector {
        ObjectStore connect() throws BucketException;
    }

    public synchronized ObjectStore store() throws BucketException {
        if (store == null) {
            try {
                store = OnDemand.create(Connector.class, "io.renderfarm.client.store.bucket.aws.AwsConnector")
                        .connect();
            } catch (NoClassDefFoundError e) {
                throw BucketException.unusable(
                        "s3:// needs software.amazon.awssdk:s3 and software.amazon.awssdk:url-connection-client on"
                                + " the class path",
                        e);
            }
        }
        return store;
    }

    public BucketLocation at(BucketKey key) {
        return new BucketLocation(this, key);
    }
}
