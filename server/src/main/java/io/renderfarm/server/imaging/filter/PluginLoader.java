package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Parameter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Loads filters from jars. The jars of one folder share a class loader, so a plug-in's libraries go beside it. */
final class PluginLoader {
    private final Set<String> reserved;
    private final Set<Class<?>> loaded = new HashSet<>();
    private final Map<String, FilterType> found = new TreeMap<>();

    private PluginLoader(Set<String> reserved) {
        this.reserved = reserved;
    }

    static Map<String, FilterType> load(List<Path> places, Set<String> reserved) throws IOException {
        PluginLoader plugins = new PluginLoader(reserved);
        ClassLoader parent = PluginLoader.class.getClassLoader();
        plugins.addFrom(parent, "the class path");
        for (Path place : new LinkedHashSet<>(places)) {
            // The loader is never closed: its classes serve until the process ends.
            int added = plugins.addFrom(new URLClassLoader(urls(place), parent), place.toString());
            if (added == 0 && !Files.isDirectory(place)) {
                throw new IOException(
                        place + " holds no filter: a plug-in is a jar that names its classes in META-INF/services/"
                                + FilterPlugin.class.getName());
            }
        }
        return plugins.found;
    }

    private static URL[] urls(Path place) throws IOException {
        if (!Files.exists(place)) {
            throw new IOException("there is no plug-in jar or folder " + place);
        }
        Set<Path> entries = new TreeSet<>(Set.of(place));
        if (Files.isDirectory(place)) {
            try (DirectoryStream<Path> jars = Files.newDirectoryStream(place, "*.jar")) {
                jars.forEach(entries::add);
            }
        }
        List<URL> urls = new ArrayList<>();
        for (Path entry : entries) {
            urls.add(entry.toUri().toURL());
        }
        return urls.toArray(new URL[0]);
    }

    private int addFrom(ClassLoader loader, String place) throws IOException {
        int before = found.size();
        try {
            for (FilterPlugin plugin : ServiceLoader.load(FilterPlugin.class, loader)) {
                if (loaded.add(plugin.getClass())) {
                    add(plugin);
                }
            }
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            String cause = e.getCause() == null ? "" : " (" + e.getCause() + ")";
            throw new IOException("cannot load a plug-in from " + place + ": " + e.getMessage() + cause, e);
        }
        return found.size() - before;
    }

    private void add(FilterPlugin plugin) {
        String name = plugin.name();
        if (!name.matches("[a-z][a-z0-9-]*")) {
            throw new IllegalArgumentException(
                    "the filter name '" + name + "' must be lower-case letters, digits and dashes");
        }
        if (reserved.contains(name) || found.containsKey(name)) {
            throw new IllegalArgumentException("there is already a filter '" + name + "'");
        }
        found.put(
                name,
                FilterType.of(
                        plugin.summary(),
                        plugin.example(),
                        arguments -> new PluginStep(name, plugin.create(arguments)),
                        plugin.parameters().toArray(new Parameter<?>[0])));
    }
}
