package io.renderfarm.server.imaging.metadata.xmp;

import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Size;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes a source's XMP describe an upright, 8-bit sRGB output that has nothing attached to it. */
public final class XmpEditor {
    public static final String REGION_DROPPED =
            "a face or other region was dropped from the metadata, as it has no known place in the output";

    private static final String TIFF = "http://ns.adobe.com/tiff/1.0/";
    private static final String EXIF = "http://ns.adobe.com/exif/1.0/";
    private static final String EXIF_EX = "http://cipa.jp/exif/1.0/";
    private static final String PHOTOSHOP = "http://ns.adobe.com/photoshop/1.0/";
    private static final String BASIC = "http://ns.adobe.com/xap/1.0/";
    private static final String NOTE = "http://ns.adobe.com/xmp/note/";
    private static final String GOOGLE = "http://ns.google.com/photos/1.0/";

    /** Namespaces that only describe a video, a gain map, a depth map or a second picture elsewhere in the source. */
    private static final List<String> ATTACHMENTS = List.of(
            GOOGLE + "container/",
            GOOGLE + "depthmap/",
            GOOGLE + "image/",
            GOOGLE + "audio/",
            "http://ns.google.com/photos/dd/1.0/",
            "http://ns.adobe.com/hdr-gain-map/",
            "http://ns.apple.com/HDRGainMap/",
            "http://ns.apple.com/pixeldatainfo/");

    private XmpEditor() {}

    /**
     * The edited packet, or null if it is too damaged to edit.
     *
     * @param fromStored where the source, as it is stored, lies in the output; or null if that is not known
     * @param fromUpright the same for the upright source
     * @param notes gets a line for each kind of thing that had to go
     */
    public static byte @Nullable [] describing(
            byte[] xmp, Size size, @Nullable Geometry fromStored, @Nullable Geometry fromUpright, Set<String> notes) {
        XmpPacket packet = XmpPacket.parse(xmp);
        if (packet == null) {
            return null;
        }
        packet.set(TIFF, "Orientation", 1);
        packet.set(TIFF, "ImageWidth", size.width());
        packet.set(TIFF, "ImageLength", size.height());
        packet.set(EXIF, "PixelXDimension", size.width());
        packet.set(EXIF, "PixelYDimension", size.height());
        // The file's own header holds the resolution, and EXIF the subject's place.
        packet.remove(TIFF, "XResolution", "YResolution", "ResolutionUnit");
        packet.remove(EXIF, "SubjectArea", "SubjectLocation");
        packet.remove(BASIC, "Thumbnails");

        packet.set(EXIF, "ColorSpace", 1);
        packet.remove(EXIF, "Gamma");
        packet.remove(EXIF_EX, "Gamma", "InteroperabilityIndex");
        packet.remove(PHOTOSHOP, "ICCProfile", "ColorMode");
        packet.remove(TIFF, "WhitePoint", "PrimaryChromaticities", "TransferFunction");
        packet.remove(TIFF, "BitsPerSample", "SamplesPerPixel", "PhotometricInterpretation", "Compression");

        ATTACHMENTS.forEach(packet::removeNamespaces);
        packet.removeIf(GOOGLE + "camera/", name -> name.startsWith("MotionPhoto") || name.startsWith("MicroVideo"));
        if (packet.remove(NOTE, "HasExtendedXMP")) {
            notes.add("extended XMP was not kept");
        }
        if (!FaceRegions.follow(packet, size, fromStored)) {
            notes.add(REGION_DROPPED);
        }
        if (!Panorama.follow(packet, size, fromUpright)) {
            notes.add("the panorama tags were dropped, as they cannot describe the output");
        }
        return packet.bytes();
    }
}
