package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A renderer on one engine, and a host that records what it is told. */
class Rig implements RenderHost {
    final Renderer renderer;
    final Engine engine;
    final Map<String, byte[]> assets = new HashMap<>();
    final List<String> events = new ArrayList<>();
    long heap;
    long offHeap;

    Rig(Engine engine, Limits limits) {
        try {
            renderer = new Renderer(Engine.AUTO, limits, Catalogue.load(List.of()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        this.engine = engine;
        assumeTrue(engine == Engine.JAVA || renderer.capabilities().has(Engine.VIPS), "libvips is not installed");
    }

    static Rig on(Engine engine) {
        return new Rig(engine, Limits.DEFAULT);
    }

    static Recipe recipe(Format format, String... filters) {
        return Recipe.of(format, Stream.of(filters).map(Filter::parse).toArray(Filter[]::new));
    }

    Rig needing(Format format) {
        assumeTrue(renderer.capabilities().reads(engine, format), "this libvips has no " + format);
        return this;
    }

    Rendered render(byte[] source, Recipe... recipes) throws Exception {
        return renderer.render(new RenderInput.Bytes(source), List.of(recipes), engine, Map.of(), this);
    }

    byte[] bytes(byte[] source, Format format, String... filters) throws Exception {
        return render(source, recipe(format, filters)).outputs().get(0).bytes();
    }

    /** The result, through PNG and the JDK's reader. */
    Picture picture(byte[] source, String... filters) throws Exception {
        return Pictures.read(bytes(source, Format.PNG, filters));
    }

    RenderException refusal(byte[] source, Recipe... recipes) {
        RenderException refusal = catchThrowableOfType(RenderException.class, () -> render(source, recipes));
        assertThat(refusal).as("a refusal").isNotNull();
        return refusal;
    }

    @Override
    public byte[] asset(String hash) {
        events.add("asset " + hash);
        return assets.get(hash);
    }

    @Override
    public void admit(long heapBytes, long nativeBytes) throws RenderException, InterruptedException {
        events.add("admit");
        heap = heapBytes;
        offHeap = nativeBytes;
    }

    @Override
    public void sized(int width, int height) {
        events.add("sized " + width + "x" + height);
    }

    @Override
    public void progress(float fraction) {}

    @Override
    public void frameDone(int frame) {
        events.add("frame " + frame);
    }

    @Override
    public void spent(Stage stage, long nanos) {}
}
