package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.registry.Redial;
import io.renderfarm.client.watch.dashboard.Dashboard;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "dashboard", description = "Serve a live page of the farm, and Prometheus metrics at /metrics.")
public final class DashboardCommand extends Verb {
    @Mixin
    private FarmOptions farm;

    @Option(
            names = "--port",
            paramLabel = "P",
            description = "The port to serve on; 0 takes a free one. Default: 8080.")
    private int port = 8080;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to serve on. Default: loopback.")
    private @Nullable String bind;

    @Option(
            names = "--insecure",
            description =
                    "Allow --bind beyond loopback. The page has no login and no encryption, and shows file names.")
    private boolean insecure;

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            description = "Answer under this host name too, beside localhost and IP addresses. Repeatable.")
    private List<String> hostNames = new ArrayList<>();

    @Override
    public Integer call() throws InterruptedException {
        log.withTimestamps();
        InetSocketAddress address = address();
        try (Redial<Directory> registry = Redial.registry(farm.requireRegistry(), farm.tls());
                Dashboard dashboard = open(registry, address)) {
            String host = address.getAddress().isAnyLocalAddress()
                    ? "localhost"
                    : address.getAddress().getHostAddress();
            out().println("dashboard ready at http://" + new Address(host, dashboard.port()) + "/");
            while (true) {
                Thread.sleep(Protocol.HEARTBEAT.toMillis());
                dashboard.refresh();
            }
        }
    }

    private InetSocketAddress address() {
        if (port < 0 || port > 65_535) {
            throw CliException.usage("--port takes a number from 0 to 65535");
        }
        InetSocketAddress address = bind == null
                ? new InetSocketAddress(InetAddress.getLoopbackAddress(), port)
                : new InetSocketAddress(bind, port);
        if (address.isUnresolved()) {
            throw CliException.usage("--bind: unknown host " + bind);
        }
        if (!address.getAddress().isLoopbackAddress() && !insecure) {
            throw CliException.usage("the dashboard has no login and no encryption, so serving it on " + bind
                    + " needs --insecure; or leave it on loopback and reach it through ssh -L or a proxy");
        }
        return address;
    }

    private Dashboard open(Redial<Directory> registry, InetSocketAddress address) {
        List<String> names = new ArrayList<>(hostNames);
        if (bind != null) {
            names.add(bind);
        }
        try {
            return new Dashboard(registry, address, names, Ticker.SYSTEM);
        } catch (IOException e) {
            throw CliException.usage(
                    "cannot serve on " + new Address(address.getAddress().getHostAddress(), port) + ": " + Reasons.of(e)
                            + "; choose another --port or --bind");
        }
    }
}
