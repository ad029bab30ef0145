package io.renderfarm.server.imaging.vips;

import io.renderfarm.api.Format;
import io.renderfarm.server.imaging.picture.Picture;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds out which codecs libheif has by trying them, as libvips offers its HEIF operations whether or not it has any.
 * Each is tried when it is first asked about, so a job with no HEIC or AVIF in it pays nothing.
 */
final class HeifCodecs {
    static final int AV1 = 4;

    /** 16 by 16 pixels of one colour, from {@code vips heifsave --strip --Q 30}. */
    private static final String HEIC = """
            AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAa1tZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5w
            aXRtAAAAAAACAAAAEGlkYXQAAAAAABAAEAAAADhpbG9jAQAAAERAAAIAAQAAAAAAAAHRAAEAAAAAAAAAKgACAAEAAAAAAAAAAQAAAAAA
            AAAIAAAAOGlpbmYAAAAAAAIAAAAVaW5mZQIAAAEAAQAAaHZjMQAAAAAVaW5mZQIAAAAAAgAAZ3JpZAAAAADYaXBycAAAALZpcGNvAAAA
            dmh2Y0MBA3AAAAAAAAAAAAAe8AD8/fj4AAAPAyAAAQAYQAEMAf//A3AAAAMAkAAAAwAAAwAeugJAIQABACpCAQEDcAAAAwCQAAADAAAD
            AB6gIIEFluqumubgQEDAgAAAAwCAAAADAIQiAAEABkQBwXPBiQAAABRpc3BlAAAAAAAAAEAAAABAAAAAFGlzcGUAAAAAAAAAEAAAABAA
            AAAQcGl4aQAAAAADCAgIAAAAGmlwbWEAAAAAAAAAAgABAoECAAICA4QAAAAaaXJlZgAAAAAAAAAOZGltZwACAAEAAQAAADJtZGF0AAAA
            JigBrxkhXkJA712lv/8d8/3UF/d1t8pkoKaXBNeImQsDgYCNkZ04""";

    private static final String AVIF = """
            AAAAHGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZgAAAOptZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5w
            aXRtAAAAAAABAAAAImlsb2MAAAAAREAAAQABAAAAAAEOAAEAAAAAAAAAHAAAACNpaW5mAAAAAAABAAAAFWluZmUCAAAAAAEAAGF2MDEA
            AAAAamlwcnAAAABLaXBjbwAAABNjb2xybmNseAACAAIABoAAAAAMYXYxQ4EADAAAAAAUaXNwZQAAAAAAAAAQAAAAEAAAABBwaXhpAAAA
            AAMICAgAAAAXaXBtYQAAAAAAAAABAAEEgYIDhAAAACRtZGF0EgAKCRgM/9ggQEDQgDINGwAAAEAAqYpb5iIg8A==""";

    private interface Trial {
        void run(Scope scope) throws VipsException;
    }

    private final Vips vips;
    private final Map<String, Boolean> verdicts = new HashMap<>();

    HeifCodecs(Vips vips) {
        this.vips = vips;
    }

    /** True for any format that is not libheif's. */
    boolean reads(Format format) {
        if (format != Format.HEIC && format != Format.AVIF) {
            return true;
        }
        return passes("reading " + format, scope -> {
            ByteBuffer sample = ByteBuffer.wrap(Base64.getMimeDecoder().decode(format == Format.HEIC ? HEIC : AVIF));
            scope.inMemory(scope.call("heifload_buffer", List.of(scope.blob(List.of(sample)))));
        });
    }

    /** True for any format that is not libheif's. */
    boolean writes(Format format) {
        return format != Format.AVIF
                || passes(
                        "writing",
                        scope -> scope.save(
                                "heifsave_buffer",
                                scope.image(new Picture(16, 16, new int[16 * 16], false)),
                                List.of("compression", AV1, "bitdepth", 8, "effort", 0)));
    }

    private synchronized boolean passes(String name, Trial trial) {
        if (!verdicts.containsKey(name)) {
            try (Scope scope = new Scope(vips)) {
                trial.run(scope);
                verdicts.put(name, true);
            } catch (VipsException e) {
                // A lack of memory says nothing about the codec, so it will be tried again.
                if (!e.outOfMemory) {
                    verdicts.put(name, false);
                }
            }
        }
        return verdicts.getOrDefault(name, false);
    }
}
