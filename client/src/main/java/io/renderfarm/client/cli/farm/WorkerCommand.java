package io.renderfarm.client.cli.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Service;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.Address;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.RenderOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a worker in the foreground. */
@Command(
        name = "worker",
        description = {
            "Run a worker, which renders for a farm.",
            "It listens on the address from which it reaches the registry, and waits for a registry that is not up yet."
                    + " On SIGTERM or Ctrl-C it finishes what it is running, hands back the rest and leaves."
        })
public final class WorkerCommand extends Verb {
    @Mixin
    private FarmOptions farm;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "Its name in the farm. Default: made from the host's name.")
    private @Nullable String name;

    @Option(
            names = "--engine",
            paramLabel = "auto|vips|java",
            description = "'java' leaves libvips unloaded; 'vips' refuses to start without it. Default: auto.")
    private Engine engine = Engine.AUTO;

    @Mixin
    private RenderOptions render;

    @Mixin
    private WorkerBlenderOptions blender;

    @Option(
            names = "--share",
            paramLabel = "DIR",
            description = "Let clients that submit with --shared read and write under this folder. May be repeated.")
    private List<Path> shares = new ArrayList<>();

    @Option(
            names = "--allow-url",
            paramLabel = "PREFIX",
            description =
                    "Fetch sources whose URL starts like this, or that lie under s3://BUCKET/PREFIX. May be repeated. Default: none.")
    private List<String> allowedUrls = new ArrayList<>();

    @Option(
            names = "--allow-upload",
            paramLabel = "PREFIX",
            description =
                    "Write outputs under this s3://BUCKET/PREFIX, or its http(s) URL. May be repeated. Default: none.")
    private List<String> allowedUploads = new ArrayList<>();

    @Option(names = "--port", paramLabel = "N", description = "The one port to listen on. Default: any free one.")
    private int port;

    @Mixin
    private ListenOptions listen;

    @Override
    public Integer call() {
        log.withTimestamps();
        Address registry = farm.requireRegistry();
        WorkerSettings settings = new WorkerSettings(
                name,
                render.slots(),
                engine,
                render.limits(),
                render.memoryBytes(),
                render.plugins(),
                shares,
                allowedUrls,
                allowedUploads,
                blender.cacheBytes(),
                blender.settings(render.blenderDevice(), farm.tlsFolder()));
        try {
            Service worker =
                    Services.find(Servers.class).startWorker(settings, listen.forWorker(port, farm.tls()), registry);
            return Foreground.run(worker, name == null ? "worker" : "worker " + name, out());
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }
}
