package example;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Filter;
import io.renderfarm.api.Format;
import io.renderfarm.api.Status;
import io.renderfarm.api.wire.Attempt;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.api.wire.Protocol;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RemoteTracker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.registry.LocateRegistry;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Calls one worker by plain RMI. Arguments: HOST PORT WORKER PICTURE OUTPUT, where HOST and PORT are the registry's. */
public class CallWorker {
    public static void main(String[] args) throws Exception {
        String host = args[0];
        int port = Integer.parseInt(args[1]);
        String name = args[2];
        byte[] picture = Files.readAllBytes(Path.of(args[3]));
        Path output = Path.of(args[4]);

        var worker = (RemoteTracker) LocateRegistry.getRegistry(host, port).lookup(name);
        if (worker.protocol() != Protocol.VERSION) {
            throw new IllegalStateException("use the jars of renderfarm " + worker.release());
        }

        // Tracker operations: load the picture under ID 0, and wait for it.
        String session = UUID.randomUUID().toString();
        worker.open(session, "example");
        Payload source = Payload.Inline.of(picture);
        var load = new Attempt(1, 0, "picture", source, List.of(), Map.of(), Engine.AUTO, 60_000, false, false);
        worker.add(session, List.of(load));
        while (!worker.waitFor(session, 0, 1000)) {
            System.out.println("waiting");
        }
        System.out.println(Status.describe(worker.status(session, 0)));
        worker.close(session);

        // A filter operation needs no session.
        Recipe recipe = Recipe.of(Format.PNG, Filter.parse("resize=320x320"), Filter.parse("grayscale"));
        Files.write(output, worker.apply(picture, recipe));
    }
}
