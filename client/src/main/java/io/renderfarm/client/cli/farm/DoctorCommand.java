package io.renderfarm.client.cli.farm;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.CodecPackages;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.BlenderInfo;
import io.renderfarm.api.wire.Capabilities;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.ReachabilityProbe;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Says what works on this machine and, given a registry, whether the farm can be used from it. */
@Command(
        name = "doctor",
        description = {
            "Show this machine's engines, their versions and formats.",
            "With a registry, also check that it and each worker can be reached from here; exits 3 if not."
        })
public final class DoctorCommand extends Verb {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    @Mixin
    private FarmOptions farm;

    @Override
    public Integer call() throws IOException {
        Optional<Address> registry = farm.registry();
        machine();
        engines();
        Tls tls = farm.tls();
        if (tls != null) {
            row("tls", tls.authority() + ", valid until " + LocalDate.ofInstant(tls.validUntil(), ZoneOffset.UTC));
        }
        return registry.isEmpty() || farmIsUsable(registry.get(), tls) ? ExitCode.OK : ExitCode.NO_FARM;
    }

    private void machine() {
        Runtime runtime = Runtime.getRuntime();
        row("renderfarm", Protocol.release() + ", protocol " + Protocol.VERSION);
        row("runtime", "Java " + Runtime.version() + " in " + System.getProperty("java.home"));
        row(
                "machine",
                System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", "
                        + Units.count(runtime.availableProcessors(), "core") + ", up to "
                        + Units.bytes(runtime.maxMemory()) + " of heap");
        String names = System.getProperty("sun.jnu.encoding", "UTF-8");
        row(
                "file names",
                names.equals("UTF-8") ? names : names + "; others cannot be opened unless LC_ALL is a UTF-8 locale");
    }

    private void engines() throws IOException {

        WorkerSettings settings = WorkerSettings.embedded(1, Engine.AUTO, Limits.DEFAULT, 0, List.of());
        Servers servers = Services.find(Servers.class);
        servers.loadLibvips();
        try (EmbeddedWorker worker = servers.embed(settings)) {
            Capabilities capabilities = worker.tracker().info().capabilities();
            for (Capabilities.EngineInfo engine : capabilities.engines()) {
                row("engine", engine.engine() + ": " + engine.version());
                row("  reads", sorted(engine.reads()));
                row("  writes", sorted(engine.writes()));
            }
            capabilities.missing().forEach(advice -> row("missing", advice));
            if (capabilities.has(Engine.VIPS)) {
                missingCodecs(capabilities);
            }
        }
    }

    private void missingCodecs(Capabilities capabilities) {
        for (Format format : FormatTable.sourceFormats()) {
            if (!capabilities.reads(Engine.VIPS, format)) {
                row("missing", "reading " + format + " needs " + CodecPackages.forReading(format));
            }
            if (FormatTable.of(format).isWritten() && !capabilities.writes(Engine.VIPS, format)) {
                row("missing", "writing " + format + " needs " + CodecPackages.forWriting(format));
            }
        }
    }

    private boolean farmIsUsable(Address address, @Nullable Tls tls) {
        FarmStatus status;
        try (Connection<Directory> registry = Connection.toRegistry(address, tls, PATIENCE)) {
            status = registry.remote().status();
            row("registry", address + ", release " + registry.remote().release());
        } catch (IOException e) {
            row("problem", Reasons.of(e));
            return false;
        }
        Map<String, String> problems = ReachabilityProbe.problems(FarmView.of(status), address, tls);
        List<WorkerInfo> workers = status.workers().stream()
                .filter(worker -> !worker.lost() && !worker.status().draining())
                .map(FarmStatus.Worker::info)
                .toList();
        for (WorkerInfo worker : workers) {
            if (!problems.containsKey(worker.id())) {
                BlenderInfo blender = worker.capabilities().blender();
                String engines = sorted(worker.capabilities().engines().stream()
                        .map(Capabilities.EngineInfo::engine)
                        .toList());
                row(
                        "worker",
                        worker.name() + " at " + worker.address() + ", " + Units.count(worker.slots(), "slot")
                                + ", release " + worker.release() + ", engines: " + engines
                                + (blender == null ? "" : "; Blender " + blender.version()));
            }
        }
        problems.values().forEach(problem -> row("problem", problem));
        if (workers.isEmpty()) {
            row("problem", "the farm has no worker; start one with: renderfarm worker --registry " + address);
        }
        return problems.isEmpty() && !workers.isEmpty();
    }

    private static String sorted(Collection<? extends Enum<?>> values) {
        return values.stream()
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .sorted()
                .collect(Collectors.joining(" "));
    }

    private void row(String label, String text) {
        out().println(label + " ".repeat(12 - label.length()) + Printable.of(text));
    }
}
