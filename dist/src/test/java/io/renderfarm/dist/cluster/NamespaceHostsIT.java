package io.renderfarm.dist.cluster;

/** The scenario on Linux network namespaces, with the client behind NAT. */
class NamespaceHostsIT extends ManyHostsScenario {
    @Override
    Hosts hosts() {
        Namespaces network = new Namespaces(processes);
        return new Hosts(network.host(), network.host(), network.host(), network.hostBehindNat());
    }
}
