package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.Certificates;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes a farm's credentials. */
@Command(name = "certs", description = "Make the credentials of a new farm, for --tls.")
public final class CertsCommand implements Callable<Integer> {
    private static final int MOST_DAYS = 36_500;

    @Parameters(
            paramLabel = "DIR",
            description = "The folder to write. Credentials that are already there are never replaced.")
    private Path folder = Path.of("");

    @Option(names = "--days", paramLabel = "N", description = "How long they are valid. Default: 3650.")
    private int days = 3650;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        if (days < 1 || days > MOST_DAYS) {
            throw CliException.usage("--days must be from 1 to " + MOST_DAYS);
        }
        Instant until = Instant.now().plus(Duration.ofDays(days));
        try {
            Services.find(Certificates.class).create(folder, until);
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }

        PrintWriter out = spec.commandLine().getOut();
        out.println("Made a farm's credentials in " + Printable.of(folder.toString()) + ", valid until "
                + LocalDate.ofInstant(until, ZoneOffset.UTC) + ".");
        out.println("Copy the folder to each machine and name it with --tls or RENDERFARM_TLS.");
        out.println("Keep it private: whoever can read " + Tls.KEY_FILE + " is a member of the farm.");
        return ExitCode.OK;
    }
}
