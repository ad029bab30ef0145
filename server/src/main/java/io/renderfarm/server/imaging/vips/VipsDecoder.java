package io.renderfarm.server.imaging.vips;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.MemoryShortage;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.codec.SampleRows;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.container.UndecodableException;
import io.renderfarm.server.imaging.format.ProbedFile;
import io.renderfarm.server.imaging.format.heif.HeifFile;
import io.renderfarm.server.imaging.format.jpeg.JpegFile;
import io.renderfarm.server.imaging.format.png.PngFile;
import io.renderfarm.server.imaging.format.svg.SvgFile;
import io.renderfarm.server.imaging.format.tiff.TiffFile;
import io.renderfarm.server.imaging.imageio.JpegDecoder;
import io.renderfarm.server.imaging.picture.Size;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decodes a still picture with the one loader that its content calls for, and streams its raw samples. */
final class VipsDecoder implements Decoder {
    static final Map<Format, String> LOADERS = Map.of(
            Format.JPEG, "jpegload_buffer",
            Format.PNG, "pngload_buffer",
            Format.WEBP, "webpload_buffer",
            Format.TIFF, "tiffload_buffer",
            Format.HEIC, "heifload_buffer",
            Format.AVIF, "heifload_buffer",
            Format.SVG, "svgload_buffer",
            Format.JXL, "jxlload_buffer",
            Format.JP2, "jp2kload_buffer",
            Format.PDF, "pdfload_buffer");

    /** How much larger than wanted a shrunk JPEG must stay. libjpeg shrinks by averaging, which aliases fine detail. */
    private static final double MARGIN = 1.5;

    /** Enough for half size, where the next choice costs the most, unless the picture is dense with detail. */
    private static final double NARROW_MARGIN = 1.15;

    /** Fine detail takes bits. Decoding such a file is mostly reading them, so shrinking gains the least there too. */
    private static final int DENSE_BITS_PER_PIXEL = 4;

    /** Shrinking below this saves a millisecond or two, and costs a small output its edges and its colour detail. */
    private static final int FEWEST_SHRUNK_PIXELS = 200_000;

    private static final int SEQUENTIAL = 1;
    private static final int FAIL_ON_ERROR = 2;
    private static final int FAIL_ON_WARNING = 3;
    private static final int STRIP_ROWS = 16;
    private static final int LARGEST_DRAWN_SIDE = 32_000;
    private static final double PDF_PIXELS_PER_POINT = ProbedFile.PDF_DPI / 72.0;

    /** libjxl and OpenJPEG hold each sample in four bytes, and more than once. */
    private static final int WORKING_COPIES = 14;

    /** Lab, LabQ, LCh, LabS and XYZ. */
    private static final Set<Integer> DEVICE_INDEPENDENT = Set.of(13, 16, 19, 21, 12);

    /** What a loader says of a file before it decodes it. */
    private record Probe(Size size, int bytesPerPixel, int pages, byte @Nullable [] profile) {}

    private final Vips vips;
    private final Header header;
    private PictureFile file;

    VipsDecoder(Vips vips, PictureFile file) throws RenderException {
        this.vips = vips;
        this.file = file;
        if (file instanceof SvgFile svg && svg.header().isEmpty()) {
            this.file = svg.reaching(probe().size());
        }
        if (file instanceof HeifFile heif) {
            Probe found = probe();
            header = heif.header(found.size, found.bytesPerPixel, found.pages);
        } else if (file instanceof ProbedFile probed) {
            Probe found = file.format() == Format.PDF ? probePage(probed.page()) : probe();
            header = probed.header(found.size, found.profile, found.bytesPerPixel, found.pages);
        } else {
            header = this.file.header().orElseThrow();
        }
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public Footprint footprint(Size wanted) {
        long strips = 512L * header.stored().width() * header.bytesPerPixel();
        long pixels;
        if (file instanceof JpegFile jpeg) {
            pixels = jpeg.coefficientBytes();
        } else if (isDrawing()) {
            pixels = (long) (12 * header.stored().pixels() * Math.pow(drawingScale(wanted), 2));
        } else if (file instanceof ProbedFile) {
            pixels = WORKING_COPIES * header.sampleBytes();
        } else {
            pixels = header.streams() ? 0 : 3 * header.sampleBytes();
        }
        return new Footprint(0, file.length() + Math.min(strips, header.sampleBytes()) + pixels);
    }

    @Override
    public void next(Size wanted, RowSink sink) throws RenderException, InterruptedException {
        if (file instanceof TiffFile tiff) {
            tiff.verify(false);
        }
        int warningsBefore = Vips.warnings();
        try (Scope scope = new Scope(vips)) {
            int shrink = file.format() == Format.JPEG ? jpegShrink(wanted) : 1;
            Scope.Image image = switch (file.format()) {
                case JPEG -> load(scope, "shrink", shrink);
                // librsvg recurses on nested groups, deeper than a Java thread's stack allows.
                case SVG -> scope.inMemory(load(scope, "scale", drawingScale(wanted)));
                // A page is drawn on white, so its alpha says nothing.
                case PDF ->
                    scope.call(
                            "extract_band", scope.inMemory(load(scope, pageOptions(drawingScale(wanted)))), 0, "n", 3);
                default -> load(scope);
            };
            if (!isDrawing() && shrink == 1 && !image.size().equals(header.stored())) {
                throw Damage.of(file.format(), "it gives two different sizes");
            }
            stream(scope, grayIfItsProfileIs(scope, plainSamples(scope, image)), shrink, sink);
        } catch (VipsException e) {
            // Another thread may have taken libvips's words, so the memory is also asked for again.
            throw e.outOfMemory || !Scope.canAllocate(footprint(wanted).offHeap())
                    ? MemoryShortage.refusal()
                    : refusal();
        }
        if (file instanceof HeifFile) {
            // Reading a sound one leaves errors behind, which in time would crowd out real ones.
            vips.takeErrors();
        }
        // libvips can fail on every warning or on none, and says only as it closes a JPEG that there were some.
        if (file instanceof JpegFile jpeg && (!jpeg.ended() || Vips.warnings() != warningsBefore)) {
            vips.takeErrors();
            JpegDecoder.verify(jpeg);
        }
    }

    private boolean isDrawing() {
        return file.format() == Format.SVG || file.format() == Format.PDF;
    }

    private Probe probePage(int page) throws RenderException {
        Probe first = probe("scale", PDF_PIXELS_PER_POINT);
        if (page > first.pages) {
            throw Damage.noSuchPage(first.pages);
        }
        return page > 1 ? probe(pageOptions(1)) : first;
    }

    private Object[] pageOptions(double scale) {
        return new Object[] {"page", Math.max(0, ((ProbedFile) file).page() - 1), "scale", scale * PDF_PIXELS_PER_POINT
        };
    }

    private Probe probe(Object... options) throws RenderException {
        try (Scope scope = new Scope(vips)) {
            Scope.Image image = load(scope, options);
            return new Probe(
                    image.size(),
                    image.bands() * (image.format() == Scope.UCHAR ? 1 : 2),
                    scope.pages(image),
                    scope.profile(image));
        } catch (VipsException e) {
            throw e.outOfMemory ? MemoryShortage.refusal() : refusal();
        }
    }

    /** An SVG that comes as bytes has no address, so librsvg resolves no reference in it but {@code data:}. */
    private Scope.Image load(Scope scope, Object... options) throws VipsException {
        // Later versions leave a bad tile black, and say nothing, unless they are to fail on warnings.
        boolean strict = file instanceof TiffFile tiff && tiff.isTiled() && vips.isAtLeast(16);
        List<Object> all =
                new ArrayList<>(List.of("access", SEQUENTIAL, "fail_on", strict ? FAIL_ON_WARNING : FAIL_ON_ERROR));
        if (liftsLimits()) {
            all.addAll(List.of("unlimited", 1));
        }
        all.addAll(Arrays.asList(options));
        return scope.call(
                requireNonNull(LOADERS.get(file.format())), List.of(scope.blob(file.stream())), all.toArray());
    }

    /** The worker's own limits decide what is too large. Only an SVG's also guard against something else. */
    private boolean liftsLimits() {
        return switch (file.format()) {
            case JPEG, PNG, HEIC, AVIF -> true;
            case TIFF -> vips.isAtLeast(17);
            default -> file instanceof SvgFile svg && svg.isTame();
        };
    }

    /** Gray, RGB or CMYK, in 8 or 16 bits. */
    private Scope.Image plainSamples(Scope scope, Scope.Image image) throws VipsException, RenderException {
        if (DEVICE_INDEPENDENT.contains(image.interpretation())) {
            return scope.call("colourspace", image, Scope.SRGB);
        } else if (image.format() == Scope.FLOAT || image.format() == Scope.DOUBLE) {
            return scope.call(
                    "cast", scope.call("linear", image, scope.doubles(0xffff), scope.doubles(0.5)), Scope.USHORT);
        } else if (image.format() == Scope.UINT) {
            return scope.call("cast", image, Scope.USHORT, "shift", 1);
        } else if (image.format() != Scope.UCHAR && image.format() != Scope.USHORT) {
            throw Damage.unsupported(file.format(), "signed samples");
        }
        return image;
    }

    /** libvips makes RGB of every palette, but one of grays may have a gray profile or gamma. */
    private Scope.Image grayIfItsProfileIs(Scope scope, Scope.Image image) throws VipsException {
        return image.bands() >= 3 && hasPalette() && ColourProfile.needed(header.profile(), 1) != null
                ? scope.call("extract_band", image, 2, "n", image.bands() - 2)
                : image;
    }

    private boolean hasPalette() {
        return file instanceof TiffFile tiff
                ? tiff.hasPalette()
                : file.format() == Format.PNG && PngFile.hasPalette(file);
    }

    private void stream(Scope scope, Scope.Image image, int shrink, RowSink sink)
            throws VipsException, InterruptedException {
        int colours = image.interpretation() == Scope.CMYK && image.bands() >= 4 ? 4 : image.bands() < 3 ? 1 : 3;
        boolean deep = image.format() == Scope.USHORT;
        SampleRows rows = new SampleRows(
                new SampleRows.Layout(image.size(), shrink, colours, image.bands(), deep, false).of(file),
                header.profile(),
                sink);
        int length = image.size().width() * image.bands();
        byte[] narrow = new byte[deep ? 0 : length];
        short[] wide = new short[deep ? length : 0];
        scope.read(image, STRIP_ROWS, (samples, count) -> {
            for (long row = 0; row < count; row++) {
                if (deep) {
                    samples.read(2 * row * length, wide, 0, length);
                    rows.add(wide, 0);
                } else {
                    samples.read(row * length, narrow, 0, length);
                    rows.add(narrow, 0);
                }
            }
        });
    }

    private int jpegShrink(Size wanted) {
        double room = Math.min(
                (double) header.stored().width() / wanted.width(),
                (double) header.stored().height() / wanted.height());
        boolean dense =
                8 * file.length() > DENSE_BITS_PER_PIXEL * header.stored().pixels();
        for (int shrink = 8; shrink > 1; shrink /= 2) {
            double margin = shrink == 2 && !dense ? NARROW_MARGIN : MARGIN;
            if (room >= shrink * margin && header.stored().pixels() / shrink / shrink >= FEWEST_SHRUNK_PIXELS) {
                return shrink;
            }
        }
        return 1;
    }

    /** A drawing is drawn at the size that is wanted, so it is sharp at any. */
    private double drawingScale(Size wanted) {
        Size natural = header.stored();
        double scale = Math.max((double) wanted.width() / natural.width(), (double) wanted.height() / natural.height());
        double atLeastOnePixel = Math.max(scale, 1.0 / Math.min(natural.width(), natural.height()));
        return Math.min(
                atLeastOnePixel,
                Math.max(1, (double) LARGEST_DRAWN_SIDE / Math.max(natural.width(), natural.height())));
    }

    private RenderException refusal() {
        if (file instanceof HeifFile heif && heif.demand().isPresent()) {
            return new RenderException(
                    Cause.UNSUPPORTED,
                    "this worker's libheif cannot read the " + file.format() + " file: it "
                            + heif.demand().get());
        }
        if (file instanceof ProbedFile probed && probed.isEncrypted()) {
            return Damage.unsupported(Format.PDF, "a password");
        }
        return new UndecodableException(file.format(), "libvips", "");
    }
}
