package io.renderfarm.server.imaging.png;

import com.fulcrumgenomics.jlibdeflate.DecompressionResult;
import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.util.zip.DataFormatException;
import org.slf4j.LoggerFactory;

/** libdeflate, which is two to three times as fast as the JDK's zlib but takes only whole buffers. */
public final class Libdeflate {
    /** Below this, loading the library would cost more than it saves. */
    private static final int FEWEST_BYTES = 1 << 17;

    /** Above this, a picture is streamed. */
    private static final int MOST_BYTES = 64 << 20;

    private Libdeflate() {}

    /**
     * Loads it, if it can be. This must come before libvips is loaded, which brings the system's libdeflate: functions
     * that are first called after that would be the system's, and the two do not mix.
     */
    public static boolean load() {
        return Library.LOADED;
    }

    /** Whether it is to be used for data of this length before compression. */
    static boolean takes(long bytes) {
        return bytes >= FEWEST_BYTES && bytes <= MOST_BYTES && load();
    }

    /** Inflates a zlib stream that must give exactly {@code length} bytes, with nothing left over. */
    static void inflate(byte[] from, byte[] to, int length) throws DataFormatException {
        try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
            DecompressionResult result = decompressor.zlibDecompressEx(from, 0, from.length, to, 0, length);
            if (result.inputBytesConsumed() != from.length || result.outputBytesProduced() != length) {
                throw new DataFormatException("its data has the wrong length");
            }
        } catch (LibdeflateException e) {
            throw new DataFormatException(e.getMessage());
        }
    }

    static byte[] deflate(byte[] from, int level) {
        try (LibdeflateCompressor compressor = new LibdeflateCompressor(level)) {
            return compressor.zlibCompress(from);
        }
    }

    /** Loaded when it is first wanted. */
    private static final class Library {
        static final boolean LOADED = works();

        /** Calls every function that is used, so that all are bound now. */
        private static boolean works() {
            try (LibdeflateCompressor compressor = new LibdeflateCompressor(1)) {
                byte[] sample = new byte[256];
                inflate(compressor.zlibCompress(sample), sample, sample.length);
                return true;
            } catch (LinkageError | RuntimeException | DataFormatException e) {
                LoggerFactory.getLogger(Libdeflate.class).debug("libdeflate did not load: {}", e.toString());
                return false;
            }
        }
    }
}
