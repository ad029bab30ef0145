package io.renderfarm.server.worker.blender;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.internal.blender.Programs;
import io.renderfarm.api.internal.spi.BlenderSettings;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The bubblewrap command that leaves Blender no network, nothing to write but one folder, and little to read. */
final class Confinement {
    private static final List<String> SYSTEM = List.of(
            "/usr",
            "/bin",
            "/sbin",
            "/lib",
            "/lib32",
            "/lib64",
            "/etc/alternatives",
            "/etc/ld.so.cache",
            "/etc/fonts",
            "/etc/glvnd",
            "/etc/OpenCL",
            "/sys/devices/system/cpu");

    private static final Set<String> KEPT_VARIABLES =
            Set.of("CUDA_VISIBLE_DEVICES", "HIP_VISIBLE_DEVICES", "LD_LIBRARY_PATH", "LC_ALL");

    private final List<String> words = new ArrayList<>();
    private final List<Path> visible = new ArrayList<>();

    private Confinement() throws IOException {
        Path bubblewrap = Programs.onPath("bwrap")
                .orElseThrow(() -> new IOException("there is no bwrap on the PATH (apt install bubblewrap)"));
        add(bubblewrap, "--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL");
    }

    /** For other people's files. Blender sees the system's programs, its own folder and the inputs. */
    static ProcessBuilder onAFarm(Path program, BlenderSettings settings, Path inputs, Path working)
            throws IOException {
        Confinement confinement = new Confinement();
        Path real = program.toRealPath();
        confinement.showSystem(requireNonNull(real.getParent()));
        confinement.hide(settings.secrets(), real);
        confinement.add("--ro-bind", inputs, inputs, "--dev", "/dev");
        if (!settings.device().equals(BlenderSettings.CPU)) {
            confinement.showGraphicsCards();
        }
        confinement.add("--remount-ro", "/dev");
        ProcessBuilder builder = confinement.around(real, working);
        // Not bubblewrap's --clearenv, which leaves its own environment readable inside.
        builder.environment().keySet().retainAll(KEPT_VARIABLES);
        builder.environment().putAll(Map.of("PATH", "/usr/bin:/bin", "HOME", working.toString()));
        return builder;
    }

    /** For the user's own files, which Blender reads where they are. */
    static ProcessBuilder embedded(Path program, Path working) throws IOException {
        Confinement confinement = new Confinement();
        confinement.add("--ro-bind", "/", "/", "--dev", "/dev");
        confinement.showGraphicsCards();
        return confinement.around(program, working);
    }

    private void showSystem(Path installation) throws IOException {
        for (String name : SYSTEM) {
            Path path = Path.of(name);
            if (Files.exists(path)) {
                add("--ro-bind", path, path);
                visible.add(path);
            }
        }
        if (visible.stream().noneMatch(installation::startsWith)) {
            add("--ro-bind", installation, installation);
            visible.add(installation);
        }
    }

    /** Covers each secret folder wherever it shows: /lib may be another way to /usr/lib. */
    private void hide(List<Path> secrets, Path program) throws IOException {
        for (Path secret : secrets.stream().filter(Files::isDirectory).toList()) {
            Path real = secret.toRealPath();
            for (Path shown : visible) {
                if (!real.startsWith(shown.toRealPath())) {
                    continue;
                } else if (program.startsWith(real)) {
                    throw new IOException(
                            "it lies directly in " + secret + ", which it must not see; give it a folder of its own");
                }
                Path place = shown.resolve(shown.toRealPath().relativize(real));
                add("--tmpfs", place, "--remount-ro", place);
            }
        }
    }

    private void showGraphicsCards() throws IOException {
        add("--ro-bind-try", "/sys", "/sys");
        try (DirectoryStream<Path> devices = Files.newDirectoryStream(Path.of("/dev"), "{nvidia*,dri,kfd,dxg}")) {
            devices.forEach(device -> add("--dev-bind", device, device));
        }
    }

    private ProcessBuilder around(Path program, Path working) {
        add("--proc", "/proc", "--bind", working, working, "--remount-ro", "/", "--chdir", working, "--", program);
        return new ProcessBuilder(words);
    }

    private void add(Object... more) {
        Stream.of(more).map(String::valueOf).forEach(words::add);
    }
}
