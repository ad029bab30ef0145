package io.renderfarm.client.job.pdf;

import io.renderfarm.client.job.source.Pages;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.encryption.InvalidPasswordException;

/** Reads a PDF's catalogue for its number of pages, and draws nothing. */
final class PdfBoxCounter implements Pages.PdfCounter {
    @Override
    public int count(Path file) throws IOException {
        try (PDDocument document = Loader.loadPDF(file.toFile())) {
            return Math.max(0, document.getNumberOfPages());
        } catch (InvalidPasswordException e) {
            throw new IOException("PDF with a password is not supported", e);
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // The parser recurses on nested objects, and throws every kind of exception on damaged ones.
            throw new IOException("the PDF file is truncated or damaged", e);
        } catch (NoClassDefFoundError e) {
            throw new IOException("PDF that is encrypted for a certificate is not supported", e);
        }
    }
}
