package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * The Blender that a worker has, or the least that a job asks for.
 *
 * @param version such as 3.4.1
 * @param cacheBytes how much the files of one .blend file may take
 */
public record BlenderInfo(String version, boolean denoises, long cacheBytes) implements Serializable {
    /** An embedded worker runs its client's own Blender on the client's own files, and the client has checked both. */
    public static final BlenderInfo THE_CLIENTS = new BlenderInfo("", true, Long.MAX_VALUE);

    public boolean meets(BlenderInfo least) {
        return equals(THE_CLIENTS)
                || (version.equals(least.version) && (denoises || !least.denoises) && cacheBytes >= least.cacheBytes);
    }
}
