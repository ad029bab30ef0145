package io.renderfarm.client.watch.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.renderfarm.api.wire.Checksums;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;

/** Joins {@code NAME.html}, {@code NAME.css} and {@code NAME.js}, which lie beside a class, with the shared files. */
public final class Page {
    private Page() {}

    /**
     * The whole document, whose body is the HTML file.
     *
     * @param allowed the Content-Security-Policy directives for what the page may load
     */
    public static String assemble(Class<?> owner, String name, String allowed) {
        String style = "\n" + resource(Page.class, "page.css") + resource(owner, name + ".css");
        String script = "\n" + resource(Page.class, "page.js") + resource(owner, name + ".js");
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; style-src " + hash(style)
                + "; script-src " + hash(script) + "; " + allowed;
        return resource(Page.class, "page.html")
                .replace("{{policy}}", policy)
                .replace("{{style}}", style)
                .replace("{{script}}", script)
                .replace("{{body}}", resource(owner, name + ".html"));
    }

    private static String resource(Class<?> owner, String name) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
            // A browser hashes a script after turning CRLF into LF, and a checkout may have either.
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        byte[] digest = HexFormat.of().parseHex(Checksums.hash(text.getBytes(UTF_8)));
        return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    }
}
