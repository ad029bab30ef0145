package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.net.Connection;
import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.FarmStatus;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.WorkerInfo;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Asks a worker to leave the farm in good order. */
@Command(name = "drain", description = "Make a worker finish what it is running, hand back the rest and leave.")
public final class DrainCommand extends Verb {

    @Parameters(paramLabel = "WORKER", description = "Its name, as 'renderfarm status' shows it.")
    private String name = "";

    @Mixin
    private FarmOptions farm;

    @Override
    public Integer call() throws IOException {
        Tls tls = farm.tls();
        Address address = find(farm.requireRegistry(), tls);
        try (Connection<RemoteTracker> worker = Connection.toWorker(address, tls, TIMEOUT)) {
            // Something else may have taken the address since the worker last reported.
            if (!worker.remote().info().name().equals(name)) {
                throw new CliException(ExitCode.NO_FARM, "another worker than '" + name + "' answers at " + address);
            }
            worker.remote().drain();
        }
        tell(out(), name + " is draining; it leaves when its running images are done");
        return ExitCode.OK;
    }

    private Address find(Address registry, @Nullable Tls tls) throws IOException {
        List<WorkerInfo> live;
        try (Connection<Directory> directory = Connection.toRegistry(registry, tls, TIMEOUT)) {
            live = directory.remote().status().workers().stream()
                    .filter(worker -> !worker.lost())
                    .map(FarmStatus.Worker::info)
                    .toList();
        }
        for (WorkerInfo worker : live) {
            if (worker.name().equals(name) && worker.address() != null) {
                return worker.address();
            }
        }
        String names = live.stream().map(WorkerInfo::name).sorted().collect(Collectors.joining(", "));
        throw CliException.usage(Printable.of("the farm at " + registry + " has no live worker '" + name + "'"
                + (live.isEmpty() ? ", nor any other" : "; it has " + names)));
    }
}
