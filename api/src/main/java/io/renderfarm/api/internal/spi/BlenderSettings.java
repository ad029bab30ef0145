package io.renderfarm.api.internal.spi;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a worker runs Blender.
 *
 * @param program null for the one on the PATH
 * @param device one of {@link #DEVICES}, in either case
 * @param confined false only if the operator has allowed that
 * @param secrets folders that a confined Blender must not see, even if they lie among the system's
 */
public record BlenderSettings(@Nullable Path program, String device, boolean confined, List<Path> secrets) {
    /** As Cycles names them. */
    public static final List<String> DEVICES = List.of("CPU", "CUDA", "OPTIX", "HIP", "ONEAPI", "METAL");

    public static final String CPU = DEVICES.get(0);

    /** Throws IllegalArgumentException, with a message for users, for an unknown device. */
    public BlenderSettings {
        device = deviceNamed(device);
        secrets = List.copyOf(secrets);
    }

    public static String deviceNamed(String typed) {
        String device = typed.toUpperCase(Locale.ROOT);
        if (!DEVICES.contains(device)) {
            throw new IllegalArgumentException("'" + typed + "' is none of " + String.join(", ", DEVICES));
        }
        return device;
    }
}
