package io.renderfarm.client.job.source;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.TiffPages;
import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.client.job.request.PageRange;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.text.Units;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes a source of each wanted page of a PDF or TIFF, so that pages are rendered, skipped and retried apart. */
public final class Pages {
    /** Counts a PDF's pages, with a library that only such jobs load. */
    public interface PdfCounter {
        /** Throws IOException with the reason for users. */
        int count(Path file) throws IOException;
    }

    private Pages() {}

    /**
     * The source itself if its format has no pages, or one with a problem if none of them can be had. Where they cannot be
     * counted, nobody knows which earlier outputs are the file's, so that is a doubt.
     */
    static List<FoundSource> of(FoundSource found, PageRange range, SourceDoubts doubts) {
        Optional<Path> file = found.source().path();
        Optional<Format> content = found.problem() == null ? file.flatMap(PictureFiles::sniff) : Optional.empty();
        Format format = content.or(() -> PictureFiles.named(found.name())).orElse(null);
        if (format != Format.PDF && format != Format.TIFF) {
            return List.of(found);
        }
        String problem = found.problem();
        try {
            if (problem == null) {
                if (file.isPresent() && content.isEmpty()) {
                    throw new IOException("it cannot be read as a " + format + " file");
                }
                return within(found, range, file.isPresent() ? count(file.get(), format) : range.last());
            }
        } catch (IOException e) {
            problem = "its pages cannot be counted: " + e.getMessage();
        }
        doubts.add(found.origin(), problem);
        return List.of(found.failing(problem));
    }

    private static List<FoundSource> within(FoundSource found, PageRange range, int count) throws IOException {
        int last = Math.min(count, range.last());
        if (last > PageRange.MOST) {
            throw new IOException(
                    found.source().path().isPresent()
                            ? "it has more than " + Units.count(PageRange.MOST)
                            : "for a URL or a bucket, give --pages an end, as in 1-3");
        } else if (last < range.first()) {
            return List.of(
                    found.failing("page " + range.first() + ": the file has only " + Units.count(count, "page")));
        }
        return IntStream.rangeClosed(range.first(), last)
                .mapToObj(found::onPage)
                .toList();
    }

    private static int count(Path file, Format format) throws IOException {
        if (format == Format.PDF) {
            return OnDemand.create(PdfCounter.class, "io.renderfarm.client.job.pdf.PdfBoxCounter")
                    .count(file);
        }
        try (FileChannel channel = FileChannel.open(file)) {
            long length = Math.min(channel.size(), Integer.MAX_VALUE);
            return TiffPages.offsets(channel.map(FileChannel.MapMode.READ_ONLY, 0, length), PageRange.MOST + 1)
                    .size();
        } catch (IndexOutOfBoundsException e) {
            throw new IOException("the TIFF file is truncated", e);
        }
    }
}
