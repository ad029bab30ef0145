package io.renderfarm.client.farm;

import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.UrlAccess;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Warns, once for each header, when a credential that is tied to no host would go to a second one. Thread-safe. */
final class CredentialWatch {
    private static final Pattern CREDENTIAL =
            Pattern.compile("(?i)auth|cookie|token|key|secret|pass|session|signature|credential|jwt");

    private final UrlAccess access;
    private final Consumer<String> warning;
    private final boolean hasCredential;
    private final Map<String, WebAddress> firstSourceByHeader = new HashMap<>();
    private final Set<String> warnedOf = new HashSet<>();

    CredentialWatch(UrlAccess access, Consumer<String> warning) {
        this.access = access;
        this.warning = warning;
        hasCredential = access.headers().stream().anyMatch(CredentialWatch::isUntiedCredential);
    }

    private static boolean isUntiedCredential(UrlAccess.Header header) {
        return header.host() == null && CREDENTIAL.matcher(header.name()).find();
    }

    /** Notes a URL that the job is to fetch. An object in a bucket gets no headers, and is passed over. */
    void willFetch(String url) {
        Optional<WebAddress> source = hasCredential ? WebAddress.parse(url) : Optional.empty();
        source.ifPresent(address -> access.headersFor(address).stream()
                .filter(CredentialWatch::isUntiedCredential)
                .forEach(header -> willSend(header.name(), address)));
    }

    private synchronized void willSend(String header, WebAddress source) {
        String key = header.toLowerCase(Locale.ROOT);
        WebAddress first = firstSourceByHeader.computeIfAbsent(key, same -> source);
        if (!first.authority().equals(source.authority()) && warnedOf.add(key)) {
            warning.accept(
                    "the header %s goes to every host of this job, such as %s and %s; to send it to one, write '[HOST] %s: ...'"
                            .formatted(header, first.authority(), source.authority(), header));
        }
    }
}
