package io.renderfarm.client.job.scene;

import io.renderfarm.api.internal.spi.Assembler;
import io.renderfarm.client.text.DataOptions;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the command line asks of a scene, which may be a .blend file.
 *
 * @param frames null for all
 * @param dataOptions how the data is read
 * @param nameTemplate null for the usual names
 * @param columns of sheets, or 0 to choose
 */
public record SceneRequest(
        Path scene,
        @Nullable String frames,
        @Nullable Path data,
        DataOptions dataOptions,
        @Nullable String nameTemplate,
        Map<Assembler.Kind, Path> assemblies,
        int columns,
        Assembler.Extras extras) {

    public static boolean isNamedAsBlendFile(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".blend");
    }

    public boolean isBlendFile() {
        return isNamedAsBlendFile(scene.toString());
    }
}
