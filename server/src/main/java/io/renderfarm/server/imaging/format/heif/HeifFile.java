package io.renderfarm.server.imaging.format.heif;

import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.bytes.Bytes;
import io.renderfarm.server.imaging.colour.DeclaredColour;
import io.renderfarm.server.imaging.container.Damage;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.format.heif.HeifItems.Item;
import io.renderfarm.server.imaging.metadata.Density;
import io.renderfarm.server.imaging.metadata.Exif;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Size;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A HEIC or AVIF file that holds all the data of its picture. libheif turns and crops it, and so gives its size. */
public final class HeifFile implements PictureFile {
    private static final int LARGEST_METADATA = 16 << 20;

    private final List<Box> boxes;
    private final HeifItems items;
    private final Item primary;

    /** The primary item if it is coded, else the first tile or layer that it is made of. */
    private final Item coded;

    private final Format format;
    private final ByteBuffer stream;
    private final byte @Nullable [] profile;
    private final Metadata metadata;
    private final List<String> unread = new ArrayList<>();

    public HeifFile(ByteBuffer data, Format branded) throws RenderException {
        boxes = Box.in(data, 0);
        List<Box> meta =
                Box.first(boxes, "meta").map(box -> Box.in(box.body(), 4)).orElse(List.of());
        if (meta.isEmpty() && Box.first(boxes, "moov").isEmpty()) {
            throw Damage.cutShort(branded);
        }
        items = new HeifItems(data, meta);
        primary = items.primary();
        Item part = primary;
        for (int depth = 0; depth < 4 && !part.references("dimg").isEmpty(); depth++) {
            part = part.references("dimg").get(0);
        }
        coded = part;
        format = coded.type.equals("av01") ? Format.AVIF : coded.type.equals("hvc1") ? Format.HEIC : branded;
        if (!primary.whole || !primary.references("dimg").stream().allMatch(tile -> tile.whole)) {
            throw Damage.cutShort(format);
        }
        // libheif refuses a file in which something that is no box follows the last one.
        int end = boxes.get(boxes.size() - 1).end();
        stream = end >= items.dataEnd() && !meta.isEmpty() ? data.slice(0, end) : data;
        metadata = readMetadata();
        profile = readProfile();
        noteWhatIsLeft();
    }

    @Override
    public Format format() {
        return format;
    }

    @Override
    public Optional<Header> header() {
        return Optional.empty();
    }

    @Override
    public List<ByteBuffer> stream() {
        return List.of(stream);
    }

    /** The header, given what the decoder found. It has already turned the picture, whatever the EXIF says. */
    public Header header(Size turned, int bytesPerPixel, int pages) {
        List<String> notes = new ArrayList<>(unread);
        if (pages > 1) {
            notes.add(Header.FURTHER_PAGES);
        }
        return Header.still(turned, profile, metadata, bytesPerPixel, false)
                .alreadyTurned()
                .withNotes(notes);
    }

    /** What a sound file may have that a libheif cannot read though it has the format's codec, in words for users. */
    public Optional<String> demand() {
        if (hasToneMap()) {
            return Optional.of(
                    "has an HDR gain map of the kind that iOS 18 writes, which needs libheif 1.18 or newer (libheif1 of Debian 13, or of bookworm-backports)");
        } else if (primary.type.isEmpty() && Box.first(boxes, "moov").isPresent()) {
            return Optional.of("is a sequence with no still picture, which libvips does not read");
        }
        return Optional.ofNullable(
                        switch (coded.type) {
                            case "avc1" -> "H.264";
                            case "vvc1" -> "H.266";
                            case "jpeg" -> "JPEG";
                            case "j2k1" -> "JPEG 2000";
                            case "unci" -> "uncompressed samples";
                            default -> null;
                        })
                .map(codec -> "holds " + codec + ", which needs a libheif with a decoder for that");
    }

    /** Overwrites the EXIF of a file that libvips wrote, as it puts in a resolution and a colour space of its own. */
    public static byte[] withTrueExif(byte[] file, Density density) throws RenderException {
        for (Item item : new HeifFile(ByteBuffer.wrap(file), Format.AVIF).items.all()) {
            if (item.type.equals("Exif") && item.extents.size() == 1) {
                Exif.describeEncoding(exifIn(item.extents.get(0)), density);
            }
        }
        return file;
    }

    private boolean hasToneMap() {
        return items.all().stream().anyMatch(item -> item.type.equals("tmap"));
    }

    /** An ICC profile comes before code points, and the picture's own before its tiles'. */
    private byte @Nullable [] readProfile() {
        ByteBuffer codes = null;
        for (Item item : List.of(primary, coded)) {
            for (Box property : item.properties) {
                ByteBuffer body = property.type().equals("colr") ? property.body() : ByteBuffer.allocate(0);
                if (Bytes.has(body, 0, "prof") || Bytes.has(body, 0, "rICC")) {
                    return Bytes.rest(body, 4);
                } else if (codes == null && Bytes.has(body, 0, "nclx")) {
                    codes = body;
                }
            }
        }
        if (codes != null) {
            // libheif has applied the matrix and the range.
            return DeclaredColour.ofCodes(Bytes.u16(codes, 4), Bytes.u16(codes, 6), true, false);
        }
        return format == Format.AVIF && !coded.extents.isEmpty() ? Av1Colour.profile(coded.extents.get(0)) : null;
    }

    private Metadata readMetadata() {
        byte[] block = describing(item -> item.type.equals("Exif"));
        Metadata found = Metadata.of(
                        block == null ? null : Bytes.rest(exifIn(ByteBuffer.wrap(block)), 0),
                        describing(item -> item.type.equals("mime") && item.description.contains("rdf+xml")),
                        null,
                        null,
                        Density.NONE)
                .withOrientation(turn());
        // Only this box shapes the pixels. It gives their width and height, before they are turned.
        Density shape = primary.property("pasp")
                .map(box -> Density.shape(box.body().getInt(4), box.body().getInt(0)))
                .orElse(Density.NONE);
        if (shape.isSquare()) {
            return found.withDensity(found.density().ofOutput());
        }
        return found.withDensity(
                turn().geometry().swaps()
                        ? Density.shape(/* across= */ shape.down(), /* down= */ shape.across())
                        : shape);
    }

    /** The item starts with the offset of its TIFF structure. */
    private static ByteBuffer exifIn(ByteBuffer item) {
        long start = item.limit() < 4 ? item.limit() : Math.min(item.limit(), 4 + Bytes.u32(item, 0));
        return Bytes.slice(item, start, item.limit() - start);
    }

    private byte @Nullable [] describing(Predicate<Item> kind) {
        for (Item item : items.all()) {
            if (kind.test(item)
                    && item.whole
                    && item.references("cdsc").contains(primary)
                    && item.extents.stream().mapToLong(ByteBuffer::limit).sum() <= LARGEST_METADATA) {
                return Bytes.join(
                        item.extents.stream().map(part -> Bytes.rest(part, 0)).toArray(byte[][]::new));
            }
        }
        return null;
    }

    private Orientation turn() {
        Geometry all = Geometry.SAME;
        for (Box property : primary.properties) {
            if (property.type().equals("irot")) {
                all = all.then(Orientation.clockwise(-property.body().get(0)).geometry());
            } else if (property.type().equals("imir")) {
                boolean sideways = (property.body().get(0) & 1) != 0;
                all = all.then((sideways ? Orientation.MIRRORED : Orientation.FLIPPED).geometry());
            }
        }
        for (Orientation orientation : Orientation.values()) {
            if (orientation.geometry().equals(all)) {
                return orientation;
            }
        }
        return Orientation.UPRIGHT;
    }

    private void noteWhatIsLeft() {
        boolean applesGainMap = items.all().stream()
                .flatMap(item -> item.property("auxC").stream())
                .anyMatch(box -> Bytes.text(box.body(), 0, box.body().limit()).contains("hdrgainmap"));
        if (applesGainMap || hasToneMap()) {
            unread.add(Header.GAIN_MAP);
        }
        if (Box.first(boxes, "mpvd").isPresent()) {
            unread.add(Header.MOTION_VIDEO);
        }
        Optional<Box> samples =
                Box.first(boxes, "moov").flatMap(movie -> movie.descend("trak", "mdia", "minf", "stbl", "stsz"));
        if (samples.isPresent() && Bytes.u32(samples.get().body(), 8) > 1) {
            unread.add("only the first frame of an animated " + format + " was kept");
        }
    }
}
