package io.renderfarm.api.internal.spi;

import java.io.File;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.util.Optional;

/** Where the distribution's own files are. */
public final class Installation {
    private Installation() {}

    /** Where a file of the distribution's {@code lib} would be. Empty if these classes do not come from a file. */
    public static Optional<File> inLib(String name) {
        CodeSource source = Installation.class.getProtectionDomain().getCodeSource();
        try {
            return source == null || !source.getLocation().getProtocol().equals("file")
                    ? Optional.empty()
                    : Optional.of(new File(new File(source.getLocation().toURI()).getParentFile(), name));
        } catch (URISyntaxException | IllegalArgumentException notAPlainPath) {
            return Optional.empty();
        }
    }
}
