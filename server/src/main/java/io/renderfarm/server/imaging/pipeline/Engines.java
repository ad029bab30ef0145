package io.renderfarm.server.imaging.pipeline;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.codec.ImageEngine;
import io.renderfarm.server.imaging.imageio.JavaEngine;
import io.renderfarm.server.imaging.vips.DeferredVips;
import io.renderfarm.server.imaging.vips.OldLibvipsException;
import io.renderfarm.server.imaging.vips.VipsEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The engines that work here, and the choice among them. */
public final class Engines {
    /** The path of the libvips library, or {@code none}. The system property overrides the environment variable. */
    public static final String PROPERTY = "renderfarm.libvips";

    private static final String VARIABLE = "RENDERFARM_LIBVIPS";
    private static final String INSTALL =
            "install it with 'apt install libvips42', 'dnf install vips' or 'brew install vips'";
    private static final String UPGRADE =
            "install 8.14 or newer, as Debian 12 and Ubuntu 24.04 have, or name one with " + VARIABLE;

    /** The preferred one first. */
    private final List<ImageEngine> working = new ArrayList<>();

    /** What the system's loader said, for the log. */
    public final List<Throwable> loadErrors = new ArrayList<>();

    private final List<String> missing = new ArrayList<>();

    /** What to do about a libvips that does not work. */
    private String advice = INSTALL;

    /** With {@link Engine#JAVA}, libvips is not loaded. With {@code defer}, it may not be until a picture needs it. */
    public Engines(Engine allowed, boolean defer) {
        ImageEngine java = new JavaEngine();
        if (allowed != Engine.JAVA) {
            String path = System.getProperty(PROPERTY, Objects.requireNonNullElse(System.getenv(VARIABLE), ""));
            try {
                if (path.equals("none")) {
                    throw new IOException("libvips is turned off by " + VARIABLE + "=none");
                }
                Optional<ImageEngine> deferred =
                        defer && path.isEmpty() ? DeferredVips.ifInstalled(java) : Optional.empty();
                working.add(deferred.isPresent() ? deferred.get() : VipsEngine.load(path, java));
            } catch (IOException e) {
                loadErrors.addAll(List.of(e.getSuppressed()));
                boolean old = e instanceof OldLibvipsException;
                missing.add(e.getMessage() + "; for HEIC, AVIF, SVG and WebP output, " + (old ? UPGRADE : INSTALL));
                advice = old ? "this worker's " + e.getMessage() + "; " + UPGRADE : INSTALL;
            }
        }
        if (allowed != Engine.VIPS) {
            working.add(java);
        }
    }

    public Capabilities capabilities(Set<String> filters) {
        List<Capabilities.EngineInfo> infos = new ArrayList<>();
        for (ImageEngine engine : working) {
            infos.add(engine.info());
        }
        return new Capabilities(infos, missing, filters);
    }

    /** The engines to try, in order. */
    public List<ImageEngine> readers(Engine wanted, Format format) throws RenderException {
        List<ImageEngine> readers = new ArrayList<>(matching(wanted));
        readers.removeIf(engine -> !engine.info().reads().contains(format));
        if (readers.isEmpty()) {
            throw lacking("reading " + format, wanted, CodecPackages.forReading(format));
        }
        return readers;
    }

    Optional<ImageEngine> findWriter(Engine wanted, Format format) throws RenderException {
        for (ImageEngine engine : matching(wanted)) {
            if (engine.info().writes().contains(format)) {
                return Optional.of(engine);
            }
        }
        return Optional.empty();
    }

    ImageEngine writer(Engine wanted, Format format) throws RenderException {
        if (!FormatTable.of(format).isWritten()) {
            throw new RenderException(Cause.UNSUPPORTED, format + " can be read but not written");
        }
        return findWriter(wanted, format)
                .orElseThrow(() -> lacking("writing " + format, wanted, CodecPackages.forWriting(format)));
    }

    private List<ImageEngine> matching(Engine wanted) throws RenderException {
        List<ImageEngine> matching = new ArrayList<>(working);
        matching.removeIf(engine -> wanted != Engine.AUTO && engine.info().engine() != wanted);
        if (matching.isEmpty()) {
            throw new RenderException(
                    Cause.UNSUPPORTED,
                    missing.isEmpty() || wanted == Engine.JAVA
                            ? "this worker was started without the " + wanted + " engine"
                            : missing.get(0));
        }
        return matching;
    }

    private RenderException lacking(String action, Engine wanted, String codec) {
        String remedy;
        if (wanted != Engine.JAVA && !missing.isEmpty()) {
            remedy = "libvips: " + advice;
        } else if (wanted != Engine.JAVA && working.get(0) instanceof DeferredVips vips && vips.isBroken()) {
            remedy = "libvips, which is installed but does not load; 'renderfarm doctor -vv' says why";
        } else if (wanted != Engine.JAVA && working.get(0).info().engine() == Engine.VIPS) {
            remedy = codec;
        } else {
            remedy = "libvips, which '--engine java' rules out";
        }
        return new RenderException(Cause.UNSUPPORTED, action + " needs " + remedy);
    }
}
