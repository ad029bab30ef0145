package io.renderfarm.client.job.source;

import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.scene.RowFrame;
import io.renderfarm.client.job.scene.RowFrames;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.FileLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;

/** The frames of a scene as a job's sources, all in group 0. Each is worked out from its index whenever it is needed. */
final class SceneFrames extends FoundSources {
    private final RowFrames frames;
    private final List<OutputSpec> outputs;
    private final long asker;
    private final int framesInRow;

    /** For each row, a fingerprint of the sizes and times of the files that it reads. */
    private final long[] stamps;

    /** The files' checksums, each with the stamp that the file had after it was read. */
    private final Map<Path, FileContent> contents = new ConcurrentHashMap<>();

    private record FileContent(long checksum, BasicFileAttributes attributes) {}

    SceneFrames(RowFrames frames, List<OutputSpec> outputs, long asker, OutFolder out) throws IOException {
        this.frames = frames;
        this.outputs = outputs;
        this.asker = asker;
        this.stamps = new long[frames.rows().size()];
        this.framesInRow = frames.size() / stamps.length;
        for (int row = 0; row < stamps.length; row++) {
            for (Path file : frames.rows().get(row).get(0).reads()) {
                stamps[row] = Fingerprint.ofFile(stamps[row], file);
                out.protect(file);
            }
        }
    }

    @Override
    public FoundSource get(int index) {
        RowFrame frame = frames.get(index);
        String row = frame.place();
        String problem = frame.problem();
        String name = frame.source().name();
        return new FoundSource(
                frame.source(),
                0,
                // Two rows that fail may have one name, and are still two errors.
                Fingerprint.of(problem == null ? name : row + name),
                new SourceState(
                        Fingerprint.of(stamps[index / framesInRow], frame.identity()),
                        0,
                        0,
                        Fingerprint.of(frame.identity())),
                outputs,
                asker,
                FoundSource.Part.WHOLE,
                row,
                problem == null || row == null ? problem : row + ": " + problem);
    }

    @Override
    public OptionalLong checksum(int index) {
        RowFrame frame = frames.get(index);
        long checksum = Fingerprint.of(frame.identity());
        long stamp = 0;
        try {
            for (Path file : frame.reads()) {
                FileContent content = contents.get(file);
                if (content == null) {
                    content = new FileContent(
                            new FileLocation(file).checksum(), Files.readAttributes(file, BasicFileAttributes.class));
                    contents.put(file, content);
                }
                checksum = Fingerprint.of(
                        Fingerprint.of(checksum, content.attributes().size()), content.checksum());
                stamp = Fingerprint.of(stamp, content.attributes());
            }
        } catch (IOException unreadable) {
            return OptionalLong.empty();
        }
        return stamp == stamps[index / framesInRow] ? OptionalLong.of(checksum) : OptionalLong.empty();
    }

    @Override
    public int size() {
        return frames.size();
    }

    @Override
    public int group(int index) {
        return 0;
    }

    @Override
    public long outputs() {
        return (long) size() * outputs.size();
    }
}
