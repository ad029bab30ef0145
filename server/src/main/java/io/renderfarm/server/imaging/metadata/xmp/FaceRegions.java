package io.renderfarm.server.imaging.metadata.xmp;

import io.renderfarm.server.imaging.picture.Geometry;
import io.renderfarm.server.imaging.picture.Geometry.Area;
import io.renderfarm.server.imaging.picture.Size;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Marked parts of a picture, faces above all. The Metadata Working Group's and Microsoft's are moved with the pixels;
 * both are measured on the picture as it is stored, before its orientation.
 */
final class FaceRegions {
    private static final String MWG = "http://www.metadataworkinggroup.com/schemas/regions/";
    private static final String AREA = "http://ns.adobe.com/xmp/sType/Area#";
    private static final String DIMENSIONS = "http://ns.adobe.com/xap/1.0/sType/Dimensions#";
    private static final String APPLE = "http://ns.apple.com/faceinfo/1.0/";
    private static final String MICROSOFT = "http://ns.microsoft.com/photo/1.2/t/Region#";
    private static final String IPTC = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/";
    private static final String ACDSEE = "http://ns.acdsee.com/regions/";

    private FaceRegions() {}

    /** Returns false if a region had to be removed. */
    static boolean follow(XmpPacket packet, Size size, @Nullable Geometry geometry) {
        boolean all = true;
        for (XmpPacket regions : packet.all(MWG, "Regions")) {
            for (XmpPacket area : regions.all(MWG, "Area")) {
                if (geometry == null || !moveArea(area, geometry)) {
                    area.listItem().remove();
                    all = false;
                }
            }
            regions.set(DIMENSIONS, "w", size.width());
            regions.set(DIMENSIONS, "h", size.height());
            if (regions.all(MWG, "Area").isEmpty()) {
                regions.remove();
            } else if (geometry != null && geometry.turns()) {
                regions.remove(MWG, "Rotation");
                regions.remove(APPLE, "AngleInfoRoll", "AngleInfoYaw");
            }
        }
        for (XmpPacket rectangle : packet.all(MICROSOFT, "Rectangle")) {
            if (geometry == null || !moveRectangle(rectangle, geometry)) {
                rectangle.listItem().remove();
                all = false;
            }
        }
        boolean inShares =
                packet.all(IPTC, "rbUnit").stream().allMatch(unit -> unit.text().equals("relative"));
        if (!Geometry.SAME.equals(geometry) || !inShares) {
            all &= !packet.remove(IPTC, "ImageRegion");
        }
        if (!Geometry.SAME.equals(geometry)) {
            all &= !packet.remove(ACDSEE, "Regions");
        }
        return all;
    }

    /** A rectangle, a circle or a point, given by its centre. */
    private static boolean moveArea(XmpPacket area, Geometry geometry) {
        Area moved = geometry.map(Area.around(
                area.number(AREA, "x"),
                area.number(AREA, "y"),
                extent(area.number(AREA, "w")),
                extent(area.number(AREA, "h"))));
        // A circle's diameter is a share of the shorter side, which a crop may change.
        boolean resizedCircle = area.number(AREA, "d") > 0 && Math.abs(geometry.width() * geometry.height()) != 1;
        if (!moved.centreIsInside() || resizedCircle) {
            return false;
        }
        Area kept = moved.clipped();
        area.set(AREA, "x", kept.centreX());
        area.set(AREA, "y", kept.centreY());
        area.set(AREA, "w", kept.width());
        area.set(AREA, "h", kept.height());
        return true;
    }

    private static double extent(double given) {
        return given > 0 ? given : 0;
    }

    /** Left, top, width and height, with commas between. */
    private static boolean moveRectangle(XmpPacket rectangle, Geometry geometry) {
        double[] given = Arrays.stream(rectangle.text().split(",", -1))
                .mapToDouble(XmpPacket::number)
                .toArray();
        Area moved = given.length == 4 ? geometry.map(new Area(given[0], given[1], given[2], given[3])) : null;
        if (moved == null || !moved.centreIsInside()) {
            return false;
        }
        Area kept = moved.clipped();
        rectangle.set(DoubleStream.of(kept.left(), kept.top(), kept.width(), kept.height())
                .mapToObj(XmpPacket::decimal)
                .collect(Collectors.joining(", ")));
        return true;
    }
}
