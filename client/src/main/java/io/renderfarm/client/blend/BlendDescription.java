package io.renderfarm.client.blend;

import io.renderfarm.api.wire.BlenderInfo;
import java.nio.file.Path;
import java.util.List;

/**
 * What the client's Blender says of a .blend file.
 *
 * @param blend its absolute path
 * @param files all that its frames need, itself too
 * @param own the Blender that said this
 * @param savedBy the version that saved it, such as 3.4
 * @param extension of its frames' files; png if it {@code writesVideo}
 * @param skippedScript what Blender did not run, as scripts are switched off; else empty
 */
public record BlendDescription(
        Path blend,
        List<Path> files,
        BlenderInfo own,
        String savedBy,
        List<Integer> frames,
        double fps,
        int width,
        int height,
        String extension,
        boolean writesVideo,
        boolean denoises,
        String skippedScript,
        List<FileOutput> fileOutputs) {
    /** The last that Blender can render. */
    public static final int LAST_FRAME = 1_048_574;

    /** One file that a File Output node writes for each frame, with the path that the node gives it. */
    public record FileOutput(String path, String extension) {}
}
