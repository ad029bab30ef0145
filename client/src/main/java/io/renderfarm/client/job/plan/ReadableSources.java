package io.renderfarm.client.job.plan;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.request.Abilities;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.job.source.FoundSource;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks a job's sources against what its workers can read. */
final class ReadableSources {
    private ReadableSources() {}

    /** Refuses a job of which no worker can read a single source. */
    static void requireAny(List<FoundSource> sources, Abilities farm) throws BadJobException {
        Set<Format> readable = farm.readable();
        Set<Format> lacking = EnumSet.noneOf(Format.class);
        for (FoundSource found : sources) {
            Optional<Format> named = PictureFiles.named(found.name());
            Optional<Path> file = found.source().path();
            if (named.isEmpty()
                    || readable.contains(named.get())
                    || file.isEmpty()
                    || found.problem() != null
                    || PictureFiles.sniff(file.get()).filter(readable::contains).isPresent()) {
                return;
            }
            lacking.add(named.get());
        }
        if (!lacking.isEmpty()) {
            // Only libvips writes WebP.
            String remedy = farm.writable().contains(Format.WEBP)
                    ? "that needs "
                            + lacking.stream().map(CodecPackages::forReading).collect(Collectors.joining(" or "))
                    : "install libvips 8.14 or newer (Debian and Ubuntu: apt install libvips42), and do not use --engine java";
            throw new BadJobException(
                    "no worker can read " + lacking.stream().map(Format::name).collect(Collectors.joining(" or "))
                            + ", and the job has no other sources; " + remedy);
        }
    }
}
