package io.renderfarm.dist;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.spi.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * A plug-in that changes nothing, and takes a second while the worker's folder holds a file called {@code slow}. So a
 * test decides how long a job lasts, without using the processor. It leaves a file called {@code began}.
 */
public final class SlowFilter implements FilterPlugin {
    @Override
    public String name() {
        return "slow";
    }

    @Override
    public String summary() {
        return "Takes its time.";
    }

    @Override
    public Operation create(Arguments arguments) {
        return image -> {
            try {
                Files.write(Path.of("began"), new byte[0]);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            for (int i = 0; i < 50 && Files.exists(Path.of("slow")); i++) {
                Threads.pause(Duration.ofMillis(20));
            }
            return image;
        };
    }

    static Path jar(Path folder) throws IOException {
        Path jar = folder.resolve("slow.jar");
        String classFile = SlowFilter.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                InputStream code = SlowFilter.class.getResourceAsStream("/" + classFile)) {
            out.putNextEntry(new JarEntry(classFile));
            code.transferTo(out);
            out.putNextEntry(new JarEntry("META-INF/services/" + FilterPlugin.class.getName()));
            out.write(SlowFilter.class.getName().getBytes(UTF_8));
        }
        return jar;
    }
}
