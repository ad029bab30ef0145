package io.renderfarm.server.imaging.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** Writes a PDF's numbered objects in any order, and keeps only where each starts. */
final class PdfFile {
    /** An entry of the table of objects has ten digits. */
    private static final long MOST_BYTES = 9_999_999_999L;

    private final OutputStream out;
    private final long[] starts;
    private long written;

    /** Objects are numbered from 1 to {@code objects}, and the first is the catalogue. */
    PdfFile(OutputStream out, int objects) throws IOException {
        this.out = out;
        starts = new long[objects];
        // The comment's high bytes tell programs that the file is not text.
        write("%PDF-1.4\n%\u00e9\u00e9\u00e9\u00e9\n");
    }

    static String reference(int object) {
        return object + " 0 R";
    }

    void dictionary(int number, String entries) throws IOException {
        begin(number);
        write("<< " + entries + " >>\nendobj\n");
    }

    void stream(int number, String entries, byte[] data) throws IOException {
        begin(number);
        write("<< " + entries + " /Length " + data.length + " >>\nstream\n");
        write(data);
        write("\nendstream\nendobj\n");
    }

    void finish() throws IOException {
        long table = written;
        write("xref\n0 " + (starts.length + 1) + "\n0000000000 65535 f \n");
        for (long start : starts) {
            write(String.format(Locale.ROOT, "%010d 00000 n \n", start));
        }
        write("trailer\n<< /Size " + (starts.length + 1) + " /Root 1 0 R >>\nstartxref\n" + table + "\n%%EOF\n");
    }

    private void begin(int number) throws IOException {
        if (written > MOST_BYTES) {
            throw new IOException("a PDF holds at most 10 GB; use --format jpg, or split the rows");
        }
        starts[number - 1] = written;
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
