package io.renderfarm.client.job.run;

import io.renderfarm.api.internal.Rate;
import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Tally;
import io.renderfarm.client.job.Preparation;
import io.renderfarm.client.text.Columns;
import io.renderfarm.client.text.Excerpt;
import io.renderfarm.client.text.LogStream;
import io.renderfarm.client.text.Terminal;
import io.renderfarm.client.text.Units;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Shows a run on standard error: each error as it comes, and a bar on a terminal or a line now and then elsewhere. The
 * bar is one line that is drawn over, so whatever else is printed must {@link #eraseBar} first.
 */
public final class Progress implements RunListener {
    private static final long LINE_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long RESIZE_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A job that is ready sooner shows nothing of its preparation. */
    private static final long QUICK_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final int MOST_BAR_CELLS = 30;
    private static final int FEWEST_BAR_CELLS = 8;
    private static final int MOST_GROUPS = 3;

    private final PrintWriter err;
    private final Style style;
    private final BooleanSupplier paused;
    private final Rate pace = new Rate();
    private final Ticker clock;
    private long lastNanos;
    private long nextPreparingNanos;
    private int columns;
    private boolean barShowing;

    /** What is shown besides errors. */
    public enum Style {
        NOTHING,
        LINES,
        BAR
    }

    public Progress(PrintWriter err, Style style, BooleanSupplier paused, Ticker clock) {
        this.clock = clock;
        this.lastNanos = clock.nanos();
        this.paused = paused;
        this.err = err;
        this.style = style;
        this.nextPreparingNanos = lastNanos + (style == Style.BAR ? QUICK_NANOS : LINE_NANOS / 2);
    }

    @Override
    public void preparing(Preparation.Step step, int count) {
        if (style == Style.NOTHING || clock.nanos() - nextPreparingNanos < 0) {
            return;
        }
        String line = switch (step) {
            case LISTING -> "listing: " + Units.count(count, "file");
            case NAMING -> "naming the outputs: " + Units.count(count, "image");
            case READING_JOURNAL -> "reading the journal: " + Units.count(count, "output");
            case COMPARING -> "comparing the contents: " + Units.count(count, "image");
            case CHECKING -> "checking the outputs' names: " + Units.count(count, "image");
        };
        if (style == Style.BAR) {
            drawBar(line);
        } else {
            err.println(line);
        }
        nextPreparingNanos = clock.nanos() + (style == Style.BAR ? REDRAW_NANOS : LINE_NANOS);
    }

    @Override
    public void prepared() {
        eraseBar();
    }

    @Override
    public void started(RunAccount account) {
        pace.at(clock.nanos(), 0);
        if (style != Style.NOTHING) {
            int groups = account.groups().size();
            err.println("job " + account.job() + ": "
                    + Units.count(account.all().total(), "image") + (groups > 1 ? " in " + groups + " groups" : ""));
        }
    }

    @Override
    public void failed(Failure failure) {
        eraseBar();
        err.println(Printable.of(Excerpt.ofMessage("error: " + failure.item().origin() + ": " + failure.reason())));
    }

    @Override
    public void groupFinished(Tally group) {
        eraseBar();
    }

    @Override
    public void tick(RunAccount account) {
        long now = clock.nanos();
        Tally all = account.all();
        int done = all.attempted();
        // The wait for the first image counts towards its time.
        double rate = done == 0 ? 0 : pace.at(now, done);
        if (all.left() == 0) {
            return;
        }
        if (style == Style.BAR) {
            if (columns == 0 || now - lastNanos > RESIZE_NANOS) {
                columns = Terminal.size().columns();
                lastNanos = now;
            }
            drawBar(paused.getAsBoolean() ? "paused at " + fraction(all) : bar(account, rate, columns - 1));
        } else if (style == Style.LINES && now - lastNanos >= LINE_NANOS && !paused.getAsBoolean()) {
            lastNanos = now;
            err.println(figures(account, rate));
        }
    }

    @Override
    public void ended() {
        eraseBar();
    }

    private void drawBar(String line) {
        barShowing = true;
        LogStream.barShowing(true);
        // The cursor rests at the bar's start, so erasing from there takes any rows that a narrower window wraps it to.
        // Until the new width is known, the terminal is told to cut the bar instead of wrapping it.
        err.print(LogStream.ERASE_LINE + "\u001b[?7l" + line + "\u001b[?7h\r");
        err.flush();
    }

    private void eraseBar() {
        if (barShowing) {
            barShowing = false;
            LogStream.barShowing(false);
            err.print(LogStream.ERASE_LINE);
            err.flush();
        }
    }

    /** A line of at most so many columns. The figures come before the bar when room is short. */
    static String bar(RunAccount account, double rate, int columns) {
        String figures = figures(account, rate);
        int cells = Math.min(MOST_BAR_CELLS, columns / 5);
        if (cells < FEWEST_BAR_CELLS) {
            return Columns.cutEnd(figures, columns);
        }
        int full = (int) ((long) cells * finished(account.all()) / account.all().total());
        return Columns.cutEnd("[" + "#".repeat(full) + "-".repeat(cells - full) + "] " + figures, columns);
    }

    private static String figures(RunAccount account, double rate) {
        Tally all = account.all();
        StringJoiner line = new StringJoiner("  ");
        line.add(all.percent() + "%").add(fraction(all));
        if (rate > 0) {
            line.add(Units.rate(rate));
            line.add(Units.duration(Duration.ofMillis((long) (all.left() * 1000.0 / rate))) + " left");
        }
        if (all.errored() > 0) {
            line.add(Units.count(all.errored()) + " errored");
        }
        if (account.groups().size() > 1) {
            account.unfinishedGroups(MOST_GROUPS)
                    .forEach(group -> line.add("group " + group.id() + ": " + fraction(group)));
        }
        return line.toString();
    }

    private static String fraction(Tally counts) {
        return Units.count(finished(counts)) + "/" + Units.count(counts.total());
    }

    private static int finished(Tally counts) {
        return counts.total() - counts.left();
    }
}
