package io.renderfarm.api.internal.spi;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reaches the libraries that few jobs need. Every jar on the class path is opened at each start, so the distribution
 * keeps these in {@code lib/on-demand}. A program that was built with Maven has them on its class path.
 */
public final class OnDemand {
    private static final String FOLDER = "on-demand";

    /** The packages whose classes use those libraries, and so must come from the same loader. */
    private static final Set<String> ADAPTERS = ConcurrentHashMap.newKeySet();

    private static final ClassLoader LOADER = newLoader();

    private OnDemand() {}

    /** Finds the resources in those libraries. */
    public static ClassLoader loader() {
        return LOADER;
    }

    /** Makes an instance of a class that uses them. No code outside that class's package may refer to the package. */
    public static <T> T create(Class<T> contract, String implementation) {
        ADAPTERS.add(packageOf(implementation));
        try {
            Constructor<? extends T> constructor = Class.forName(implementation, true, LOADER)
                    .asSubclass(contract)
                    .getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the installation is incomplete: " + e, e);
        }
    }

    private static String packageOf(String className) {
        return className.substring(0, className.lastIndexOf('.') + 1);
    }

    private static ClassLoader newLoader() {
        ClassLoader own = OnDemand.class.getClassLoader();
        try {
            File[] jars = Installation.inLib(FOLDER).map(File::listFiles).orElse(null);
            if (jars == null) {
                return own;
            }
            Arrays.sort(jars);
            URL[] urls = new URL[jars.length];
            for (int i = 0; i < urls.length; i++) {
                urls[i] = jars[i].toURI().toURL();
            }
            return new AdapterLoader(urls, own);
        } catch (IOException notAPlainPath) {
            return own;
        }
    }

    private static final class AdapterLoader extends URLClassLoader {
        AdapterLoader(URL[] jars, ClassLoader parent) {
            super(jars, parent);
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!ADAPTERS.contains(packageOf(name)) || findLoadedClass(name) != null) {
                return super.loadClass(name, resolve);
            }
            try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
                if (in == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] code = in.readAllBytes();
                return defineClass(name, code, 0, code.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}
