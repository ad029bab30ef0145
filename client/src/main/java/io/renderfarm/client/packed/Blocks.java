package io.renderfarm.client.packed;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.text.Reasons;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A growing list of byte arrays. The first few megabytes stay in the heap and the rest go to a temporary file, so that
 * the heap that a job needs does not depend on the length of its paths and URLs. Once that file cannot be made or
 * written, the rest stay in the heap too.
 */
final class Blocks {
    static final int MOST_IN_HEAP = 8 << 20;

    /** Null for a block that is in the file. */
    private final List<byte @Nullable []> blocks = new ArrayList<>();

    /** How long the file was after each block had been added. */
    private long[] ends = new long[16];

    private long roomInHeap;

    /** Not a channel, which an interrupt would close. The collector closes it. */
    private @Nullable RandomAccessFile file;

    Blocks(long mostInHeap) {
        this.roomInHeap = mostInHeap;
    }

    int size() {
        return blocks.size();
    }

    void add(byte[] block) {
        int index = blocks.size();
        if (index == ends.length) {
            ends = Arrays.copyOf(ends, index + index / 2);
        }
        roomInHeap -= block.length;
        boolean filed = roomInHeap < 0 && write(start(index), block);
        ends[index] = start(index) + (filed ? block.length : 0);
        blocks.add(filed ? null : block);
    }

    byte[] get(int index) {
        byte[] block = blocks.get(index);
        if (block == null) {
            block = new byte[(int) (ends[index] - start(index))];
            try {
                requireNonNull(file).seek(start(index));
                file.readFully(block);
            } catch (IOException e) {
                throw new UncheckedIOException("cannot read the job's temporary file: " + Reasons.of(e), e);
            }
        }
        return block;
    }

    private long start(int index) {
        return index == 0 ? 0 : ends[index - 1];
    }

    private boolean write(long position, byte[] block) {
        try {
            if (file == null) {
                file = open();
            }
            file.seek(position);
            file.write(block);
            return true;
        } catch (IOException e) {
            LoggerFactory.getLogger(Blocks.class)
                    .warn("cannot write a temporary file, so this job needs more memory: {}", Reasons.of(e));
            roomInHeap = Long.MAX_VALUE;
            return false;
        }
    }

    /** Only its owner can read it, and on Unix its name is gone at once, so not even a killed job leaves it behind. */
    private static RandomAccessFile open() throws IOException {
        Path path = Files.createTempFile("renderfarm-job", ".tmp");
        try {
            return new RandomAccessFile(path.toFile(), "rw");
        } finally {
            if (!path.toFile().delete()) {
                path.toFile().deleteOnExit();
            }
        }
    }
}
