package io.renderfarm.client.job.request;

import io.renderfarm.api.Filter;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.EncoderSettings;
import io.renderfarm.client.job.BadJobException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the command line says of the outputs. A null leaves the default, and commas separate formats. */
public record OutputFlags(
        List<String> sizes,
        List<String> filters,
        @Nullable String format,
        EncoderSettings encoder,
        @Nullable String name) {
    public static final OutputFlags NONE = new OutputFlags(List.of(), List.of(), null, EncoderSettings.DEFAULT, null);

    /** The same with another format and name. */
    public OutputFlags with(@Nullable String otherFormat, @Nullable String otherName) {
        return new OutputFlags(sizes, filters, otherFormat, encoder, otherName);
    }

    /** A rendition for each size and format. */
    public List<OutputSpec> specs() throws BadJobException {
        try {
            return sizes.isEmpty()
                    ? spec(null).inEachFormat()
                    : sizes.stream()
                            .distinct()
                            .flatMap(size -> spec(size).inEachFormat().stream())
                            .toList();
        } catch (IllegalArgumentException e) {
            throw new BadJobException(Reasons.of(e));
        }
    }

    private OutputSpec spec(@Nullable String size) {
        OutputSpec spec = new OutputSpec(Objects.toString(size, ""), "", Path.of(""));
        if (size != null) {
            spec.setSize(size);
        }
        for (String filter : filters) {
            spec.addFilter(Filter.parse(filter), "");
        }
        if (format != null) {
            spec.setFormat(format);
        }
        spec.setEncoder(encoder);
        NameTemplate template = NameTemplate.parse(Objects.toString(name, NameTemplate.MIRROR));
        spec.setName(
                size == null || template.usesDimensions() || template.uses("size") || template.uses("rendition")
                        ? template
                        : template.under("{size}"));
        return spec;
    }
}
