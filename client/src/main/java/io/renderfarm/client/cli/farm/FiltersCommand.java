package io.renderfarm.client.cli.farm;

import static java.util.Objects.requireNonNull;

import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.spi.EmbeddedWorker;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.internal.spi.Servers;
import io.renderfarm.api.internal.spi.Services;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.internal.text.Nearest;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FilterInfo;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.text.Columns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code renderfarm filters}: the help that the workers give for their filters. */
@Command(
        name = "filters",
        description = "List the filters of this machine or of a farm, with their parameters and an example.")
public final class FiltersCommand extends Verb {
    private static final int WIDTH = 80;

    @Parameters(paramLabel = "NAME", description = "Show only these filters.")
    private List<String> wanted = new ArrayList<>();

    @Option(
            names = "--plugins",
            paramLabel = "PATH",
            description = "Also list the filters of a jar, or of a folder of jars. May be repeated.")
    private List<Path> plugins = new ArrayList<>();

    @Mixin
    private FarmOptions farm;

    @Override
    public Integer call() throws IOException {
        Optional<Address> registry = farm.registry();
        List<List<FilterInfo>> workers =
                registry.isPresent() && plugins.isEmpty() ? ofFarm(registry.get()) : List.of(ofThisMachine());
        Map<String, List<FilterInfo>> byName = workers.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(FilterInfo::name, LinkedHashMap::new, Collectors.toList()));
        for (String name : wanted) {
            if (!byName.containsKey(name)) {
                throw CliException.usage("there is no filter '" + name + "'; " + Nearest.hint(name, byName.keySet()));
            }
        }
        byName.forEach((name, copies) -> {
            if (wanted.isEmpty() || wanted.contains(name)) {
                print(
                        copies.get(0),
                        copies.size() == workers.size()
                                ? ""
                                : "  (on " + copies.size() + " of " + workers.size() + " workers)");
            }
        });
        return ExitCode.OK;
    }

    private List<FilterInfo> ofThisMachine() throws IOException {

        WorkerSettings settings = WorkerSettings.embedded(1, Engine.JAVA, Limits.DEFAULT, 0, plugins);
        try (EmbeddedWorker worker = Services.find(Servers.class).embed(settings)) {
            return worker.tracker().filters();
        } catch (IOException e) {
            throw new CliException(ExitCode.USAGE, e);
        }
    }

    private List<List<FilterInfo>> ofFarm(Address registry) throws IOException {
        List<WorkerInfo> listed;
        try (Connection<Directory> directory = Connection.toRegistry(registry, farm.tls(), TIMEOUT)) {
            listed = directory.remote().workers();
        }
        List<List<FilterInfo>> answers = new ArrayList<>();
        for (WorkerInfo info : listed) {
            try (Connection<RemoteTracker> worker =
                    Connection.toWorker(requireNonNull(info.address()), farm.tls(), TIMEOUT)) {
                answers.add(worker.remote().filters());
            } catch (IOException e) {
                tell(err(), "leaving out " + info.name() + ": " + Reasons.of(e));
            }
        }
        if (answers.isEmpty()) {
            throw new CliException(
                    ExitCode.NO_FARM,
                    "no worker answers in the farm at " + registry + "; start one with 'renderfarm worker --registry "
                            + registry + "'");
        }
        return answers;
    }

    private void print(FilterInfo filter, String note) {
        print("", filter.name() + note);
        print("  ", filter.summary());
        for (FilterInfo.Parameter parameter : filter.parameters()) {
            String fallback = parameter.fallback() == null ? "" : " (default " + parameter.fallback() + ")";
            print(
                    "    "
                            + Columns.pad(
                                    Printable.of(parameter.name()),
                                    Math.max(11, parameter.name().length())) + " ",
                    parameter.expects() + fallback);
        }
        out().println("  Example: -f " + Printable.forShell(filter.example()));
        out().println();
    }

    private void print(String lead, String text) {
        String indent = lead;
        for (String line : Columns.wrap(Printable.of(text), Math.max(WIDTH / 2, WIDTH - lead.length()))) {
            out().println(indent + line);
            indent = " ".repeat(lead.length());
        }
    }
}
