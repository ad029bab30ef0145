package io.renderfarm.server.imaging.vips;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.ProvedFormats;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.Decoder;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.container.PictureFile;
import io.renderfarm.server.imaging.metadata.Metadata;
import io.renderfarm.server.imaging.picture.Bitmap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The {@code vips} engine, with libvips not loaded before a format needs it. Loading it is a sixth of a short job, and
 * ordinary JPEG and PNG files never reach it.
 */
public final class DeferredVips implements ImageEngine {
    private static final List<String> FOLDERS =
            List.of("/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/lib64", "/usr/lib");

    /** libvips 8.14 is {@code libvips.so.42.16}, and each later version has the next number. */
    private static final Pattern FILE = Pattern.compile("libvips\\.so\\.42\\.(\\d{1,4})\\.\\d+");

    private static final int OLDEST = 16;

    private final ImageEngine java;
    private final Capabilities.EngineInfo info;
    private volatile @Nullable ImageEngine loaded;

    private DeferredVips(ImageEngine java) {
        this.java = java;
        info = new Capabilities.EngineInfo(
                Engine.VIPS,
                "(not loaded yet)",
                new ProvedFormats(
                        EnumSet.allOf(Format.class),
                        format -> (format == Format.JPEG || format == Format.PNG ? java : reader(format))
                                .info()
                                .reads()
                                .contains(format)),
                new ProvedFormats(
                        EnumSet.allOf(Format.class),
                        format -> writer(format).info().writes().contains(format)));
    }

    /** Empty unless the system plainly has a libvips that is new enough, or if loading it has been tried already. */
    public static Optional<ImageEngine> ifInstalled(ImageEngine java) {
        return !Vips.wasTried() && isInstalled() ? Optional.of(new DeferredVips(java)) : Optional.empty();
    }

    static boolean isInstalled() {
        return FOLDERS.stream().map(Path::of).anyMatch(DeferredVips::hasRecentLibvips);
    }

    private static boolean hasRecentLibvips(Path folder) {
        try {
            Matcher name = FILE.matcher(
                    String.valueOf(folder.resolve("libvips.so.42").toRealPath().getFileName()));
            return name.matches() && Integer.parseInt(name.group(1)) >= OLDEST;
        } catch (IOException notThere) {
            return false;
        }
    }

    @Override
    public Capabilities.EngineInfo info() {
        return info;
    }

    @Override
    public boolean decodesNatively(Format format) {
        return !VipsEngine.IN_JAVA.contains(format);
    }

    @Override
    public Decoder open(PictureFile file) throws RenderException {
        return reader(file.format()).open(file);
    }

    @Override
    public boolean halvesChroma(Format format, EncoderSettings encoder) {
        return writer(format).halvesChroma(format, encoder);
    }

    @Override
    public byte[] encode(Bitmap picture, Format format, EncoderSettings encoder, Metadata metadata)
            throws RenderException, InterruptedException {
        return writer(format).encode(picture, format, encoder, metadata);
    }

    /** Whether loading libvips has been tried, and has failed. */
    public boolean isBroken() {
        return java.equals(loaded);
    }

    private ImageEngine reader(Format format) {
        return VipsEngine.IN_JAVA.contains(format) ? java : loaded();
    }

    private ImageEngine writer(Format format) {
        return VipsEngine.WRITTEN_IN_JAVA.contains(format) ? java : loaded();
    }

    /** Every picture asks, so the lock is taken only until the answer is known. */
    private ImageEngine loaded() {
        ImageEngine engine = loaded;
        return engine != null ? engine : load();
    }

    /** If libvips turns out not to work, Java does what it can. */
    private synchronized ImageEngine load() {
        ImageEngine engine = loaded;
        if (engine == null) {
            try {
                engine = VipsEngine.load("", java);
            } catch (IOException e) {
                LoggerFactory.getLogger(DeferredVips.class).warn("{}, so only the java engine is used", e.getMessage());
                engine = java;
            }
            loaded = engine;
        }
        return engine;
    }
}
