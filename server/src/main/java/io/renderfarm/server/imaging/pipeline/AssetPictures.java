package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.format.Parsers;
import io.renderfarm.server.imaging.imageio.JavaEngine;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.ScalingStep;
import io.renderfarm.server.imaging.picture.Size;
import io.renderfarm.server.imaging.picture.StepContext;
import io.renderfarm.server.imaging.resample.Lanczos;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives steps and scenes the files that they name, decoded once for all tasks. */
public final class AssetPictures {
    /** An asset's content hash, and the size that it was scaled to if it was. */
    private record Key(String hash, @Nullable Size size) {}

    private static final int ENTRY_OVERHEAD = 256;

    private final Engines engines;
    private final Guard guard;
    private final long heap = Runtime.getRuntime().maxMemory();
    private final BoundedCache<Key, Picture> cache = new BoundedCache<>(
            Math.min(heap / 8, 512L << 20), picture -> 4L * picture.argb().length + ENTRY_OVERHEAD, picture -> {});

    private final ImageEngine java = new JavaEngine();

    public AssetPictures(Engines engines, Guard guard) {
        this.engines = engines;
        this.guard = guard;
    }

    /** The context of one recipe or scene frame, whose content hashes are given by file name. */
    public StepContext context(Map<String, String> hashes, Map<String, String> variables, RenderHost host) {
        return new Context(hashes, variables, host);
    }

    /** Java decodes what it can, whatever the task's engine, so that an overlay is the same on every worker. */
    public Picture decode(ByteBuffer content, @Nullable Size size, Consumer<Format> beforeNativeDecoder)
            throws RenderException, InterruptedException {
        guard.checkBytes(content.limit());
        PictureFile file = Parsers.parse(content);
        ImageEngine engine = java.info().reads().contains(file.format())
                ? java
                : engines.readers(Engine.AUTO, file.format()).get(0);
        return Decoders.tryInTurn(file, List.of(engine), beforeNativeDecoder, source -> {
            guard.checkSource(source.header());
            Size wanted = size == null ? source.header().upright() : size;
            Scaler scaler = Scaler.of(
                    source,
                    List.of(new Scaler.Request(ScalingStep.Plan.whole(wanted), Scaler.Purpose.LOSSLESS)),
                    false);
            checkRoom(wanted, scaler.footprint().heap());
            return scaler.next().get(0).picture().trimAlpha();
        });
    }

    /** No task's estimate covers an asset, so one must be small beside the heap. */
    private void checkRoom(Size size, long bytes) throws RenderException {
        guard.checkOutput(size, 1);
        if (bytes > heap / 4) {
            throw new RenderException(
                    Cause.TOO_LARGE, "at " + size + " it needs more than a quarter of this worker's heap");
        }
    }

    private final class Context implements StepContext {
        private final Map<String, String> hashes;
        private final Map<String, String> variables;
        private final RenderHost host;

        Context(Map<String, String> hashes, Map<String, String> variables, RenderHost host) {
            this.hashes = hashes;
            this.variables = variables;
            this.host = host;
        }

        @Override
        public Map<String, String> variables() {
            return variables;
        }

        @Override
        public boolean has(String name) {
            return hashes.containsKey(name);
        }

        @Override
        public String hash(String name) throws RenderException {
            String hash = hashes.get(name);
            if (hash == null) {
                throw new RenderException(Cause.BAD_INPUT, "the file '" + name + "' was not sent with the task");
            }
            return hash;
        }

        @Override
        public byte[] file(String name) throws RenderException {
            return host.asset(hash(name));
        }

        @Override
        public Picture picture(String name) throws RenderException {
            return cached(name, null, () -> decode(ByteBuffer.wrap(file(name)), null, host::beforeNativeDecoder));
        }

        @Override
        public Picture picture(String name, Size size) throws RenderException {
            Picture known = cache.get(new Key(hash(name), size));
            if (known != null) {
                return known;
            } else if (Parsers.isDrawing(ByteBuffer.wrap(file(name)))) {
                return cached(name, size, () -> decode(ByteBuffer.wrap(file(name)), size, host::beforeNativeDecoder));
            }
            Picture natural = picture(name);
            return natural.size().equals(size)
                    ? natural
                    : cached(name, size, () -> {
                        checkRoom(size, 4 * size.pixels());
                        return Lanczos.scale(natural, ScalingStep.Plan.whole(size));
                    });
        }

        @Override
        public Picture scale(Picture picture, ScalingStep.Plan plan) {
            return Lanczos.scale(picture, plan);
        }

        private Picture cached(String name, @Nullable Size size, BoundedCache.Maker<Picture, RenderException> maker)
                throws RenderException {
            Key key = new Key(hash(name), size);
            try {
                return cache.get(key, maker);
            } catch (RenderException e) {
                throw e.prefixed("'" + name + "': ");
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new RenderException(Cause.WORKER_FAULT, "interrupted while reading '" + name + "'");
            }
        }
    }
}
