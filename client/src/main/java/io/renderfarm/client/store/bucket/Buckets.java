package io.renderfarm.client.store.bucket;

import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.client.store.RemoteLocation;
import io.renderfarm.client.store.StoreException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One job's or tracker's way to S3. The SDK is loaded, and reads its settings, only when a bucket is first used. */
public final class Buckets {
    private final Map<String, ObjectStates> states = new HashMap<>();
    private @Nullable ObjectStore store;

    /** Sets a store up as the AWS tools are. */
    public interface Connector {
        ObjectStore connect() throws StoreException;
    }

    synchronized ObjectStore store() throws StoreException {
        if (store == null) {
            try {
                store = OnDemand.create(Connector.class, "io.renderfarm.client.store.bucket.aws.AwsConnector")
                        .connect();
            } catch (NoClassDefFoundError e) {
                throw StoreException.unusable(
                        "s3:// needs software.amazon.awssdk:s3 and software.amazon.awssdk:url-connection-client on"
                                + " the class path",
                        e);
            }
        }
        return store;
    }

    /** What is known of the objects in one bucket. Only the thread that searches for sources uses it. */
    synchronized ObjectStates statesIn(String bucket) throws StoreException {
        ObjectStore connected = store();
        return states.computeIfAbsent(bucket, first -> new ObjectStates(connected));
    }

    public RemoteLocation at(BucketKey key) {
        return new BucketLocation(this, key);
    }
}
