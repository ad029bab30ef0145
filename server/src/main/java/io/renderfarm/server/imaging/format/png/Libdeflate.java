package io.renderfarm.server.imaging.format.png;

import com.fulcrumgenomics.jlibdeflate.DecompressionResult;
import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import io.renderfarm.server.imaging.natives.BundledLibrary;
import java.io.IOException;
import java.util.zip.DataFormatException;
import org.slf4j.LoggerFactory;

/** libdeflate, which is two to three times as fast as the JDK's zlib but takes only whole buffers. */
final class Libdeflate {
    /** Below this, loading the library would cost more than it saves. */
    private static final int FEWEST_BYTES = 1 << 17;

    /** Above this, a picture is streamed. */
    private static final int MOST_BYTES = 64 << 20;

    private Libdeflate() {}

    /** Whether it is to be used for data of this length before compression. */
    static boolean takes(long bytes) {
        return bytes >= FEWEST_BYTES && bytes <= MOST_BYTES && Library.LOADED;
    }

    /** Inflates the zlib stream from {@code length} to {@code end}, which must fill just the bytes before it, with nothing left over. */
    static void inflate(byte[] data, int length, int end) throws DataFormatException {
        try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
            DecompressionResult result = decompressor.zlibDecompressEx(data, length, end - length, data, 0, length);
            if (result.inputBytesConsumed() != end - length || result.outputBytesProduced() != length) {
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
        /** Tells jlibdeflate where its library is. */
        private static final String FOLDER = "jlibdeflate.library.path";

        static final boolean LOADED = works();

        private static boolean works() {
            Runnable load = () -> new LibdeflateCompressor(1).close();
            try {
                if (!System.getProperty("os.name").equals("Linux")) {
                    load.run();
                    return true;
                }
                String resource = "native/linux-"
                        + System.getProperty("os.arch").replace("amd64", "x86_64") + "/libjlibdeflate.so";
                try (BundledLibrary library =
                        BundledLibrary.unpack(resource, LibdeflateCompressor.class.getClassLoader())) {
                    System.setProperty(FOLDER, library.file().resolveSibling("").toString());
                    library.whileLoaded(load);
                    return true;
                } finally {
                    System.clearProperty(FOLDER);
                }
            } catch (LinkageError | RuntimeException | IOException e) {
                LoggerFactory.getLogger(Libdeflate.class).debug("libdeflate did not load: {}", e.toString());
                return false;
            }
        }
    }
}
