package io.renderfarm.client.local;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tells whether logging out would end a background job all the same. With {@code KillUserProcesses}, systemd ends every
 * process of a login session, whatever signals it ignores. This only reads files.
 */
public final class Logout {
    /** The folders of its settings. A later one overrides an earlier one. */
    private static final List<String> FOLDERS =
            List.of("usr/lib/systemd", "usr/local/lib/systemd", "run/systemd", "etc/systemd");

    private Logout() {}

    public static boolean endsJobs() {
        return endsJobs(Path.of("/"), System.getProperty("user.name"));
    }

    static boolean endsJobs(Path root, String user) {
        try {
            if (Files.readAllLines(root.resolve("proc/self/cgroup")).stream()
                    .noneMatch(line -> line.matches(".*/session-\\w+\\.scope"))) {
                return false;
            }
            Map<String, String> settings = settings(root);
            String only = settings.getOrDefault("KillOnlyUsers", "");
            if (names(settings.getOrDefault("KillExcludeUsers", "root"), user)) {
                return false;
            }
            return only.isEmpty()
                    ? settings.getOrDefault("KillUserProcesses", "").matches("(?i)1|y|yes|t|true|on")
                    : names(only, user);
        } catch (IOException noSystemd) {
            return false;
        }
    }

    private static boolean names(String users, String user) {
        return List.of(users.split("\\s+")).contains(user);
    }

    private static Map<String, String> settings(Path root) throws IOException {
        // The main file sorts before the drop-ins, and a later folder's file replaces one of the same name.
        Map<String, Path> files = new TreeMap<>();
        for (String folder : FOLDERS) {
            Path main = root.resolve(folder).resolve("logind.conf");
            if (Files.exists(main)) {
                files.put("", main);
            }
            Path dropIns = main.resolveSibling("logind.conf.d");
            if (Files.isDirectory(dropIns)) {
                try (DirectoryStream<Path> each = Files.newDirectoryStream(dropIns, "*.conf")) {
                    each.forEach(file -> files.put(file.getFileName().toString(), file));
                }
            }
        }
        List<String> lines = new ArrayList<>();
        for (Path file : files.values()) {
            lines.addAll(Files.readAllLines(file));
        }
        Map<String, String> settings = new HashMap<>();
        for (String line : lines) {
            String[] parts = line.strip().split("\\s*=\\s*", 2);
            if (parts.length == 2) {
                // The shipped file shows the distribution's default as a comment.
                if (parts[0].equals("#KillUserProcesses")) {
                    settings.putIfAbsent("KillUserProcesses", parts[1]);
                } else if (parts[0].endsWith("Users") && !parts[1].isEmpty()) {
                    settings.merge(parts[0], parts[1], (earlier, more) -> earlier + " " + more);
                } else {
                    settings.put(parts[0], parts[1]);
                }
            }
        }
        return settings;
    }
}
