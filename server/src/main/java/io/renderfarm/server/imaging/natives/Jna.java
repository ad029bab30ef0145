package io.renderfarm.server.imaging.natives;

import com.sun.jna.Platform;
import io.renderfarm.api.internal.spi.Installation;

/** Sets JNA up so that it starts quickly. What a user has set is left alone. */
public final class Jna {
    private Jna() {}

    /** Comes before the first use of JNA. */
    public static void prepare() {
        // Unless it has a search path, JNA runs ldconfig to make one. The system's loader searches by itself.
        System.getProperties().putIfAbsent("jna.platform.library.path", "");
        // The distribution has JNA's own library unpacked, which saves a temporary file and its random name. Where that
        // is missing or does not load, JNA unpacks it after all, unless it is told not to use the one that it brings.
        if (!Boolean.getBoolean("jna.nounpack")) {
            Installation.inLib("native/com/sun/jna/" + Platform.RESOURCE_PREFIX)
                    .ifPresent(folder -> System.getProperties().putIfAbsent("jna.boot.library.path", folder.getPath()));
        }
    }
}
