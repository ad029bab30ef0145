package io.renderfarm.client.job.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.LazyList;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.client.job.plan.FinishedImages;
import io.renderfarm.client.packed.LongMap;
import io.renderfarm.client.packed.PackedTexts;
import io.renderfarm.client.store.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A manifest's content. There may be millions of images, so they are made, read and written one at a time. */
public final class Manifest implements NewFile.Content {
    /** Its name in OUT, unless it is given another. */
    public static final String USUAL_NAME = "manifest.json";

    private static final int VERSION = 1;
    private static final int START_BYTES = 200;

    private final Supplier<Stream<Json>> images;

    private Manifest(Supplier<Stream<Json>> images) {
        this.images = images;
    }

    /** Whether a file is empty or starts as a manifest of pictures does. A web app's has the same name. */
    public static boolean isOne(Location file) throws IOException {
        if (file.stat().isEmpty() || !file.file().map(Files::isRegularFile).orElse(true)) {
            return false;
        }
        try (InputStream in = file.read()) {
            return new String(in.readNBytes(START_BYTES), UTF_8)
                    .replaceAll("\\s", "")
                    .matches("(?s)|\\{\"version\":\\d+,\"images\":.*");
        }
    }

    /** The finished images, and among them those of an earlier manifest whose files are being kept. */
    public static Manifest of(FinishedImages finished, Location earlier, KeptFiles kept) throws IOException {
        if (kept.isEmpty() || !isOne(earlier)) {
            return new Manifest(() -> finished.stream().map(ManifestImage::of));
        }
        LongMap described = new LongMap();
        finished.stream()
                .forEach(image -> described.add(ManifestImage.identity(
                        image.source().name(), image.source().page())));
        List<Json> carried = read(
                        earlier,
                        image -> described.contains(ManifestImage.identity(image.text("source"), image.number("page")))
                                ? Optional.empty()
                                : ManifestImage.keeping(image, kept.of(image)))
                .orElse(List.of());
        return new Manifest(() -> merge(finished.stream().map(ManifestImage::of), carried));
    }

    /** An existing manifest without the files of these names; empty if it names none of them. */
    public static Optional<Manifest> without(Location file, Set<String> names) throws IOException {
        AtomicBoolean named = new AtomicBoolean();
        BiPredicate<String, Long> stays = (path, bytes) -> {
            named.compareAndSet(false, names.contains(path));
            return !names.contains(path);
        };
        return (isOne(file) ? read(file, image -> ManifestImage.keeping(image, stays)) : Optional.<List<Json>>empty())
                .filter(images -> named.get())
                .map(images -> new Manifest(images::stream));
    }

    /** What is left of a manifest's images; empty if it is damaged or of another version. */
    private static Optional<List<Json>> read(Location file, Function<Json, Optional<Json>> edit) throws IOException {
        List<String> images = new PackedTexts();
        try (InputStream in = file.read()) {
            Json rest = Json.readEach(
                    in, "images", image -> edit.apply(image).map(Json::toLine).ifPresent(images::add));
            return rest.number("version") == VERSION
                    ? Optional.of(new LazyList<>(images.size(), index -> parse(images.get(index))))
                    : Optional.empty();
        } catch (IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private static Json parse(String image) {
        try {
            return Json.read(image);
        } catch (IOException e) {
            throw new IllegalStateException("an image that was written here cannot be read", e);
        }
    }

    /** Each carried image comes before the first new one with a later source, so a folder's images stay in their order. */
    private static Stream<Json> merge(Stream<Json> fresh, List<Json> carried) {
        Iterator<Json> others = fresh.iterator();
        Iterator<Json> merged = new Iterator<>() {
            private @Nullable Json waiting;
            private int next;

            @Override
            public boolean hasNext() {
                return waiting != null || others.hasNext() || next < carried.size();
            }

            @Override
            public Json next() {
                Json image = waiting == null && others.hasNext() ? others.next() : waiting;
                if (image == null
                        || (next < carried.size()
                                && carried.get(next).text("source").compareTo(image.text("source")) < 0)) {
                    waiting = image;
                    return carried.get(next++);
                }
                waiting = null;
                return image;
            }
        };
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(merged, Spliterator.ORDERED), false);
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        new Json().put("version", VERSION).put("images", images.get()).writeLine(out);
    }

    /** Whether a file has just this content. */
    public boolean isIn(Location file) throws IOException {
        if (!isOne(file)) {
            return false;
        }
        try (InputStream old = file.read()) {
            Comparison comparison = new Comparison(old);
            writeTo(comparison);
            return comparison.same && old.read() < 0;
        }
    }

    /** Compares what is written to it with what a stream gives. */
    private static final class Comparison extends OutputStream {
        private final InputStream expected;
        boolean same = true;

        Comparison(InputStream expected) {
            this.expected = expected;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            same = same
                    && Arrays.equals(expected.readNBytes(length), Arrays.copyOfRange(bytes, offset, offset + length));
        }
    }
}
