package io.renderfarm.client.cli.farm;

import io.renderfarm.api.internal.net.Tls;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.api.internal.text.Reasons;
import io.renderfarm.api.wire.Address;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.client.cli.common.CliException;
import io.renderfarm.client.cli.common.FarmOptions;
import io.renderfarm.client.cli.common.Verb;
import io.renderfarm.client.lifecycle.ExitCode;
import io.renderfarm.client.registry.Redial;
import io.renderfarm.client.text.Units;
import io.renderfarm.client.watch.status.FarmView;
import io.renderfarm.client.watch.status.ReachabilityProbe;
import io.renderfarm.client.watch.status.Screen;
import io.renderfarm.client.watch.status.StatusJson;
import io.renderfarm.client.watch.status.WorkerState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Show the farm's workers and jobs.")
public final class StatusCommand extends Verb {
    /** How many redraws pass between two rounds of dialling the workers. */
    private static final int PROBE_EVERY = 10;

    @Mixin
    private FarmOptions farm;

    @Option(names = "--worker", paramLabel = "HOST:PORT", description = "Ask this one worker, and no registry.")
    private @Nullable String worker;

    @Option(names = "--watch", description = "Redraw every second, until Ctrl-C.")
    private boolean watch;

    @Option(names = "--json", description = "Print one JSON object; with --watch, one a line.")
    private boolean json;

    @Option(
            names = "--check",
            paramLabel = "N",
            arity = "0..1",
            fallbackValue = "1",
            description = "Exit 3 unless at least N workers (1 if left out) take work and can be reached from here.")
    private @Nullable Integer check;

    private @Nullable Tls tls;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (check != null && (watch || check < 0)) {
            throw CliException.usage(
                    watch ? "--check answers once, so it cannot go with --watch" : "--check takes 0 or more");
        }
        tls = farm.tls();
        try (Redial<?> peer = worker == null
                        ? Redial.registry(farm.requireRegistry(), tls)
                        : Redial.worker(workerAddress(worker), tls);
                Screen screen = new Screen(out(), watch)) {
            if (watch) {
                watch(peer, screen);
            } else {
                once(peer, screen);
            }
        }
        return ExitCode.OK;
    }

    private static Address workerAddress(String text) {
        Address address = CliException.parse("--worker", text, typed -> Address.parse(typed, 0));
        if (address.port() == 0) {
            throw CliException.usage("--worker needs the worker's port, as in " + text + ":PORT");
        }
        return address;
    }

    private void once(Redial<?> peer, Screen screen) throws IOException {
        FarmView view;
        try {
            view = FarmView.read(peer);
        } catch (IOException e) {
            throw new CliException(ExitCode.NO_FARM, e);
        }
        show(view, peer, screen, List.of());
        // Workers are dialled after the table is shown, so that one which hangs cannot delay it.
        Map<String, String> unreachable = json && check == null ? Map.of() : probe(view, peer);
        firstOf(unreachable.values(), 5).forEach(this::warn);
        int healthy = view.count(WorkerState::healthy) - unreachable.size();
        if (check != null && healthy < check) {
            throw new CliException(
                    ExitCode.NO_FARM, Units.count(healthy, "healthy worker") + ", and --check needs " + check);
        }
    }

    /** Goes on through any loss of the registry, until the process is stopped or nobody reads its output. */
    private void watch(Redial<?> peer, Screen screen) throws InterruptedException {
        Runtime.getRuntime().addShutdownHook(new Thread(screen::close));
        CompletableFuture<Map<String, String>> probing = CompletableFuture.completedFuture(Map.of());
        Map<String, String> unreachable = new LinkedHashMap<>();
        for (long round = 0; !out().checkError(); round++) {
            try {
                FarmView view = FarmView.read(peer);
                unreachable = probing.getNow(unreachable);
                if (!json && round % PROBE_EVERY == 0 && probing.isDone()) {
                    probing = CompletableFuture.supplyAsync(() -> probe(view, peer));
                }
                List<String> warnings = view.workers().stream()
                        .filter(listed -> listed.state().healthy())
                        .map(listed -> listed.info().id())
                        .filter(unreachable::containsKey)
                        .map(unreachable::get)
                        .toList();
                show(view, peer, screen, firstOf(warnings, 1));
            } catch (IOException e) {
                if (json) {
                    warn(Reasons.of(e));
                } else {
                    screen.show(Reasons.of(e));
                }
            }
            Thread.sleep(Protocol.HEARTBEAT.toMillis());
        }
    }

    private Map<String, String> probe(FarmView view, Redial<?> peer) {
        return worker == null ? ReachabilityProbe.problems(view, peer.address(), tls) : Map.of();
    }

    /** One wrong setting often cuts off every worker, and the same advice 200 times would bury the table. */
    private static List<String> firstOf(Collection<String> problems, int shown) {
        List<String> lines = new ArrayList<>(problems.stream().limit(shown).toList());
        if (problems.size() > shown) {
            lines.add(Units.count(problems.size() - shown, "more worker")
                    + " cannot be reached; 'renderfarm doctor' lists all");
        }
        return lines;
    }

    private void show(FarmView view, Redial<?> peer, Screen screen, List<String> warnings) {
        if (json) {
            out().println(StatusJson.of(view));
        } else {
            screen.show(view, peer.address(), warnings);
        }
    }

    private void warn(String text) {
        err().println("renderfarm: " + Printable.of(text));
    }
}
