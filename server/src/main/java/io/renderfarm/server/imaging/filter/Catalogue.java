package io.renderfarm.server.imaging.filter;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Step;
import io.renderfarm.server.imaging.text.MissingLetterException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The filters of one worker: the built-in ones and those of its plug-ins. It is immutable. */
public final class Catalogue {
    private final Map<String, BuiltIn> builtIn;
    private final Map<String, FilterType> plugins;

    private Catalogue(Map<String, BuiltIn> builtIn, Map<String, FilterType> plugins) {
        this.builtIn = builtIn;
        this.plugins = plugins;
    }

    /**
     * Finds the plug-ins on the class path and in the given jars and folders of jars.
     *
     * @throws IOException with a message for users, if one cannot be loaded or takes a name that is in use
     */
    public static Catalogue load(List<Path> plugins) throws IOException {
        Map<String, BuiltIn> builtIn = new LinkedHashMap<>();
        for (BuiltIn filter : BuiltIn.values()) {
            builtIn.put(filter.filterName(), filter);
        }
        return new Catalogue(builtIn, PluginLoader.load(plugins, builtIn.keySet()));
    }

    public List<FilterInfo> filters() {
        List<FilterInfo> filters = new ArrayList<>();
        builtIn.forEach((name, filter) -> filters.add(filter.type().info(name)));
        plugins.forEach((name, type) -> filters.add(type.info(name)));
        return filters;
    }

    public Set<String> names() {
        Set<String> names = new LinkedHashSet<>(builtIn.keySet());
        names.addAll(plugins.keySet());
        return names;
    }

    /**
     * Checks a chain and makes its steps, of which one filter may give several.
     *
     * @throws RenderException UNSUPPORTED for an unknown filter, BAD_INPUT for a wrong argument
     */
    public List<Step> compile(List<Filter> chain) throws RenderException {
        List<Step> steps = new ArrayList<>();
        for (Filter filter : chain) {
            FilterType type = type(filter.name());
            try {
                steps.addAll(type.factory().apply(new BoundArguments(type, filter.arguments())));
            } catch (IllegalArgumentException e) {
                throw new RenderException(
                        Cause.BAD_INPUT,
                        "filter '" + filter + "': " + e.getMessage(),
                        MissingLetterException.detailOf(e));
            }
        }
        return steps;
    }

    private FilterType type(String name) throws RenderException {
        BuiltIn known = builtIn.get(name);
        FilterType type = known != null ? known.type() : plugins.get(name);
        if (type == null) {
            String hint = Nearest.to(name, names())
                    .map(near -> "did you mean '" + near + "'?")
                    .orElse("'renderfarm filters' lists them");
            throw new RenderException(Cause.UNSUPPORTED, "there is no filter '" + name + "'; " + hint);
        }
        return type;
    }
}
