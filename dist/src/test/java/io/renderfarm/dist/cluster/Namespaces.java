package io.renderfarm.dist.cluster;

import static io.renderfarm.dist.rig.Batch.succeeded;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.renderfarm.dist.rig.Processes;
import io.renderfarm.dist.rig.Running;
import io.renderfarm.testkit.OutsideTool;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Hosts made of Linux network namespaces, on a bridge that has a namespace of its own. Each lives only as long as the
 * process that holds it, so nothing of the machine's network is touched or left behind.
 */
final class Namespaces {
    private static final Pattern UP = Pattern.compile("up");

    private final Processes processes;
    private final long bridge;
    private int hosts;

    /** Skips the test where namespaces cannot be made. */
    Namespaces(Processes processes) {
        this.processes = processes;
        OutsideTool.require("unshare", "nsenter", "ip", "nft");
        assumeTrue(processes.runProgram("unshare", "--net", "true").exit() == 0, "network namespaces need root");
        bridge = create();
        shell(bridge, "ip link add switch type bridge; ip link set switch up");
    }

    /** A new host on the bridge. */
    Host host() {
        long namespace = create();
        return new Host(plugIn(namespace), enter(namespace));
    }

    /** A new host on a private network, whose router masquerades. No other host has a route to it. */
    Host hostBehindNat() {
        long router = create();
        plugIn(router);
        long inside = create();
        shell(router, """
                ip link add lan type veth peer name eth0 netns %d
                ip address add 198.51.100.1/24 dev lan
                ip link set lan up
                echo 1 >/proc/sys/net/ipv4/ip_forward
                nft 'add table ip nat; add chain ip nat out { type nat hook postrouting priority 100; }; add rule ip nat out oifname eth0 masquerade'
                """.formatted(inside));
        shell(
                inside,
                "ip address add 198.51.100.2/24 dev eth0; ip link set eth0 up; ip route add default via 198.51.100.1");
        return new Host("198.51.100.2", enter(inside));
    }

    private String plugIn(long namespace) {
        String address = "192.0.2." + ++hosts;
        String port = "port" + hosts;
        shell(
                bridge,
                "ip link add " + port + " type veth peer name eth0 netns " + namespace + "; ip link set " + port
                        + " master switch up");
        shell(namespace, "ip address add " + address + "/24 dev eth0; ip link set eth0 up");
        return address;
    }

    private long create() {
        Running holder =
                processes.startProgram("unshare", "--net", "sh", "-c", "ip link set lo up && echo up && exec cat");
        holder.awaitOutput(UP);
        return holder.pid();
    }

    private static List<String> enter(long namespace) {
        return List.of("nsenter", "--net", "--target", Long.toString(namespace));
    }

    private void shell(long namespace, String script) {
        succeeded(processes.runProgram(enter(namespace), "sh", "-ec", script));
    }
}
