package io.renderfarm.server.imaging.metadata.xmp;

import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Size;
import org.jspecify.annotations.Nullable;

/** Google's photo sphere tags, which say in pixels what part of a whole sphere the upright picture is. */
final class Panorama {
    private static final String GPANO = "http://ns.google.com/photos/1.0/panorama/";
    private static final double ROUNDING = 1e-9;

    private Panorama() {}

    /** Follows scaling and cropping. After anything else it removes the tags, and returns false if there were any. */
    static boolean follow(XmpPacket packet, Size size, @Nullable Geometry geometry) {
        boolean followed = geometry != null
                && !geometry.turns()
                && followAxis(packet, "Width", "Left", geometry.left(), geometry.width(), size.width())
                && followAxis(packet, "Height", "Top", geometry.top(), geometry.height(), size.height());
        packet.removeIf(GPANO, name -> followed && name.startsWith("LargestValidInteriorRect"));
        return followed || !packet.removeNamespaces(GPANO);
    }

    private static boolean followAxis(
            XmpPacket packet, String side, String edge, double start, double extent, int pixels) {
        String pictureTag = "CroppedAreaImage" + side + "Pixels";
        String sphereTag = "FullPano" + side + "Pixels";
        String edgeTag = "CroppedArea" + edge + "Pixels";
        if (start > ROUNDING || start + extent < 1 - ROUNDING) {
            return false;
        }
        double scale = pixels * extent / packet.number(GPANO, pictureTag);
        if (!(scale > 0) || Double.isInfinite(scale)) {
            // Without sizes the tags say that the picture is the whole sphere, which holds while nothing is cut off.
            return extent < 1 + ROUNDING && packet.all(GPANO, sphereTag).isEmpty();
        }
        packet.set(GPANO, pictureTag, pixels);
        packet.set(GPANO, sphereTag, (double) Math.round(packet.number(GPANO, sphereTag) * scale));
        packet.set(GPANO, edgeTag, (double) Math.round(packet.number(GPANO, edgeTag) * scale - start * pixels));
        return true;
    }
}
