package io.renderfarm.api.wire;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** Names for this machine, and for what runs on it. */
public final class Identity {
    private Identity() {}

    /** Who runs a job: the user and the host. */
    public static String client() {
        return System.getProperty("user.name") + "@" + host();
    }

    /** Twelve hexadecimal digits. They tell workers and jobs apart; they are no secret. */
    public static String fresh() {
        long bits =
                ThreadLocalRandom.current().nextLong() ^ ProcessHandle.current().pid();
        return HexFormat.of().toHexDigits(bits).substring(4);
    }

    /** This machine's name, where possible without a look-up, which takes seconds where DNS is broken. */
    public static String host() {
        try {
            Path linux = Path.of("/proc/sys/kernel/hostname");
            return Files.isReadable(linux)
                    ? Files.readAllLines(linux).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "localhost";
        }
    }
}
