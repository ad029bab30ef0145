package io.renderfarm.client.tracker;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.client.farm.FarmTask;
import io.renderfarm.client.store.FileLocation;
import io.renderfarm.client.store.Location;
import io.renderfarm.client.store.lookup.Stores;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One output to make from a source: filters, a format and a place. It is immutable, and each method returns a changed
 * copy. Unless it is given a file or an object, the result stays in memory.
 */
public final class Rendition {
    private final Recipe recipe;
    private final Path base;
    private final @Nullable Place place;

    /** Where the results go: to files or to objects. */
    private record Place(
            @Nullable Destination files, @Nullable BucketDestination objects) {}

    private Rendition(Recipe recipe, Path base, @Nullable Place place) {
        this.recipe = recipe;
        this.base = base;
        this.place = place;
    }

    /** Applies these filters in order. */
    public static Rendition of(List<Filter> filters) {
        return new Rendition(Recipe.of(null, filters.toArray(Filter[]::new)), Path.of(""), null);
    }

    /** Applies these filters, written as on the command line: {@code Rendition.of("resize=800x600,cover", "sharpen")}. */
    public static Rendition of(String... filters) {
        return of(Arrays.stream(filters).map(Filter::parse).toList());
    }

    /** Sets the format. The default is the source's own where it can be written, else JPEG, or PNG with alpha. */
    public Rendition format(Format format) {
        return encoded(requireNonNull(format), recipe.encoder());
    }

    /** Sets the quality of a lossy format, from 1 to 100. */
    public Rendition quality(int quality) {
        if (quality < 1 || quality > 100) {
            throw new IllegalArgumentException("quality must be from 1 to 100, not " + quality);
        }
        return with(EncoderOption.QUALITY, quality);
    }

    /** Sets the RGB colour that shows through alpha in a format that has none. The default is white. */
    public Rendition background(int rgb) {
        return with(EncoderOption.BACKGROUND, rgb & 0xffffff);
    }

    /** Whether EXIF, XMP and copyright are kept. By default they are dropped, and the location with them. */
    public Rendition keepMetadata(boolean keep) {
        return with(EncoderOption.KEEP_METADATA, keep ? 1 : 0);
    }

    /** Whether a JPEG is progressive. */
    public Rendition progressive(boolean progressive) {
        return with(EncoderOption.PROGRESSIVE, progressive ? 1 : 0);
    }

    /** Whether a WebP is lossless. */
    public Rendition lossless(boolean lossless) {
        return with(EncoderOption.LOSSLESS, lossless ? 1 : 0);
    }

    /** Gives a PNG a palette of at most so many colours, from 2 to 256. */
    public Rendition colours(int colours) {
        return checked(EncoderOption.COLOURS, colours);
    }

    /** Sets how hard PNG, WebP and AVIF are compressed, from 0, the quickest, to 9. */
    public Rendition effort(int effort) {
        return checked(EncoderOption.EFFORT, effort);
    }

    /** Lowers the quality until the file fits. If it cannot, the image fails with {@code TOO_LARGE}. */
    public Rendition maxFileSize(long bytes) {
        return checked(EncoderOption.MAX_FILE_SIZE, bytes);
    }

    /** Sets the pixels per inch that a JPEG, PNG, TIFF or BMP states, from 2 to 65,535. The default is the source's. */
    public Rendition dpi(int dpi) {
        return checked(EncoderOption.DPI, dpi);
    }

    /** Whether a wide-gamut RGB picture stays in its own colour profile. By default it becomes sRGB. */
    public Rendition keepProfile(boolean keep) {
        return with(EncoderOption.KEEP_PROFILE, keep ? 1 : 0);
    }

    private Rendition checked(EncoderOption option, long value) {
        return with(option, option.parse(Long.toString(value)));
    }

    private Rendition with(EncoderOption option, long value) {
        return new Rendition(recipe.with(option, value), base, place);
    }

    Rendition encoded(@Nullable Format format, EncoderSettings encoder) {
        return new Rendition(
                new Recipe(recipe.filters(), format, encoder, Map.of(), ResultRoute.MEMORY, recipe.fileOutput()),
                base,
                place);
    }

    /** One of the files of a .blend file's File Output nodes, counted from 1. */
    static Rendition ofFileOutput(int number) {
        return new Rendition(
                new Recipe(List.of(), null, EncoderSettings.DEFAULT, Map.of(), ResultRoute.MEMORY, number),
                Path.of(""),
                null);
    }

    /** Sets the folder in which the filters' overlays and fonts are looked for. The default is the current one. */
    public Rendition relativeTo(Path folder) {
        return new Rendition(recipe, requireNonNull(folder), place);
    }

    /** Writes to this file, by atomic rename. Unless a format is set, the file's extension chooses it. */
    public Rendition toFile(Path file) {
        return typedAs(file.toString()).toFile((source, sourceFormat, outputFormat) -> file);
    }

    private Rendition typedAs(String name) {
        return recipe.format() != null
                ? this
                : Format.ofFileName(name).map(this::format).orElse(this);
    }

    /** Writes each source's result to the file that the destination names, by atomic rename. */
    public Rendition toFile(Destination destination) {
        return new Rendition(recipe, base, new Place(requireNonNull(destination), null));
    }

    /**
     * Has the worker write to this object, given as {@code s3://BUCKET/KEY} with the key escaped as a URI's path is.
     * Unless a format is set, the key's extension chooses it.
     *
     * @throws IllegalArgumentException if the URI is not like that
     */
    public Rendition toBucket(URI object) {
        return typedAs(new Stores().remote(object).path()).toBucket((source, sourceFormat, outputFormat) -> object);
    }

    /** Has the worker write each source's result to the object that the destination names. */
    public Rendition toBucket(BucketDestination destination) {
        return new Rendition(recipe, base, new Place(null, requireNonNull(destination)));
    }

    /** What {@code MediaTracker} makes of a width and a height: a negative side follows from the other. */
    static Rendition scaled(int width, int height) {
        if (width == 0 || height == 0) {
            throw new IllegalArgumentException("a picture cannot be scaled to " + width + "x" + height);
        }
        String size = (width < 0 ? "" : width) + "x" + (height < 0 ? "" : height);
        Rendition plain =
                width < 0 && height < 0 ? of() : of("resize=" + size + (width < 0 || height < 0 ? "" : ",fill"));
        return plain.format(Format.PNG);
    }

    FarmTask.Order order() {
        return order(place != null);
    }

    FarmTask.Order order(boolean stored) {
        return new FarmTask.Order(recipe, base, stored, place != null && place.objects() != null);
    }

    Location target(Source source, @Nullable Format sourceFormat, Format output, Stores stores) throws IOException {
        Place to = requireNonNull(place);
        return to.objects() != null
                ? stores.remote(to.objects().resolve(source, sourceFormat, output))
                : new FileLocation(requireNonNull(to.files()).resolve(source, sourceFormat, output));
    }

    @Override
    public String toString() {
        return recipe.filters() + (recipe.format() == null ? "" : " as " + recipe.format());
    }
}
