package io.renderfarm.server.worker;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Engine;
import io.renderfarm.api.internal.spi.Limits;
import io.renderfarm.api.wire.ErrorDetail;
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
import org.jspecify.annotations.Nullable;

/** What a worker and its sandbox say to each other over the child's standard input and output. */
sealed interface SandboxMessage extends Serializable {
    /** To the child, once. It sends an {@link Answer} when it is ready. */
    record Setup(Engine engine, Limits limits, List<String> plugins) implements SandboxMessage {}

    /** To the child, which answers with any number of the messages below, and at last {@link Done} or {@link Refused}. */
    record Render(RenderInput source, List<Recipe> recipes, Engine engine, Map<String, String> variables)
            implements SandboxMessage {}

    /** From the child: a call to make on the worker's own host. It is answered by {@link Answer} or {@link Refused}. */
    non-sealed interface Question extends SandboxMessage {
        byte @Nullable [] ask(RenderHost host) throws RenderException, InterruptedException;
    }

    record Answer(byte @Nullable [] bytes) implements SandboxMessage {}

    /** From the child: a call that has no answer. */
    non-sealed interface Notice extends SandboxMessage {
        void tell(RenderHost host);
    }

    record Done(Rendered rendered) implements SandboxMessage {}

    record Refused(Cause cause, String reason, ErrorDetail detail) implements SandboxMessage {
        Refused(RenderException failure) {
            this(failure.kind(), failure.reason(), failure.detail());
        }
    }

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
                    throw new RenderException(refused.cause(), refused.reason(), refused.detail());
                }
                return message;
            } catch (ClassNotFoundException e) {
                throw new IOException(e);
            }
        }
    }
}
