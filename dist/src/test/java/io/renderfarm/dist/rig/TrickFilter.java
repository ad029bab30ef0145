package io.renderfarm.dist.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.renderfarm.api.plugin.Arguments;
import io.renderfarm.api.plugin.FilterPlugin;
import io.renderfarm.api.plugin.Operation;
import io.renderfarm.api.plugin.Parameter;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/**
 * A plug-in through which tests watch and trouble workers, also in other processes. A picture's width is its number.
 * {@code trick=FOLDER} appends that number to {@code FOLDER/started}, and then obeys the files that it finds there:
 *
 * <ul>
 *   <li>{@code hold-N}: pictures numbered N and up wait until the file is gone;
 *   <li>{@code crash-N}: picture N kills its process in native code;
 *   <li>{@code corrupt-N}: picture N crashes inside glibc's malloc, which then never gives up its lock;
 *   <li>{@code hang-N}: picture N never ends, whoever interrupts it;
 *   <li>{@code throw-N}: picture N throws, once;
 *   <li>{@code broken}: the filter throws as soon as it is checked.
 * </ul>
 */
public final class TrickFilter implements FilterPlugin {
    private static final Parameter<Path> FOLDER = Parameter.of("folder", "a folder", Path::of);
    private static final Parameter<String> MARK =
            Parameter.of("mark", "a word", text -> text).orElse("none");
    private static final Set<String> MARKS = ConcurrentHashMap.newKeySet();
    private static Path jar;

    /** A jar with this class as its plug-in. */
    public static synchronized Path plugin() {
        if (jar == null) {
            String classFile = TrickFilter.class.getName().replace('.', '/') + ".class";
            jar = Processes.ROOT.resolve(
                    "dist/target/trick-" + ProcessHandle.current().pid() + ".jar");
            jar.toFile().deleteOnExit();
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                    InputStream code = TrickFilter.class.getResourceAsStream("/" + classFile)) {
                out.putNextEntry(new JarEntry(classFile));
                code.transferTo(out);
                out.putNextEntry(new JarEntry("META-INF/services/" + FilterPlugin.class.getName()));
                out.write(TrickFilter.class.getName().getBytes(UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return jar;
    }

    /** The numbers of the pictures that have started, in order. */
    public static List<Integer> started(Path folder) throws IOException {
        Path log = folder.resolve("started");
        return Files.exists(log)
                ? Files.readAllLines(log).stream().map(Integer::valueOf).toList()
                : List.of();
    }

    /** How many different marks this JVM has met. A client has a filter checked as it sends the first image with it. */
    public static long marks(Path folder) {
        return MARKS.stream()
                .filter(mark -> mark.startsWith(folder + "/") && !mark.endsWith("/none"))
                .count();
    }

    /** A PNG of noise whose width is its number. */
    public static byte[] picture(int number, int height) {
        BufferedImage image = new BufferedImage(number, height, BufferedImage.TYPE_INT_RGB);
        image.setRGB(
                0,
                0,
                number,
                height,
                new Random(number).ints((long) number * height).toArray(),
                0,
                number);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", png);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return png.toByteArray();
    }

    @Override
    public String name() {
        return "trick";
    }

    @Override
    public String summary() {
        return "Does what a test says.";
    }

    @Override
    public List<Parameter<?>> parameters() {
        return List.of(FOLDER, MARK);
    }

    @Override
    public Operation create(Arguments arguments) {
        Path folder = arguments.get(FOLDER);
        if (Files.exists(folder.resolve("broken"))) {
            throw new NoClassDefFoundError("as told");
        }
        MARKS.add(folder + "/" + arguments.get(MARK));
        return image -> {
            try {
                obey(folder, image.getWidth());
            } catch (IOException | InterruptedException | ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
            return image;
        };
    }

    private static void obey(Path folder, int number)
            throws IOException, InterruptedException, ReflectiveOperationException {
        Files.writeString(
                folder.resolve("started"), number + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        while (Stream.of(folder.toFile().list())
                .anyMatch(name -> name.startsWith("hold-") && Integer.parseInt(name.substring(5)) <= number)) {
            Thread.sleep(5);
        }
        while (Files.exists(folder.resolve("hang-" + number))) {
            Thread.interrupted();
            LockSupport.parkNanos(50_000_000);
        }
        if (Files.deleteIfExists(folder.resolve("throw-" + number))) {
            throw new StackOverflowError("as told");
        }
        if (Files.exists(folder.resolve("crash-" + number))) {
            poke(8, 0);
        }
        // Another thread's malloc may move the blocks off its list before they are damaged, so one try is not sure.
        while (Files.exists(folder.resolve("corrupt-" + number))) {
            crashInsideMalloc();
        }
    }

    /** A free block's second word points to another free block, and the next search of that list follows it. */
    private static void crashInsideMalloc() throws ReflectiveOperationException {
        Class<?> jna = Class.forName("com.sun.jna.Native");
        Method malloc = jna.getMethod("malloc", long.class);
        Method free = jna.getMethod("free", long.class);
        long[] blocks = new long[9];
        for (int i = 0; i < blocks.length; i++) {
            blocks[i] = (long) malloc.invoke(null, 50_000L);
            poke(blocks[i], 0);
        }
        for (int i = 1; i < blocks.length; i += 2) {
            free.invoke(null, blocks[i]);
        }
        for (int i = 1; i < blocks.length; i += 2) {
            poke(blocks[i] + 8, 8);
        }
        malloc.invoke(null, 100_000L);
    }

    private static void poke(long address, long value) throws ReflectiveOperationException {
        Class<?> pointer = Class.forName("com.sun.jna.Pointer");
        pointer.getMethod("setLong", long.class, long.class)
                .invoke(pointer.getConstructor(long.class).newInstance(address), 0L, value);
    }
}
