package io.renderfarm.client.store.bucket;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.client.store.Draft;
import io.renderfarm.client.store.Location;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A file of the client's own, such as the manifest. It waits on the local disk, and one PUT publishes it whole. */
final class BucketDraft implements Draft {
    private @Nullable Path file;

    @Override
    public void write(NewFile.Content content) throws IOException {
        file = Files.createTempFile("renderfarm-", ".draft");
        // Not a channel, which an interrupt would close.
        try (OutputStream out = new FileOutputStream(file.toFile())) {
            content.writeTo(out);
        }
    }

    @Override
    public String address() throws IOException {
        throw new IOException("a worker writes an object under its final name, and not as a draft");
    }

    @Override
    public long size() throws IOException {
        return Files.size(requireNonNull(file));
    }

    @Override
    public void publish(Location target) throws IOException {
        BucketLocation object = (BucketLocation) target;
        String name = object.key().name().toLowerCase(Locale.ROOT);
        String type = name.endsWith(".json")
                ? "application/json"
                : name.endsWith(".csv") ? "text/csv; charset=utf-8" : ObjectParts.TEXT;
        object.ask(store -> {
            store.put(object.key(), requireNonNull(file), type);
            return true;
        });
        object.deleteIf(new ObjectParts(object)::has);
    }

    @Override
    public void close() {
        if (file != null && !file.toFile().delete()) {
            LoggerFactory.getLogger(BucketDraft.class).debug("cannot delete {}", file);
        }
    }
}
