package io.renderfarm.server.imaging.pipeline;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.codec.Region;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.filter.Flatten;
import io.renderfarm.server.imaging.format.OutputMetadata;
import io.renderfarm.server.imaging.format.gif.GifWriter;
import io.renderfarm.server.imaging.format.webp.WebpWriter;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One output on its way to bytes: its format's demands, its frames and its metadata. */
final class Encoding {
    private final ImageEngine engine;
    private final Format format;
    private final EncoderSettings encoder;
    private final Header source;
    private final Chain chain;
    private final Set<String> notes;

    private final ByteArrayOutputStream gifBytes = new ByteArrayOutputStream();
    private final WebpWriter webp = new WebpWriter();
    private @Nullable GifWriter gif;
    private @Nullable Picture previous;
    private int frames;

    /** What the pixels are in; null for sRGB. */
    private @Nullable ColourProfile profile;

    /** What the output cannot keep is added to the notes. */
    Encoding(
            ImageEngine engine,
            Format format,
            EncoderSettings asked,
            Header source,
            Chain chain,
            @Nullable ColourProfile profile,
            Set<String> notes) {
        this.profile = profile;
        this.engine = engine;
        this.format = format;
        EncoderSettings encoder = asked.forFormat(format);
        for (EncoderOption option : EncoderOption.values()) {
            if (asked.has(option) && !encoder.has(option)) {
                notes.add(EncoderSettings.whyUnused(option) + ", so it was not used for " + format);
            }
        }
        // Without a quality, the engine writes WebP losslessly.
        boolean lossy =
                format == Format.WEBP && !source.coding().losslessWebp() && !encoder.has(EncoderOption.LOSSLESS);
        this.encoder = lossy ? encoder.with(EncoderOption.QUALITY, encoder.quality(format)) : encoder;
        this.chain = chain;
        this.source = source;
        this.notes = notes;
    }

    static boolean animates(Format format) {
        return FormatTable.of(format).has(FormatTable.Trait.ANIMATION);
    }

    static void checkSize(Format format, Size size) throws RenderException {
        int longest = FormatTable.of(format).longestSide();
        if (size.width() > longest || size.height() > longest) {
            throw new RenderException(
                    Cause.TOO_LARGE,
                    "the output would be " + size + ", but " + format + " holds at most " + longest + " pixels a side");
        }
    }

    /** What encoding needs: a flattened or interleaved copy, the encoder's own buffers, and the file as it grows. */
    static Footprint footprint(@Nullable Format format, Size size, int frames) {
        boolean own = format == Format.JPEG || format == Format.PNG;
        int encoder = own ? 0 : format == Format.AVIF ? 120 : format == Format.WEBP ? 24 : 10;
        int copies = format == Format.GIF ? 56 : 14;
        return new Footprint(size.pixels() * (copies + 2L * (frames - 1)), size.pixels() * encoder);
    }

    /** Encodes a still picture. */
    Output still(Bitmap picture) throws RenderException, InterruptedException {
        checkSize(format, picture.size());
        if (source.frames() > 1) {
            notes.add("only the first frame of an animation was kept, as " + format + " output cannot animate");
        }
        Bitmap ready = picture;
        if (picture instanceof Picture pixels) {
            ready = FormatTable.of(format).has(FormatTable.Trait.ALPHA)
                    ? pixels.trimAlpha()
                    : Flatten.on(0xff000000 | encoder.background(), pixels);
        }
        if (profile != null && ready instanceof Picture pixels && pixels.isGray()) {
            // It is written with one channel, which an RGB profile does not fit.
            ready = profile.converted(pixels);
            profile = null;
        }
        Size size = picture.size();
        return Output.of(format, size.width(), size.height(), encode(ready, metadata(size)));
    }

    private byte[] encode(Bitmap picture, Metadata metadata) throws RenderException, InterruptedException {
        byte[] file = engine.encode(picture, format, encoder, metadata);
        if (file.length <= mostBytes()) {
            return file;
        }
        if (FormatTable.of(format).quality() == 0 || encoder.has(EncoderOption.LOSSLESS)) {
            throw QualitySearch.refusal(format, file.length, mostBytes(), "and has no quality to lower");
        }
        // A lossless source's WebP has not been tried at any quality yet.
        int tooHigh = encoder.quality(format) + (format == Format.WEBP && !encoder.has(EncoderOption.QUALITY) ? 1 : 0);
        return QualitySearch.best(
                format,
                mostBytes(),
                tooHigh,
                file.length,
                quality -> engine.encode(picture, format, encoder.with(EncoderOption.QUALITY, quality), metadata));
    }

    private int mostBytes() {
        return encoder.get(EncoderOption.MAX_FILE_SIZE, Integer.MAX_VALUE);
    }

    /** Adds the next frame of an animation. */
    void add(Picture frame) throws RenderException, InterruptedException {
        if (previous != null && !previous.size().equals(frame.size())) {
            throw new RenderException(
                    Cause.BAD_INPUT,
                    "the filters made frames of " + previous.size() + " and " + frame.size()
                            + ", but an animation has one size");
        }
        int delay = source.delays().get(frames++);
        if (format == Format.WEBP) {
            Region changed = previous == null
                    ? Region.whole(frame)
                    : Region.changed(previous, frame).evenCorner();
            webp.add(
                    engine.encode(changed.of(frame).trimAlpha(), format, encoder, Metadata.NONE),
                    changed.x(),
                    changed.y(),
                    delay);
        } else {
            try {
                gif = gif == null ? new GifWriter(gifBytes, source.plays()) : gif;
                gif.add(frame, delay, sourcePalette(frames - 1));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        previous = frame;
    }

    /** Ends an animation. */
    Output finish() throws RenderException, InterruptedException {
        Size size = requireNonNull(previous).size();
        if (gif != null) {
            try {
                gif.finish();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        byte[] file = format == Format.WEBP ? webp.finish(size, source.plays()) : gifBytes.toByteArray();
        file = OutputMetadata.addTo(file, format, metadata(size));
        if (file.length > mostBytes()) {
            throw QualitySearch.refusal(
                    format, file.length, mostBytes(), "and an animation's quality is not lowered to fit");
        }
        return Output.of(format, size.width(), size.height(), file);
    }

    private Metadata metadata(Size size) throws RenderException {
        Metadata own = source.metadata();
        if (encoder.has(EncoderOption.DPI)) {
            int dpi = encoder.get(EncoderOption.DPI, 0);
            own = own.withDensity(Density.dpi(dpi, dpi));
        }
        Metadata kept = encoder.has(EncoderOption.KEEP_METADATA)
                ? OutputMetadata.keptFrom(own, format, size, chain.geometry(), notes)
                : own.bare();
        return profile == null ? kept : kept.withProfile(profile.bytes());
    }

    /** Resampling makes new colours between a GIF's own, and the file stays small without them. */
    private @Nullable ByteBuffer sourcePalette(int frame) {
        List<ByteBuffer> palettes = source.coding().palettes();
        boolean onlyResampled = chain.rest().isEmpty() && !chain.head().scaled().equals(source.upright());
        return onlyResampled && !palettes.isEmpty() ? palettes.get(frame) : null;
    }
}
