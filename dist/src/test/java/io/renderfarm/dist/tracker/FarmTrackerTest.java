package io.renderfarm.dist.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.tracker.Counts;
import io.renderfarm.client.tracker.FarmTracker;
import io.renderfarm.client.tracker.ImageError;
import io.renderfarm.client.tracker.ImageFailedException;
import io.renderfarm.client.tracker.ImageListener;
import io.renderfarm.client.tracker.ImageOutput;
import io.renderfarm.client.tracker.ImageResult;
import io.renderfarm.client.tracker.RefusedException;
import io.renderfarm.client.tracker.Rendition;
import io.renderfarm.client.tracker.Source;
import io.renderfarm.client.tracker.TrackedImage;
import io.renderfarm.dist.rig.Farms;
import io.renderfarm.dist.rig.TrickFilter;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What FarmTracker has beyond MediaTracker, on the embedded worker and over RMI. */
@ParameterizedClass
@EnumSource(Farms.Kind.class)
@Timeout(180)
class FarmTrackerTest {
    @Parameter
    Farms.Kind kind;

    @TempDir
    Path folder;

    private final Farms farms = new Farms();

    @AfterEach
    void stop() throws Exception {
        farms.close();
    }

    private Rendition trick() {
        return Rendition.of(List.of(Filter.of("trick", folder.toString())));
    }

    private static Source numbered(int number) {
        return Source.of(TrickFilter.picture(number, 2));
    }

    private void awaitStarted(int count) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> TrickFilter.started(folder).size() >= count);
    }

    @Test
    void tenUrgentImagesFinishBeforeAnyFurtherOneOfTwoHundredStarts() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Path hold = Files.createFile(folder.resolve("hold-0"));
        IntStream.range(0, 200).forEach(i -> tracker.addImage(numbered(5), 5, trick()));
        tracker.checkID(5, true);
        awaitStarted(1);
        IntStream.range(0, 10)
                .forEach(i -> tracker.addImage(
                        numbered(1), 0, Rendition.of(List.of(Filter.of("trick", folder.toString(), "urgent")))));
        tracker.checkID(0, true);
        // An urgent image is sent only once the one that waited behind the slot has been recalled.
        await().atMost(Duration.ofMinutes(1)).until(() -> TrickFilter.marks(folder) == 1);
        Files.delete(hold);
        assertThat(tracker.waitForAll(0)).isTrue();
        List<Integer> order = TrickFilter.started(folder);
        assertThat(order).hasSize(210);
        assertThat(order.subList(1, 11)).containsOnly(1);
    }

    @Test
    void everyKindOfSourceGivesItsPixelsBack() throws Exception {
        int[] argb = {0xffff0000, 0x8000ff00, 0xff0000ff, 0xff102030, 0xffffffff, 0xff808080};
        BufferedImage image = new BufferedImage(3, 2, BufferedImage.TYPE_INT_ARGB);
        image.setRGB(0, 0, 3, 2, argb, 0, 3);
        Path file = folder.resolve("a.png");
        ImageIO.write(image, "png", file.toFile());
        FarmTracker tracker = farms.tracker(kind, 2);
        for (Source source : List.of(
                Source.of(file), Source.of(Files.readAllBytes(file)), Source.of(image), Source.ofPixels(3, 2, argb))) {
            ImageOutput output =
                    tracker.addImage(source, 0).future().get().outputs().get(0);
            assertThat(output.image().getRGB(0, 0, 3, 2, null, 0, 3)).isEqualTo(argb);
            assertThat(output.pixels(1, 0, 2, 1)).containsExactly(argb[1], argb[2]);
        }
    }

    @Test
    void aGrayImageKeepsItsLevels() throws Exception {
        BufferedImage gray = new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_GRAY);
        gray.getRaster().setSample(0, 0, 0, 0x40);
        ImageIO.write(gray, "png", folder.resolve("gray.png").toFile());
        FarmTracker tracker = farms.tracker(kind, 1);
        for (Source source : List.of(Source.of(gray), Source.of(folder.resolve("gray.png")))) {
            assertThat(tracker.addImage(source, 0)
                            .future()
                            .get()
                            .outputs()
                            .get(0)
                            .pixels(0, 0, 1, 1))
                    .containsExactly(0xff404040);
        }
    }

    @Test
    void aNegativeSideFollowsFromTheOther() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Source source = Source.of(TrickFilter.picture(40, 20));
        assertThat(Stream.of(
                                tracker.addImage(source, 0, 10, -1),
                                tracker.addImage(source, 0, -1, 30),
                                tracker.addImage(source, 0, 7, 9))
                        .map(image -> image.future().join().outputs().get(0))
                        .map(output -> output.width() + "x" + output.height()))
                .containsExactly("10x5", "60x30", "7x9");
    }

    @Test
    void aPictureOfManyChunksGoesToAFileAndToMemoryUnchanged() throws Exception {
        Path source = Files.write(folder.resolve("noise.png"), TrickFilter.picture(1_100, 900));
        Path target = folder.resolve("new/folder/copy.bmp");
        ImageResult result = farms.tracker(kind, 1)
                .addImage(Source.of(source), 0, Rendition.of().toFile(target), Rendition.of())
                .future()
                .get();
        int[] expected = ImageIO.read(source.toFile()).getRGB(0, 0, 1_100, 900, null, 0, 1_100);
        assertThat(Files.size(source)).isGreaterThan(2L * Protocol.CHUNK_BYTES);
        assertThat(result.outputs()).extracting(ImageOutput::format).containsExactly(Format.BMP, Format.PNG);
        for (ImageOutput output : result.outputs()) {
            assertThat(Arrays.mismatch(output.pixels(0, 0, 1_100, 900), expected))
                    .isEqualTo(-1);
        }
        assertThat(target.getParent().toFile().list()).containsExactly("copy.bmp");
    }

    @Test
    void anErrorHasItsReasonAndWorkerAndLeavesNoFile() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        TrackedImage image = tracker.addImage(
                Source.of("words".getBytes(UTF_8)).named("a.jpg"),
                3,
                Rendition.of().toFile(folder.resolve("out.jpg")));
        assertThatThrownBy(image.future()::get)
                .cause()
                .isInstanceOf(ImageFailedException.class)
                .hasMessageStartingWith("a.jpg: ");
        ImageError error = tracker.getErrorsID(3).get(0);
        assertThat(error.cause()).isEqualTo(Cause.BAD_INPUT);
        assertThat(error.worker()).contains(kind == Farms.Kind.RMI ? "one" : "embedded");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aSourceIsNeverOverwrittenAndThenNoneOfItsOutputsIsWritten() throws Exception {
        byte[] original = TrickFilter.picture(4, 4);
        Path file = Files.write(folder.resolve("a.png"), original);
        FarmTracker tracker = farms.tracker(kind, 1);
        tracker.addImage(
                Source.of(file),
                0,
                Rendition.of().toFile(folder.resolve("b.png")),
                Rendition.of("flip").toFile(folder.resolve("./a.png")));
        tracker.waitForAll();
        assertThat(tracker.getErrorsAny()).extracting(ImageError::cause).containsExactly(Cause.OUTPUT);
        assertThat(folder.toFile().list()).containsExactly("a.png");
        assertThat(file).hasBinaryContent(original);
    }

    @Test
    void cancellingAGroupAbortsItAndFreesItsSlot() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Files.createFile(folder.resolve("hold-5"));
        TrackedImage held = tracker.addImage(numbered(5), 1, trick());
        IntStream.range(0, 9).forEach(i -> tracker.addImage(numbered(6), 1, trick()));
        tracker.addImage(numbered(1), 2, trick());
        CompletableFuture<Counts> group = tracker.whenID(1);
        awaitStarted(1);
        tracker.cancelID(1);
        assertThat(tracker.statusID(1, true)).isEqualTo(FarmTracker.ABORTED);
        assertThat(group.get().aborted()).isEqualTo(10);
        assertThatThrownBy(held.future()::get).isInstanceOf(CancellationException.class);
        assertThat(tracker.waitForID(2, 0)).isTrue();
        assertThat(tracker.statusAll(false)).isEqualTo(FarmTracker.ABORTED | FarmTracker.COMPLETE);
    }

    @Test
    void aWaitTimesOutCanBeInterruptedAndEndsWhenItsImageIsRemoved() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Files.createFile(folder.resolve("hold-0"));
        Source source = numbered(1);
        tracker.addImage(source, 0, trick());
        assertThat(tracker.waitForID(0, 20)).isFalse();
        Thread.currentThread().interrupt();
        assertThatThrownBy(tracker::waitForAll).isInstanceOf(InterruptedException.class);
        CompletableFuture<Counts> all = tracker.whenAll();
        tracker.removeImage(source);
        assertThat(all.get().total()).isZero();
    }

    @Test
    void aListenerHearsTheStagesInOrderWhileOthersAreStuckOrThrow() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        CompletableFuture<Void> unstick = new CompletableFuture<>();
        List<String> heard = new CopyOnWriteArrayList<>();
        tracker.addObserver(new ImageListener() {
            @Override
            public void sized(TrackedImage image, int width, int height) {
                unstick.join();
            }
        });
        tracker.addObserver(new ImageListener() {
            @Override
            public void sized(TrackedImage image, int width, int height) {
                heard.add(width + "x" + height);
                throw new IllegalStateException("a listener's own bug");
            }

            @Override
            public void frameDone(TrackedImage image, int frame) {
                heard.add("frame " + frame);
            }

            @Override
            public void completed(TrackedImage image, ImageResult result) {
                heard.add("completed");
            }

            @Override
            public void errored(TrackedImage image, ImageError error) {
                heard.add("errored");
            }

            @Override
            public void aborted(TrackedImage image) {
                heard.add("aborted");
            }
        });
        tracker.addImage(Source.of(twoFrameGif()), 0, Rendition.of("flip"));
        tracker.addImage(Source.of(folder.resolve("missing")), 1);
        tracker.addImage(numbered(1), 2);
        tracker.waitForID(0);
        tracker.waitForID(1);
        tracker.cancelAll();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(heard)
                        .containsExactly("5x3", "frame 0", "frame 1", "completed", "errored", "aborted"));
        unstick.complete(null);
    }

    private static byte[] twoFrameGif() throws IOException {
        ByteArrayOutputStream gif = new ByteArrayOutputStream();
        ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(gif)) {
            writer.setOutput(out);
            writer.prepareWriteSequence(null);
            for (int frame = 0; frame < 2; frame++) {
                BufferedImage image = new BufferedImage(5, 3, BufferedImage.TYPE_BYTE_INDEXED);
                image.setRGB(frame, 0, 0xffff0000);
                writer.writeToSequence(new IIOImage(image, null, null), null);
            }
            writer.endWriteSequence();
        }
        return gif.toByteArray();
    }

    @Test
    void manyThreadsAddWaitAndCancelAtOnce() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 2);
        ExecutorService threads = Executors.newFixedThreadPool(6);
        List<Future<Boolean>> waits = threads.invokeAll(IntStream.range(0, 6)
                .<Callable<Boolean>>mapToObj(id -> () -> {
                    for (int i = 1; i <= 30; i++) {
                        tracker.addImage(numbered(i), id);
                        tracker.checkAll(i % 7 == 0);
                    }
                    if (id == 5) {
                        tracker.cancelID(id);
                    }
                    return tracker.waitForID(id, 0) || id == 5;
                })
                .toList());
        threads.shutdown();
        for (Future<Boolean> wait : waits) {
            assertThat(wait.get()).isTrue();
        }
        assertThat(tracker.countsAll().complete() + tracker.countsID(5).aborted())
                .isEqualTo(180);
    }

    @Test
    void anErrorThrownByAPluginCostsOneAttempt() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Files.createFile(folder.resolve("throw-1"));
        tracker.addImage(numbered(1), 0, trick());
        assertThat(tracker.waitForAll(0)).isTrue();
        assertThat(TrickFilter.started(folder)).containsExactly(1, 1);
    }

    @Test
    void aWrongRenditionIsRefusedBeforehandOrErrorsItsImage() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        assertThatThrownBy(() -> tracker.preflight().check(Rendition.of("flipp")))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("'flip'");
        assertThatThrownBy(() -> tracker.preflight()
                        .check(Rendition.of("overlay=gone.png").relativeTo(folder)))
                .hasMessageContainingAll("gone.png", "no such file");
        tracker.addImage(numbered(1), 0, Rendition.of("flipp"));
        tracker.addImage(numbered(1), 1, Rendition.of("resize=wide"));
        tracker.waitForAll();
        assertThat(tracker.getErrorsAny())
                .extracting(ImageError::cause)
                .containsExactly(Cause.UNSUPPORTED, Cause.BAD_INPUT);
    }

    @Test
    void closingAbortsWhatIsLeftAndEndsEveryWait() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Files.createFile(folder.resolve("hold-0"));
        tracker.addImage(numbered(1), 0, trick());
        CompletableFuture<Counts> all = tracker.whenAll();
        tracker.close();
        assertThat(all.get().aborted()).isOne();
        assertThatThrownBy(() -> tracker.addImage(numbered(1), 0)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aPluginThatThrowsWhileItIsCheckedIsRefusedAndTheWorkerStays() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Files.createFile(folder.resolve("broken"));
        assertThatThrownBy(() -> tracker.preflight().check(trick()))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("as told");
        assertThat(tracker.addImage(numbered(1), 0).future().get().outputs()).hasSize(1);
    }

    @Test
    void anOverlayThatChangesAfterItsCheckFailsItsImagesUntilItIsCheckedAgain() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        Rendition marked = Rendition.of("overlay=logo.png").relativeTo(folder);
        Files.write(folder.resolve("logo.png"), TrickFilter.picture(2, 2));
        tracker.preflight().check(marked);
        Files.write(folder.resolve("logo.png"), TrickFilter.picture(3, 3));
        assertThatThrownBy(tracker.addImage(numbered(9), 0, marked).future()::get)
                .hasMessageContaining("logo.png was changed");
        tracker.preflight().check(marked);
        tracker.addImage(numbered(9), 1, marked);
        assertThat(tracker.waitForID(1, 0)).isTrue();
    }

    @Test
    void progressRisesAndARemovedListenerHearsNoMore() throws Exception {
        FarmTracker tracker = farms.tracker(kind, 1);
        List<Float> fractions = new CopyOnWriteArrayList<>();
        ImageListener listener = new ImageListener() {
            @Override
            public void progress(TrackedImage image, float fraction) {
                fractions.add(fraction);
            }
        };
        tracker.addObserver(listener);
        tracker.addImage(Source.of(twoFrameGif()), 0, Rendition.of()).future().get();
        await().until(() -> fractions.size() == 2);
        tracker.removeObserver(listener);
        tracker.addImage(numbered(1), 0).future().get();
        tracker.close();
        assertThat(fractions).hasSize(2).isSorted().allMatch(fraction -> fraction > 0 && fraction < 1);
    }
}
