package io.renderfarm.server.imaging.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes a PDF's numbered objects in any order, and keeps only where each starts. */
final class PdfFile {
    /** An entry of the table of objects has ten digits. */
    private static final long MOST_BYTES = 9_999_999_999L;

    private final OutputStream out;
    private final List<Long> starts = new ArrayList<>();
    private long written;

    PdfFile(OutputStream out) throws IOException {
        this.out = out;
        // The comment's high bytes tell programs that the file is not text.
        write("%PDF-1.4\n%\u00e9\u00e9\u00e9\u00e9\n");
    }

    /** The number of an object that is written later. */
    int reserve() {
        starts.add(0L);
        return starts.size();
    }

    static String reference(int object) {
        return object + " 0 R";
    }

    /** Returns its number. */
    int dictionary(String entries) throws IOException {
        int number = reserve();
        dictionary(number, entries);
        return number;
    }

    void dictionary(int number, String entries) throws IOException {
        begin(number);
        write("<< " + entries + " >>\nendobj\n");
    }

    /** Returns its number. */
    int stream(String entries, byte[] data) throws IOException {
        int number = reserve();
        begin(number);
        write("<< " + entries + " /Length " + data.length + " >>\nstream\n");
        write(data);
        write("\nendstream\nendobj\n");
        return number;
    }

    void finish(int catalogue, int information) throws IOException {
        long table = written;
        write("xref\n0 " + (starts.size() + 1) + "\n0000000000 65535 f \n");
        for (long start : starts) {
            write(String.format(Locale.ROOT, "%010d 00000 n \n", start));
        }
        write("trailer\n<< /Size " + (starts.size() + 1) + " /Root " + reference(catalogue) + " /Info "
                + reference(information) + " >>\nstartxref\n" + table + "\n%%EOF\n");
    }

    private void begin(int number) throws IOException {
        if (written > MOST_BYTES) {
            throw new IOException("a PDF holds at most 10 GB; use --format jpg, or split the rows");
        }
        starts.set(number - 1, written);
        write(number + " 0 obj\n");
    }

    private void write(String text) throws IOException {
        write(text.getBytes(ISO_8859_1));
    }

    private void write(byte[] bytes) throws IOException {
        out.write(bytes);
        written += bytes.length;
    }
}
