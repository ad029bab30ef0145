package io.renderfarm.server.imaging.pipeline;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Look;
import io.renderfarm.api.wire.Output;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.placeholder.Placeholder;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An order fitted to its source, which takes that source's frames from their first size to one output. */
final class OutputLine {
    /** The most that choosing a palette needs. */
    private static final long SHADES_BYTES = 80 << 20;

    private final Pipeline.Order order;
    private final EncoderSettings encoder;
    private final Header source;
    private final Engines engines;
    private final Engine engine;
    private final Chain chain;
    private final Scaler.Purpose purpose;

    /** Null if it depends on whether the result has alpha. */
    private final @Nullable Format format;

    /** How many of the source's it takes. */
    final int frames;

    private @Nullable Encoding encoding;
    private @Nullable Look look;
    private @Nullable Output output;

    /** Refuses, before any pixel is decoded, what cannot be made. A scene has no source format. */
    OutputLine(
            Pipeline.Order order,
            Header source,
            @Nullable Format sourceFormat,
            Engines engines,
            Engine engine,
            Guard guard)
            throws RenderException {
        this.order = order;
        this.source = source;
        this.engines = engines;
        this.engine = engine;
        encoder = order.recipe().encoder();
        Format asked = order.recipe().format();
        if (asked != null) {
            engines.writer(engine, asked);
            format = asked;
        } else if (sourceFormat == null) {
            format = Format.PNG;
        } else {
            format = engines.findWriter(engine, sourceFormat).isPresent() ? sourceFormat : null;
        }
        frames = format != null && Encoding.animates(format) ? source.frames() : 1;
        chain = Chain.of(order.steps(), source.upright(), frames, guard);
        if (format == null || FormatTable.of(format).quality() == 0 || encoder.has(EncoderOption.LOSSLESS)) {
            purpose = Scaler.Purpose.LOSSLESS;
        } else if (chain.rest().isEmpty() && engines.writer(engine, format).halvesChroma(format, encoder)) {
            purpose = Scaler.Purpose.HALF_CHROMA;
        } else {
            purpose = Scaler.Purpose.LOSSY;
        }
        if (format != null && (chain.rest().isEmpty() || frames > 1)) {
            Encoding.checkSize(format, chain.result());
        }
    }

    Scaler.Request request() {
        return new Scaler.Request(chain.head(), purpose);
    }

    boolean keepsProfile() {
        return encoder.has(EncoderOption.KEEP_PROFILE)
                && (format == null || EncoderOption.KEEP_PROFILE.appliesTo(format));
    }

    /** What filtering and encoding need. */
    Footprint footprint() {
        long shades = encoder.has(EncoderOption.COLOURS) || format == Format.GIF
                ? Math.min(SHADES_BYTES, 200 * chain.result().pixels())
                : 0;
        return new Footprint(chain.heapBytes() + shades, 0).plus(Encoding.footprint(format, chain.result(), frames));
    }

    /** Whether the two differ only in their encoding, so that the filters need run only once. */
    boolean filtersAs(OutputLine other) {
        Recipe recipe = order.recipe();
        return request().equals(other.request())
                && keepsProfile() == other.keepsProfile()
                && recipe.filters().equals(other.order.recipe().filters())
                && recipe.assets().equals(other.order.recipe().assets());
    }

    /** Takes a picture that is in {@code profile}, or for null in sRGB. */
    Bitmap filter(Bitmap scaled, @Nullable ColourProfile profile) throws RenderException, InterruptedException {
        return chain.apply(
                profile == null || keepsProfile() ? scaled : profile.converted(scaled.picture()), order.context());
    }

    /** Takes what {@link #filter} made of a frame. What the output cannot keep is added to the notes. */
    void encode(int frame, Bitmap picture, @Nullable ColourProfile profile, Set<String> notes)
            throws RenderException, InterruptedException {
        if (encoding == null) {
            ColourProfile kept = keepsProfile() ? profile : null;
            look = encoder.withLook() ? Placeholder.of(picture, kept, source.upright()) : null;
            if (keepsProfile() && kept == null && hasProfileThatCannotBeKept()) {
                notes.add("a gray, CMYK or HDR profile cannot be kept, so the output is in sRGB");
            }
            Format chosen = format != null ? format : picture.picture().hasAlpha() ? Format.PNG : Format.JPEG;
            encoding = new Encoding(engines.writer(engine, chosen), chosen, encoder, source, chain, kept, notes);
        }
        if (frames == 1) {
            output = encoding.still(picture);
        } else {
            encoding.add(picture.picture());
            output = frame == frames - 1 ? encoding.finish() : null;
        }
    }

    /** Known once every frame has been encoded. */
    Output output() {
        Output made = requireNonNull(output);
        return look == null ? made : made.with(look);
    }

    private boolean hasProfileThatCannotBeKept() {
        byte[] profile = source.profile();
        return profile != null
                && ColourProfile.parse(profile)
                        .filter(parsed -> !parsed.canBeKept())
                        .isPresent();
    }
}
