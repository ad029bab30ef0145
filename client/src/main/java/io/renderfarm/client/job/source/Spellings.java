package io.renderfarm.client.job.source;

import java.text.Normalizer;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The ways a path may be spelled on disk when it was written on another system. */
final class Spellings {
    private Spellings() {}

    /**
     * The first that exists: the text itself, or the text with Windows' slashes turned and its accents composed or
     * decomposed.
     */
    static Optional<String> find(String text, Predicate<String> exists) {
        if (exists.test(text)) {
            return Optional.of(text);
        }
        String slashed = text.replace('\\', '/');
        return Stream.of(
                        slashed,
                        Normalizer.normalize(slashed, Normalizer.Form.NFC),
                        Normalizer.normalize(slashed, Normalizer.Form.NFD))
                .filter(exists)
                .findFirst();
    }
}
