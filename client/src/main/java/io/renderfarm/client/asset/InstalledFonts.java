package io.renderfarm.client.asset;

import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.api.internal.text.Nearest;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** The faces in some font folders. It needs no fontconfig, and reads only the parts of each file that it asks about. */
final class InstalledFonts {
    private final Map<FontFace, Path> files = new LinkedHashMap<>();
    private final Map<FontName, Optional<Path>> found = new ConcurrentHashMap<>();
    private final Map<Integer, Optional<String>> familyByCharacter = new ConcurrentHashMap<>();

    private static final class ThisMachine {
        static final InstalledFonts FONTS =
                new InstalledFonts(usualFolders(System.getenv(), System.getProperty("user.home", "")));
    }

    /** Of two equal faces, that in the earlier folder counts. */
    InstalledFonts(List<Path> folders) {
        for (Path folder : folders) {
            for (Path file : fontFiles(folder)) {
                try (FileChannel channel = FileChannel.open(file)) {
                    FontFace.in(channel.map(
                                    FileChannel.MapMode.READ_ONLY, 0, Math.min(Integer.MAX_VALUE, channel.size())))
                            .forEach(face -> files.put(face, file));
                } catch (IOException e) {
                    LoggerFactory.getLogger(InstalledFonts.class).debug("passing over {}: {}", file, e.toString());
                }
            }
        }
    }

    /** This machine's fonts, which are looked for on the first call. */
    static InstalledFonts here() {
        return ThisMachine.FONTS;
    }

    private static List<Path> usualFolders(Map<String, String> environment, String account) {
        String home = environment.getOrDefault("HOME", account);
        List<Path> folders = new ArrayList<>();
        folders.add(Path.of(setting(environment, "XDG_DATA_HOME", home + "/.local/share"), "fonts"));
        folders.add(Path.of(home, ".fonts"));
        for (String shared : setting(environment, "XDG_DATA_DIRS", "/usr/local/share:/usr/share")
                .split(":", -1)) {
            folders.add(Path.of(shared, "fonts"));
        }
        folders.addAll(List.of(
                Path.of("/usr/share/fonts"),
                Path.of(home, "Library/Fonts"),
                Path.of("/Library/Fonts"),
                Path.of("/System/Library/Fonts")));
        if (environment.containsKey("SystemRoot")) {
            folders.add(Path.of(setting(environment, "LOCALAPPDATA", home), "Microsoft/Windows/Fonts"));
            folders.add(Path.of(setting(environment, "SystemRoot", home), "Fonts"));
        }
        return folders.stream().filter(Path::isAbsolute).distinct().toList();
    }

    private static String setting(Map<String, String> environment, String name, String usual) {
        String value = Objects.requireNonNullElse(environment.get(name), "");
        return value.isEmpty() ? usual : value;
    }

    private static Set<Path> fontFiles(Path folder) {
        Set<Path> fonts = new TreeSet<>();
        try {
            Files.walkFileTree(
                    folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            if (attributes.isRegularFile()
                                    && new FontName(file.toString(), 0).kind() == FontName.Kind.FILE) {
                                fonts.add(file);
                            }
                            return FileVisitResult.CONTINUE;
                        }

                        @Override
                        public FileVisitResult visitFileFailed(Path file, IOException e) {
                            return FileVisitResult.CONTINUE;
                        }
                    });
        } catch (IOException e) {
            LoggerFactory.getLogger(InstalledFonts.class)
                    .debug("passing over the rest of {}: {}", folder, e.toString());
        }
        return fonts;
    }

    /** The file that holds a family's face, or the face of that name. */
    Optional<Path> file(FontName font) {
        return found.computeIfAbsent(
                font,
                same -> FontFace.named(font.name(), font.weight(), List.copyOf(files.keySet()))
                        .map(files::get));
    }

    /** The family or built-in font that a misspelt name was meant to be. */
    Optional<String> nearest(String name) {
        Set<String> names = new TreeSet<>(List.of("sans", "serif", "mono", "condensed"));
        files.keySet().forEach(face -> names.add(face.family()));
        return Nearest.to(name, names);
    }

    /** A family that has a character: one made for its script or in colour if there is any, and then a sans-serif. */
    Optional<String> familyWith(int character) {
        String script = Character.UnicodeScript.of(character).name().replace('_', ' ');
        Comparator<FontFace> fit = Comparator.<FontFace, Boolean>comparing(face -> !face.hasColour()
                        && !face.family().toUpperCase(Locale.ROOT).contains(script))
                .thenComparing(face -> !face.family().contains("Sans"))
                .thenComparingInt(face -> face.family().length())
                .thenComparingInt(FontFace::index)
                .thenComparing(FontFace::family);
        return familyByCharacter.computeIfAbsent(
                character,
                same -> files.keySet().stream()
                        // macOS hides families by a dot, among them one with a box for every character.
                        .filter(face -> face.has(character)
                                && !face.family().isEmpty()
                                && !face.family().startsWith("."))
                        .min(fit)
                        .map(FontFace::family));
    }
}
