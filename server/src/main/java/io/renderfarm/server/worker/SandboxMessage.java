package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.RenderInput;
import io.renderfarm.server.imaging.pipeline.RenderHost;
import io.renderfarm.server.imaging.pipeline.Rendered;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** What a worker and its sandbox say to each other over the child's standard input and output. */
sealed interface SandboxMessage extends Serializable {
    /** To the child, once. It answers {@link Ready}. */
    record Setup(Engine engine, Limits limits, List<String> plugins) implements SandboxMessage {}

    record Ready() implements SandboxMessage {}

    /** To the child, which answers with any number of the messages below, and at last {@link Done} or {@link Refused}. */
    record Render(RenderInput source, List<Recipe> recipes, Engine engine, Map<String, String> variables)
            implements SandboxMessage {}

    /** Answered by {@link Content} or {@link Refused}. */
    record NeedAsset(String hash) implements SandboxMessage {}

    record Content(byte[] bytes) implements SandboxMessage {}

    /** Answered by {@link Ready} or {@link Refused}. */
    record NeedMemory(long heapBytes, long nativeBytes) implements SandboxMessage {}

    record Sized(int width, int height) implements SandboxMessage {}

    record Progress(float fraction) implements SandboxMessage {}

    record FrameDone(int frame) implements SandboxMessage {}

    record Spent(RenderHost.Stage stage, long nanos) implements SandboxMessage {}

    record Done(Rendered rendered) implements SandboxMessage {}

    record Refused(Cause cause, String reason) implements SandboxMessage {}

    /** One end of the pipe. Each message is a stream of its own, so that neither end keeps old ones alive. */
    record Pipe(InputStream in, OutputStream out) {
        void send(SandboxMessage message) throws IOException {
            ObjectOutputStream objects = new ObjectOutputStream(out);
            objects.writeObject(message);
            objects.flush();
        }

        /** The next message; a refusal is thrown. */
        SandboxMessage receive() throws IOException, RenderException {
            try {
                SandboxMessage message = (SandboxMessage) new ObjectInputStream(in).readObject();
                if (message instanceof Refused refused) {
                    throw new RenderException(refused.cause(), refused.reason());
                }
                return message;
            } catch (ClassNotFoundException e) {
                throw new IOException(e);
            }
        }
    }
}
