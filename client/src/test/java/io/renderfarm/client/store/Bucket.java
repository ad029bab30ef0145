package io.renderfarm.client.store;

import io.renderfarm.api.internal.disk.NewFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;

/** A store as a bucket is: whole objects under flat keys, with no folders, no rename and no append. */
public record Bucket(NavigableMap<String, byte[]> objects, BlockingQueue<Thread> deleters, String key)
        implements Location {
    public Bucket() {
        this(new ConcurrentSkipListMap<>(), new LinkedBlockingQueue<>(), "out");
    }

    @Override
    public Bucket resolve(String name) {
        return new Bucket(objects, deleters, key + "/" + name);
    }

    @Override
    public Location parent() {
        return new Bucket(objects, deleters, key.substring(0, key.lastIndexOf('/')));
    }

    @Override
    public Optional<Path> file() {
        return Optional.empty();
    }

    @Override
    public Optional<Stamp> stat() {
        return Optional.ofNullable(objects.get(key)).map(bytes -> new Stamp(bytes.length, Arrays.hashCode(bytes)));
    }

    private Map<String, byte[]> under() {
        return objects.subMap(key + "/", key + "0");
    }

    @Override
    public List<String> list() {
        return under().keySet().stream()
                .map(name -> name.substring(key.length() + 1).split("/", 2)[0])
                .distinct()
                .toList();
    }

    @Override
    public InputStream read() throws IOException {
        if (!objects.containsKey(key)) {
            throw new NoSuchFileException(key);
        }
        return new ByteArrayInputStream(objects.get(key));
    }

    @Override
    public Draft draft(String name) {
        ByteArrayOutputStream held = new ByteArrayOutputStream();
        return new Draft() {
            @Override
            public void write(NewFile.Content content) throws IOException {
                content.writeTo(held);
            }

            @Override
            public String address() {
                return resolve(name).key;
            }

            @Override
            public long size() {
                return held.size();
            }

            @Override
            public void publish(Location target) {
                objects.put(((Bucket) target).key, held.toByteArray());
            }

            @Override
            public void close() {
                deleters.add(Thread.currentThread());
            }
        };
    }

    @Override
    public OutputStream append() {
        ByteArrayOutputStream whole = new ByteArrayOutputStream() {
            @Override
            public void close() {
                objects.put(key, toByteArray());
            }
        };
        whole.writeBytes(objects.getOrDefault(key, new byte[0]));
        return whole;
    }

    @Override
    public void delete() {
        objects.remove(key);
        under().clear();
    }

    @Override
    public Optional<Closeable> lock() {
        return objects.putIfAbsent(key, new byte[0]) == null ? Optional.of(this::delete) : Optional.empty();
    }

    @Override
    public boolean ignoresCase() {
        return false;
    }

    @Override
    public boolean failsEveryWrite(IOException failure) {
        return false;
    }

    @Override
    public String toString() {
        return key;
    }
}
