package io.renderfarm.server.imaging.pipeline;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.BlockDecoder;
import io.renderfarm.server.imaging.codec.ColourProfile;
import io.renderfarm.server.imaging.codec.Footprint;
import io.renderfarm.server.imaging.container.Header;
import io.renderfarm.server.imaging.picture.Bitmap;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Plane;
import io.renderfarm.server.imaging.picture.Planes;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.resample.BlockResampler;
import io.renderfarm.server.imaging.resample.Detail;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes each size straight from a JPEG's coefficients, and has only those decoded that the largest needs. The results
 * stay in luma and chroma unless a colour profile must be applied.
 */
final class BlockScaler implements Scaler {
    private final BlockDecoder decoder;
    private final Header header;
    private final boolean keepProfile;
    private final List<BlockDecoder.Channel> channels;
    private final List<Request> requests;
    private final @Nullable ColourProfile profile;

    /** For each channel, the most that any request needs. */
    private final List<Size> frequencies = new ArrayList<>();

    BlockScaler(BlockDecoder decoder, List<Request> requests, boolean keepProfile) {
        this.keepProfile = keepProfile;
        this.decoder = decoder;
        this.requests = requests;
        header = decoder.header();
        channels = decoder.channels();
        profile = ColourProfile.needed(header.profile(), channels.size());
        for (int channel = 0; channel < channels.size(); channel++) {
            Size most = new Size(1, 1);
            for (Request request : requests) {
                Size needed = target(request, channel).frequencies();
                most = new Size(Math.max(most.width(), needed.width()), Math.max(most.height(), needed.height()));
            }
            frequencies.add(most);
        }
    }

    @Override
    public Footprint footprint() {
        long bytes = decoder.heapBytes(frequencies);
        for (Request request : requests) {
            // The planes as stored and upright, and the pixels that they may become.
            bytes += (2 * channels.size() + 4) * request.plan().kept().pixels();
            for (int channel = 0; channel < channels.size(); channel++) {
                bytes += target(request, channel).workingBytes();
            }
        }
        return new Footprint(bytes, 0);
    }

    @Override
    public List<Bitmap> next() throws RenderException, InterruptedException {
        Map<Request, List<BlockResampler>> resamplers = new LinkedHashMap<>();
        for (Request request : requests) {
            resamplers.put(request, new ArrayList<>());
        }
        List<BlockDecoder.BlockSink> sinks = new ArrayList<>();
        for (int channel = 0; channel < channels.size(); channel++) {
            Map<Request, BlockResampler> shared = new LinkedHashMap<>();
            for (Map.Entry<Request, List<BlockResampler>> entry : resamplers.entrySet()) {
                // The formats of one size differ at most in their chroma.
                Request request = isHalved(entry.getKey(), channel)
                        ? entry.getKey()
                        : new Request(entry.getKey().plan(), Purpose.LOSSY);
                BlockResampler resampler = shared.get(request);
                if (resampler == null) {
                    resampler = new BlockResampler(
                            target(request, channel), channels.get(channel).blocks());
                    shared.put(request, resampler);
                }
                entry.getValue().add(resampler);
            }
            List<BlockResampler> ofChannel = new ArrayList<>(shared.values());
            sinks.add((coefficients, offset, stride) -> {
                for (BlockResampler resampler : ofChannel) {
                    resampler.add(coefficients, offset, stride);
                }
            });
        }
        decoder.decode(frequencies, BlockResampler.COEFFICIENT_SCALE, sinks);
        List<Bitmap> results = new ArrayList<>();
        Map<List<BlockResampler>, Bitmap> finished = new HashMap<>();
        for (Request request : requests) {
            List<BlockResampler> done = requireNonNull(resamplers.get(request));
            Bitmap result = finished.get(done);
            result = result != null ? result : finish(done);
            finished.put(done, result);
            results.add(result);
        }
        return results;
    }

    @Override
    public @Nullable ColourProfile keptProfile() {
        return keepProfile && profile != null && profile.canBeKept() ? profile : null;
    }

    private BlockResampler.Target target(Request request, int channel) {
        ScalingStep.Plan plan = header.orientation().stored(request.plan());
        boolean halved = isHalved(request, channel);
        Detail detail = channel == 0 ? Detail.LOSSY_LUMA : Detail.LOSSY_CHROMA;
        if (!halved && requests.contains(new Request(request.plan(), Purpose.LOSSLESS))) {
            detail = Detail.FULL;
        } else if (!halved && requests.contains(new Request(request.plan(), Purpose.LOSSY))) {
            detail = Detail.FINE;
        }
        return new BlockResampler.Target(
                header.stored(), channels.get(channel).spacing(), plan, detail, halved, header.orientation());
    }

    private boolean isHalved(Request request, int channel) {
        return channel > 0 && request.purpose() == Purpose.HALF_CHROMA && profile == null;
    }

    private Bitmap finish(List<BlockResampler> done) {
        List<Plane> upright = new ArrayList<>();
        for (BlockResampler resampler : done) {
            upright.add(header.orientation().turn(resampler.result()));
        }
        Planes planes = new Planes(upright.get(0), upright.subList(1, upright.size()));
        if (profile == null || keptProfile() != null) {
            return planes;
        }
        Picture picture = planes.picture();
        profile.convertInPlace(picture);
        return picture;
    }
}
