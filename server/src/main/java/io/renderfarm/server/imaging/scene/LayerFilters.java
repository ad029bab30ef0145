package io.renderfarm.server.imaging.scene;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.yaml.Yaml;
import io.renderfarm.api.wire.Asset;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.filter.Catalogue;
import io.renderfarm.server.imaging.picture.Step;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;

/** A layer's filters. One written as <code>{blur: KEYFRAMES}</code> is made anew for each frame. */
record LayerFilters(List<Entry> entries) {
    static final LayerFilters NONE = new LayerFilters(List.of());

    interface Entry {
        List<Step> at(Frame frame) throws RenderException;
    }

    static LayerFilters read(Yaml list, Catalogue catalogue, SceneReferences needs) throws RenderException {
        List<Entry> entries = new ArrayList<>();
        for (Yaml value : list.list(0, 100, "a list such as [grayscale, blur=2]")) {
            entries.add(value.isMapping() ? animated(value, catalogue) : fixed(value, catalogue, needs));
        }
        return new LayerFilters(entries);
    }

    List<Step> at(Frame frame) throws RenderException {
        List<Step> steps = new ArrayList<>();
        for (Entry entry : entries) {
            steps.addAll(entry.at(frame));
        }
        return steps;
    }

    private static Entry fixed(Yaml value, Catalogue catalogue, SceneReferences needs) throws RenderException {
        Filter filter;
        try {
            filter = Filter.parse(value.text());
        } catch (IllegalArgumentException e) {
            throw value.error(String.valueOf(e.getMessage()));
        }
        List<Step> steps = compile(filter, value, catalogue);
        for (Asset asset :
                steps.stream().flatMap(step -> step.assets().stream()).toList()) {
            if (asset.name().contains("{") || asset.name().contains("}}")) {
                throw value.error("a filter's file cannot hold variables; use an image or text layer");
            }
            needs.file(asset, value);
        }
        return frame -> steps;
    }

    private static Entry animated(Yaml value, Catalogue catalogue) throws RenderException {
        Map<String, Yaml> named = new Fields(value).all();
        if (named.size() != 1) {
            throw value.error("a filter is written as name=a,b, or as {name: KEYFRAMES} for its first argument");
        }
        Yaml argument = named.values().iterator().next();
        Track<Double> number = Keyframes.number(argument, -Figures.FAR, Figures.FAR);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (Yaml key : Keyframes.values(argument)) {
            double given = Double.parseDouble(key.text());
            compile(filter(argument.key(), given), key, catalogue);
            range.accept(given);
        }
        return frame -> catalogue.compile(List.of(
                filter(argument.key(), Math.max(range.getMin(), Math.min(range.getMax(), number.at(frame))))));
    }

    private static Filter filter(String name, double argument) {
        return Filter.of(
                name,
                new BigDecimal(argument)
                        .setScale(6, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString());
    }

    private static List<Step> compile(Filter filter, Yaml where, Catalogue catalogue) throws RenderException {
        try {
            return catalogue.compile(List.of(filter));
        } catch (RenderException e) {
            boolean splitAtComma = e.kind() == Cause.UNSUPPORTED
                    && Nearest.to(filter.name(), catalogue.names()).isEmpty();
            throw where.error(
                            e.kind(),
                            e.reason() + (splitAtComma ? "; inside [ ], a filter with commas needs quotes" : ""))
                    .with(e.detail());
        }
    }
}
