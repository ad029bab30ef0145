package io.renderfarm.server.imaging.placeholder;

import io.renderfarm.api.wire.Look;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.picture.Planes;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sums a picture up from a small copy of it. */
public final class Placeholder {
    /** ThumbHash takes no more. */
    private static final Size LARGEST = new Size(100, 100);

    private Placeholder() {}

    /** The picture is in {@code profile}, or in sRGB if that is null. */
    public static Look of(Bitmap picture, @Nullable ColourProfile profile, Size source) {
        Picture small = shrink(picture);
        small = profile == null ? small : profile.converted(small);
        return new Look(
                source.width(),
                source.height(),
                dominantColour(small),
                Base64.getEncoder().encodeToString(ThumbHash.of(small)));
    }

    private static Picture shrink(Bitmap picture) {
        ScalingStep.Plan plan = ScalingStep.Plan.whole(picture.size().scaledWithin(1, LARGEST));
        if (picture instanceof Planes planes && planes.halvesChroma()) {
            return new Planes(
                            shrink(planes.luma(), plan),
                            planes.chroma().stream()
                                    .map(plane -> shrink(plane, plan))
                                    .toList())
                    .picture();
        }
        return Lanczos.scale(picture.picture(), plan);
    }

    private static Plane shrink(Plane plane, ScalingStep.Plan plan) {
        return Planes.of(Lanczos.scale(new Planes(plane, List.of()).picture(), plan), false)
                .luma();
    }

    /** The mean of the fullest of 16 x 16 x 16 cells of colour, with each pixel weighted by its alpha. */
    private static int dominantColour(Picture picture) {
        long[] weights = new long[1 << 12];
        int fullest = 0;
        for (int pixel : picture.argb()) {
            weights[cell(pixel)] += pixel >>> 24;
            fullest = weights[cell(pixel)] > weights[fullest] ? cell(pixel) : fullest;
        }
        int rgb = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            double sum = 0;
            for (int pixel : picture.argb()) {
                sum += cell(pixel) == fullest ? (pixel >> shift & 255) * (pixel >>> 24) : 0;
            }
            rgb |= (int) Math.round(sum / Math.max(1, weights[fullest])) << shift;
        }
        return rgb;
    }

    private static int cell(int rgb) {
        return (rgb >> 12 & 0xf00) | (rgb >> 8 & 0xf0) | (rgb >> 4 & 0xf);
    }
}
