package io.renderfarm.client.watch.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.disk.NewFile;
import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.TrackerBuilder;
import io.renderfarm.client.watch.page.Page;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Hears how each source of a job ended, from any thread, and then writes one self-contained page about them. */
public final class JobReport implements Closeable {
    private static final String DATA = "{{data}}";

    private final Ticker clock;
    private final long startNanos;
    private final Totals totals = new Totals();
    private final Previews previews = new Previews();

    private final Path folder;
    private final Rows results = new Rows();
    private final Rows failures = new Rows();
    private long rows;
    private String retryCommand = "";

    private JobReport(Path folder, Ticker clock) throws IOException {
        this.clock = clock;
        this.startNanos = clock.nanos();

        this.folder = folder;
    }

    /** Starts to time the job. It fails now, and not after a night's work, if the page could not be written. */
    public static JobReport open(Path file, Ticker clock) throws IOException {
        Path folder = file.toAbsolutePath().normalize().getParent();
        try {
            if (folder == null || Files.isDirectory(file)) {
                throw new IOException("it is a folder");
            }
            Files.createDirectories(folder);
            Files.delete(Files.write(draft(file), new byte[0]));
        } catch (IOException e) {
            throw cannotWrite(file, e);
        }
        return new JobReport(folder, clock);
    }

    public synchronized void completed(String source, ImageResult result) {
        List<ImageOutput> outputs = result.outputs();
        long written = outputs.stream().mapToLong(ImageOutput::size).sum();
        totals.completed(result.worker(), result.time(), result.sourceBytes(), written);
        outputs.stream()
                .filter(output -> output.file().isPresent())
                .min(Comparator.comparingLong(JobReport::unfitness))
                .ifPresent(shown -> addResult(
                        source,
                        shown.file().orElseThrow(),
                        shown.width(),
                        shown.height(),
                        outputs.size(),
                        result.sourceBytes(),
                        written));
    }

    /** Ranks an output as the source of a preview, lowest first: the smallest that fills one, or else the largest. */
    private static long unfitness(ImageOutput output) {
        long pixels = (long) output.width() * output.height();
        return output.width() >= Previews.WIDTH || output.height() >= Previews.HEIGHT
                ? pixels
                : Long.MAX_VALUE - pixels;
    }

    /** A source whose outputs were already up to date. */
    public synchronized void skipped(String source, List<Path> outputs) {

        if (!outputs.isEmpty()) {
            addResult(source, outputs.get(0), 0, 0, outputs.size(), 0, 0);
        }
    }

    private void addResult(String source, Path shown, int width, int height, int outputs, long read, long written) {
        String name = Printable.of(source);
        String link = folder.relativize(shown.toAbsolutePath().normalize()).toString();
        previews.offer(name, rows, shown);
        results.add(rows++, name, link.replace(File.separatorChar, '/'), width, height, outputs, read, written);
    }

    public synchronized void failed(String source, String reason, @Nullable String worker) {
        totals.failed(worker);
        failures.add(Printable.of(source), Printable.of(reason), worker == null ? "" : Printable.of(worker));
    }

    /** Gives the command that retries the failures. */
    public synchronized void retryCommand(String command) {
        retryCommand = Printable.of(command);
    }

    /**
     * Makes the page, which can be written until this is closed.
     *
     * @param farm what makes the previews, which this relabels and opens; null to do without them
     */
    public synchronized NewFile.Content page(String job, String label, Tally counts, @Nullable TrackerBuilder farm)
            throws IOException {
        Duration elapsed = Duration.ofNanos(clock.nanos() - startNanos);
        Json pictures = new Json();
        if (farm != null) {
            previews.make(farm).forEach((row, jpeg) -> pictures.put(row.toString(), jpeg));
        }
        Json data = totals.toJson(counts, elapsed)
                .put("job", Printable.of(job))
                .put("label", Printable.of(label))
                .put("retryCommand", retryCommand)
                .put("written", clock.epochMillis())
                .put("previews", pictures);
        String otherFields = Json.forScript(data).substring(1);
        String page = Page.assemble(JobReport.class, "report", "img-src data: file: 'self'");
        return stream -> {
            stream.write((page.substring(0, page.indexOf(DATA)) + "{\"failures\":[").getBytes(UTF_8));
            failures.copyTo(stream);
            stream.write("],\"results\":[".getBytes(UTF_8));
            results.copyTo(stream);
            stream.write(("]," + otherFields + page.substring(page.indexOf(DATA) + DATA.length())).getBytes(UTF_8));
        };
    }

    private static Path draft(Path file) {
        return file.resolveSibling(".report-" + UUID.randomUUID() + ".tmp");
    }

    public static IOException cannotWrite(Path file, IOException cause) {
        return new IOException("cannot write the report " + file + ": " + Reasons.withoutFile(cause), cause);
    }

    @Override
    public synchronized void close() throws IOException {
        try (results) {
            failures.close();
        }
    }
}
