package io.renderfarm.dist.cluster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.Volume;
import io.renderfarm.dist.rig.Processes;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.images.builder.ImageFromDockerfile;

/** The scenario on containers, made from the project's own Dockerfile with nftables added. */
class ContainerHostsIT extends ManyHostsScenario {
    private final List<GenericContainer<?>> containers = new ArrayList<>();
    private Network network;

    @Override
    Hosts hosts() throws IOException {
        Path userSocket = Path.of(System.getProperty("user.home"), ".docker/run/docker.sock");
        boolean configured = System.getenv("DOCKER_HOST") != null
                || Files.exists(Path.of("/var/run/docker.sock"))
                || Files.exists(userSocket);
        assumeTrue(
                configured
                        && OutsideTool.isInstalled("docker")
                        && DockerClientFactory.instance().isDockerAvailable(),
                "needs a Docker engine");

        String dockerfile = Files.readString(Processes.DISTRIBUTION.resolve("registry-scripts/docker/Dockerfile"));
        ImageFromDockerfile image = new ImageFromDockerfile()
                .withFileFromPath("bin", Processes.DISTRIBUTION.resolve("bin"))
                .withFileFromPath("lib", Processes.DISTRIBUTION.resolve("lib"))
                .withFileFromString(
                        "Dockerfile",
                        dockerfile + """
                        USER root
                        RUN apt-get update && apt-get install -y --no-install-recommends nftables
                        RUN mkdir -p '%s' && ln -s /opt/renderfarm '%s'
                        ENTRYPOINT ["sleep"]
                        CMD ["infinity"]
                        """.formatted(Processes.DISTRIBUTION.getParent(), Processes.DISTRIBUTION));
        network = Network.builder()
                .createNetworkCmdModifier(command -> command.withInternal(true))
                .build();
        return new Hosts(host(image), host(image), host(image), host(image));
    }

    private Host host(ImageFromDockerfile image) {
        GenericContainer<?> container = new GenericContainer<>(image)
                .withNetwork(network)
                .withCreateContainerCmdModifier(command -> command.getHostConfig()
                        .withCapAdd(Capability.NET_ADMIN)
                        .withBinds(new Bind(folder.toString(), new Volume(folder.toString()))));
        containers.add(container);
        container.start();
        String address = container
                .getContainerInfo()
                .getNetworkSettings()
                .getNetworks()
                .values()
                .iterator()
                .next()
                .getIpAddress();
        return new Host(address, List.of("docker", "exec", "--workdir", folder.toString(), container.getContainerId()));
    }

    @AfterEach
    void removeContainers() throws Exception {
        try {
            if (!containers.isEmpty() && containers.get(0).isRunning()) {
                // What they wrote belongs to root.
                containers.get(0).execInContainer("chmod", "-R", "a+rwX", folder.toString());
            }
        } finally {
            containers.forEach(GenericContainer::stop);
            if (network != null) {
                network.close();
            }
        }
    }
}
