package io.renderfarm.server.imaging.pipeline;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.codec.RowSink;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Orientation;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes every size that a task starts from in one pass over a frame's rows. The largest are resampled as the rows
 * arrive, and then turned upright and into sRGB; one that is at most half of another is made from that.
 */
final class RowScaler implements Scaler, RowSink {
    /** A second pass at this ratio or more softens nothing that can be seen. Just under 2, for sizes are rounded. */
    private static final double CASCADE_RATIO = 1.95;

    private final Decoder decoder;
    private final Header header;
    private final boolean keepProfile;
    private final List<ScalingStep.Plan> plans = new ArrayList<>();

    /** Each distinct plan, largest first, and the plan that it is made from: itself if from the source. */
    private final Map<ScalingStep.Plan, ScalingStep.Plan> parents = new LinkedHashMap<>();

    private final List<Lanczos> direct = new ArrayList<>();
    private @Nullable ColourProfile profile;

    RowScaler(Decoder decoder, List<Request> requests, boolean keepProfile) {
        this.keepProfile = keepProfile;
        this.decoder = decoder;
        header = decoder.header();
        for (Request request : requests) {
            plans.add(request.plan());
        }
        List<ScalingStep.Plan> bySize = new ArrayList<>(plans);
        bySize.sort((a, b) -> Long.compare(b.scaled().pixels(), a.scaled().pixels()));
        for (ScalingStep.Plan plan : bySize) {
            ScalingStep.Plan parent = plan;
            for (ScalingStep.Plan larger : parents.keySet()) {
                parent = canMake(larger, plan) ? larger : parent;
            }
            parents.putIfAbsent(plan, parent);
        }
    }

    /** The size, as stored, that serves every plan. */
    private Size wanted() {
        int width = 1;
        int height = 1;
        for (ScalingStep.Plan plan : plans) {
            width = Math.max(width, plan.scaled().width());
            height = Math.max(height, plan.scaled().height());
        }
        return header.orientation().turn(new Size(width, height));
    }

    @Override
    public Footprint footprint() {
        long bytes = 0;
        int copies = header.orientation() == Orientation.UPRIGHT ? 1 : 2;
        for (ScalingStep.Plan plan : parents.keySet()) {
            bytes += 4L * copies * plan.kept().pixels()
                    + Lanczos.workingBytes(header.stored(), header.orientation().stored(plan));
        }
        return decoder.footprint(wanted()).plus(new Footprint(bytes, 0));
    }

    @Override
    public List<Bitmap> next() throws RenderException, InterruptedException {
        decoder.next(wanted(), this);
        Map<ScalingStep.Plan, Picture> made = new HashMap<>();
        for (Map.Entry<ScalingStep.Plan, ScalingStep.Plan> entry : parents.entrySet()) {
            Decoder.checkInterrupt();
            Picture parent = made.get(entry.getValue());
            made.put(
                    entry.getKey(),
                    parent == null ? finish(direct.remove(0).result()) : Lanczos.scale(parent, entry.getKey()));
        }
        List<Bitmap> pictures = new ArrayList<>();
        for (ScalingStep.Plan plan : plans) {
            pictures.add(requireNonNull(made.get(plan)));
        }
        return pictures;
    }

    @Override
    public void begin(Grid grid) {
        profile = grid.profile();
        // A shrunk JPEG has lost its last part of a pixel, so it spans more than its whole pixels do.
        Size span = grid.shrink() == 1 ? grid.size() : header.stored();
        Lanczos.Source source = new Lanczos.Source(
                grid.size(),
                (double) span.width() / grid.shrink(),
                (double) span.height() / grid.shrink(),
                grid.hasAlpha());
        for (Map.Entry<ScalingStep.Plan, ScalingStep.Plan> entry : parents.entrySet()) {
            if (entry.getKey().equals(entry.getValue())) {
                direct.add(Lanczos.of(source, header.orientation().stored(entry.getKey())));
            }
        }
    }

    @Override
    public void add(int[] argb, int offset) {
        for (Lanczos lanczos : direct) {
            lanczos.add(argb, offset);
        }
    }

    @Override
    public void addRgb(byte[] rgb, int offset) {
        for (Lanczos lanczos : direct) {
            lanczos.addRgb(rgb, offset);
        }
    }

    @Override
    public @Nullable ColourProfile keptProfile() {
        return keepProfile && profile != null && profile.canBeKept() ? profile : null;
    }

    @Override
    public boolean keepsProfile() {
        return keepProfile;
    }

    private Picture finish(Picture stored) {
        if (profile != null && keptProfile() == null) {
            profile.convertInPlace(stored);
        }
        return header.orientation().turn(stored);
    }

    private boolean canMake(ScalingStep.Plan larger, ScalingStep.Plan plan) {
        Size from = larger.scaled();
        boolean whole = larger.kept().equals(from);
        boolean enlarged = from.width() > header.upright().width()
                || from.height() > header.upright().height();
        return whole
                && !enlarged
                && from.width() >= CASCADE_RATIO * plan.scaled().width()
                && from.height() >= CASCADE_RATIO * plan.scaled().height();
    }
}
