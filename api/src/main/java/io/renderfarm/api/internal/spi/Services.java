package io.renderfarm.api.internal.spi;

import java.util.ServiceLoader;

/** Finds the server module's side of the interfaces in this package. */
public final class Services {
    private Services() {}

    /**
     * The implementation of an interface.
     *
     * @throws IllegalStateException if the server module is not on the class path
     */
    public static <T> T find(Class<T> service) {
        return ServiceLoader.load(service, service.getClassLoader())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "rendering in this process needs io.renderfarm:renderfarm-server on the class path; add it, or connect to a registry"));
    }
}
