package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.picture.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AssetPicturesTest {
    private static final Recipe MARKED = new Recipe(
            List.of(Filter.parse("overlay=mark.png,northwest,size=50%")),
            Format.PNG,
            EncoderSettings.DEFAULT,
            Map.of("mark.png", "abc"),
            ResultRoute.MEMORY,
            0);

    @OnBothEngines
    void anOverlayIsDecodedForTheFirstTaskOnly(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        rig.assets.put("abc", Pictures.png(Pictures.of(8, 8, (x, y) -> 0xffff0000)));
        byte[] source = Pictures.png(Pictures.landscape(40, 30));
        rig.render(source, MARKED);
        rig.assets.clear();
        Picture second =
                Pictures.read(rig.render(source, MARKED).outputs().get(0).bytes());
        assertThat(second.crop(0, 0, new Size(20, 20)).argb()).containsOnly(0xffff0000);
    }

    @Test
    void aBadOverlayIsNamed() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        rig.assets.put("abc", new byte[0]);
        assertThat(rig.refusal(Pictures.png(Pictures.landscape(40, 30)), MARKED).reason())
                .contains("'mark.png': the file is empty");
    }

    @Test
    void theCacheDropsTheLeastRecentlyUsedToStayWithinItsBytes() throws Exception {
        BoundedCache<String, Picture> cache =
                new BoundedCache<>(90_000, picture -> 4L * picture.argb().length, picture -> {});
        List<String> made = new ArrayList<>();
        for (String hash : List.of("a", "b", "a", "c", "a", "b", "huge", "huge", "a")) {
            cache.get(hash, () -> {
                made.add(hash);
                return Pictures.landscape(hash.equals("huge") ? 300 : 100, 100);
            });
        }
        assertThat(made).containsExactly("a", "b", "c", "b", "huge", "huge");
    }
}
