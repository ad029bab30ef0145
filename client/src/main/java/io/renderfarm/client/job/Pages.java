package io.renderfarm.client.job;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.TiffPages;
import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.tracker.Source;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes an item of each wanted page of a PDF or TIFF, so that pages are rendered, skipped and retried apart. */
public final class Pages {
    /** Counts a PDF's pages, with a library that only such jobs load. */
    public interface PdfCounter {
        /** Throws IOException with the reason for users. */
        int count(Path file) throws IOException;
    }

    private Pages() {}

    /** The item itself if its format has no pages, or one with a problem if none of them can be had. */
    static List<Item> of(Item item, PageRange range) {
        Source source = item.source();
        Optional<Path> file = source.path();
        Format format = item.problem() != null
                ? null
                : (file.isPresent() ? PictureFiles.sniff(file.get()) : PictureFiles.named(source.name())).orElse(null);
        if (format != Format.PDF && format != Format.TIFF) {
            return List.of(item);
        }
        try {
            int count = file.isPresent() ? count(file.get(), format) : range.last();
            int last = Math.min(count, range.last());
            if (last > PageRange.MOST) {
                return List.of(item.failing(
                        file.isPresent()
                                ? "it has more than " + Units.count(PageRange.MOST, "page")
                                : "the pages of a URL cannot be counted; give --pages an end, as in 1-3"));
            } else if (last < range.first()) {
                return List.of(
                        item.failing("page " + range.first() + ": the file has only " + Units.count(count, "page")));
            }
            return IntStream.rangeClosed(range.first(), last)
                    .mapToObj(item::onPage)
                    .toList();
        } catch (IOException e) {
            return List.of(item.failing("its pages cannot be counted: " + e.getMessage()));
        }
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
