package io.renderfarm.client.store;

import io.renderfarm.api.internal.disk.NewFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Content that has no final name yet. It appears under one whole, or not at all. */
public interface Draft extends Closeable {
    /** Gives it its content, in such a way that a power cut after {@link #publish} cannot leave a part of it. */
    void write(NewFile.Content content) throws IOException;

    /** Where a worker that reaches the store itself is to write the content, in place of {@link #write}. */
    String address() throws IOException;

    /** Its path, if it waits on the disk on which it will be published. */
    default Optional<Path> file() {
        return Optional.empty();
    }

    /** The size of what was written, here or by a worker to the {@link #address}. */
    long size() throws IOException;

    /** Puts it under a name in the same store, in place of whatever was there. */
    void publish(Location target) throws IOException;

    /** Deletes it, unless it was published. */
    @Override
    void close();

    /** Writes, publishes and closes. */
    default void publish(Location target, NewFile.Content content) throws IOException {
        try (Draft self = this) {
            self.write(content);
            self.publish(target);
        }
    }
}
