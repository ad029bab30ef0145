package io.renderfarm.server.imaging.vips;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.ProvedFormats;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.format.OutputMetadata;
import io.renderfarm.server.imaging.format.jpeg.write.JpegWriter;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.format.webp.WebpAnimationDecoder;
import io.renderfarm.server.imaging.format.webp.WebpFile;
import io.renderfarm.server.imaging.format.webp.WebpWriter;
import io.renderfarm.server.imaging.imageio.NarrowImage;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Planes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The {@code vips} engine. It leaves to Java GIF, PNM, and the formats that libvips reaches only through ImageMagick.
 * Java also writes JPEG and PNG.
 */
public final class VipsEngine implements ImageEngine {
    static final Set<Format> IN_JAVA = Set.of(Format.GIF, Format.BMP, Format.PSD, Format.ICO, Format.PNM, Format.TGA);
    static final Set<Format> WRITTEN_IN_JAVA = Set.of(Format.JPEG, Format.PNG, Format.GIF, Format.BMP);
    private static final Map<Format, String> SAVERS = Map.of(
            Format.WEBP, "webpsave_buffer",
            Format.TIFF, "tiffsave_buffer",
            Format.JXL, "jxlsave_buffer",
            Format.AVIF, "heifsave_buffer");

    private static final int TIFF_LZW = 5;
    private static final int WEBP_EFFORT = 4;

    private final Vips vips;
    private final ImageEngine java;
    private final Optional<WebpEncoder> webp;
    private final Capabilities.EngineInfo info;

    private VipsEngine(Vips vips, ImageEngine java) {
        this.vips = vips;
        this.java = java;
        webp = WebpEncoder.behind(vips);
        info = new Capabilities.EngineInfo(
                Engine.VIPS,
                vips.version(),
                new ProvedFormats(formats(IN_JAVA, VipsDecoder.LOADERS), vips.heif::reads),
                new ProvedFormats(formats(WRITTEN_IN_JAVA, SAVERS), vips.heif::writes));
    }

    /**
     * Loads libvips from a path, or for an empty one from where systems keep it.
     *
     * @throws IOException with the reason for users
     */
    public static VipsEngine load(String path, ImageEngine java) throws IOException {
        return new VipsEngine(Vips.load(path), java);
    }

    @Override
    public Capabilities.EngineInfo info() {
        return info;
    }

    @Override
    public boolean decodesNatively(Format format) {
        return !IN_JAVA.contains(format);
    }

    @Override
    public Decoder open(PictureFile file) throws RenderException {
        if (file instanceof WebpFile animation && !animation.frames().isEmpty()) {
            return new WebpAnimationDecoder(animation, this);
        }
        // libvips 8.14 takes the YCbCr of such a TIFF for RGB.
        boolean misread = file instanceof TiffFile tiff && tiff.plainLumaAndChroma();
        return misread || IN_JAVA.contains(file.format()) ? java.open(file) : new VipsDecoder(vips, file);
    }

    /** WebP always halves chroma, but at a quality where JPEG would not, it shows the finer detail of whole pixels. */
    @Override
    public boolean halvesChroma(Format format, EncoderSettings encoder) {
        return format == Format.WEBP
                ? !encoder.has(EncoderOption.LOSSLESS)
                        && JpegWriter.halvesChroma(encoder.quality(format))
                        && webp.isPresent()
                : java.halvesChroma(format, encoder);
    }

    @Override
    public byte[] encode(Bitmap picture, Format format, EncoderSettings encoder, Metadata metadata)
            throws RenderException, InterruptedException {
        if (WRITTEN_IN_JAVA.contains(format)
                || (format == Format.TIFF && NarrowImage.needsPalette(picture.picture()))) {
            return java.encode(picture, format, encoder, metadata);
        }
        try (Scope scope = new Scope(vips)) {
            if (picture instanceof Planes planes && halvesChroma(format, encoder)) {
                int effort = effort(format, encoder.get(EncoderOption.EFFORT, WEBP_EFFORT));
                return OutputMetadata.addTo(
                        webp.orElseThrow().write(scope, Planes.of(planes, true), encoder.quality(format), effort),
                        format,
                        metadata);
            }
            Scope.Image image = scope.image(picture.picture());
            if (format == Format.TIFF && picture.picture().isGray()) {
                // Blue is the gray, and alpha follows it.
                image = scope.call("extract_band", image, 2, "n", image.bands() - 2);
                image = scope.call("copy", image, "interpretation", Scope.GRAY);
            }
            List<Object> options = new ArrayList<>(options(format, encoder));
            if (encoder.has(EncoderOption.EFFORT)) {
                options.addAll(List.of("effort", effort(format, encoder.get(EncoderOption.EFFORT, 0))));
            }
            if (format == Format.AVIF && metadata.hasBlocks()) {
                image = carrying(scope, image, metadata);
            } else {
                options.addAll(vips.noMetadata());
            }
            byte[] file = scope.save(requireNonNull(SAVERS.get(format)), image, options);
            return OutputMetadata.addTo(format == Format.WEBP ? WebpWriter.bare(file) : file, format, metadata);
        } catch (VipsException e) {
            throw e.outOfMemory
                    ? MemoryShortage.refusal()
                    : new RenderException(
                            Cause.UNSUPPORTED,
                            "this worker's libvips could not write " + picture.size() + " as " + format);
        }
    }

    /** WebP's scale ends at 6, and JPEG XL's starts at 1. */
    private static int effort(Format format, int asked) {
        return Math.min(Math.max(asked, format == Format.JXL ? 1 : 0), format == Format.WEBP ? 6 : 9);
    }

    private static List<Object> options(Format format, EncoderSettings encoder) {
        if (encoder.has(EncoderOption.LOSSLESS)) {
            return List.of("lossless", 1);
        }
        int quality = encoder.quality(format);
        return switch (format) {
            case TIFF -> List.of("compression", TIFF_LZW);
            case JXL -> List.of("Q", quality);
            case AVIF -> List.of("Q", quality, "compression", HeifCodecs.AV1, "bitdepth", 8);
            default -> encoder.has(EncoderOption.QUALITY) ? List.of("Q", quality) : List.of("lossless", 1);
        };
    }

    /**
     * libvips writes only the EXIF tags that one of its loaders has parsed. So the metadata is loaded in a JPEG of one
     * red pixel, and the picture is laid over that.
     */
    private Scope.Image carrying(Scope scope, Scope.Image image, Metadata metadata)
            throws VipsException, RenderException, InterruptedException {
        byte[] jpeg = encode(
                new Picture(1, 1, new int[] {0xffff0000}, false), Format.JPEG, EncoderSettings.DEFAULT, metadata);
        Scope.Image carrier = scope.call("jpegload_buffer", List.of(scope.blob(List.of(ByteBuffer.wrap(jpeg)))));
        if (image.bands() > carrier.bands()) {
            carrier = scope.call("bandjoin_const", carrier, scope.doubles(255));
        }
        return scope.call("insert", List.of(carrier.pointer(), image.pointer()), 0, 0, "expand", 1);
    }

    private Set<Format> formats(Set<Format> inJava, Map<Format, String> operations) {
        Set<Format> formats = EnumSet.copyOf(inJava);
        for (Map.Entry<Format, String> operation : operations.entrySet()) {
            if (vips.has(operation.getValue())) {
                formats.add(operation.getKey());
            }
        }
        return formats;
    }
}
