package io.renderfarm.api.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Cause;
import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.NoSessionException;
import io.renderfarm.api.wire.Peer;
import io.renderfarm.api.wire.Recipe;
import io.renderfarm.api.wire.RemoteTracker;
import io.renderfarm.api.wire.RenderException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireRoundTripTest {
    @AutoClose
    private final Peers peers = new Peers();

    private volatile Object[] received;
    private volatile Object reply;

    @ParameterizedTest
    @ValueSource(classes = {Directory.class, RemoteTracker.class})
    void everyArgumentAndResultOfEveryMethodArrivesUnchanged(Class<? extends Peer> type) throws Exception {
        Peer server = Peers.fake(type, (self, method, arguments) -> {
            received = arguments == null ? new Object[0] : arguments;
            return reply;
        });
        Listener listener = peers.listen();
        boolean directory = type == Directory.class;
        listener.export(directory ? Directory.NAME : RemoteTracker.NAME, server);
        Peer client = directory
                ? peers.keep(Connection.toRegistry(listener.address(), null, Peers.PATIENT))
                        .remote()
                : peers.connect(listener.address());

        Set<Class<?>> sent = new HashSet<>();
        List<Method> methods = Stream.of(type.getDeclaredMethods())
                .sorted(Comparator.comparing(Method::toString))
                .toList();
        for (int seed = 0; seed < 25; seed++) {
            Samples samples = new Samples(seed, sent);
            for (Method method : methods) {
                List<Object> arguments = new ArrayList<>();
                for (Type parameter : method.getGenericParameterTypes()) {
                    arguments.add(samples.of(parameter));
                }
                reply = samples.of(method.getGenericReturnType());

                Object result = method.invoke(client, arguments.toArray());

                assertThat(shapeOf(Arrays.asList(received)))
                        .as("%s, seed %d", method, seed)
                        .isEqualTo(shapeOf(arguments));
                assertThat(shapeOf(result)).as("%s, seed %d", method, seed).isEqualTo(shapeOf(reply));
            }
        }
        assertThat(sent)
                .containsAll(Samples.typesReachableFrom(type).stream()
                        .filter(each -> each.isRecord() || each.isEnum())
                        .toList());
    }

    /** A value that compares by content, which a record with an array does not. */
    private static Object shapeOf(Object value) throws ReflectiveOperationException {
        List<Object> parts = new ArrayList<>();
        if (value instanceof Record) {
            parts.add(value.getClass());
            for (var component : value.getClass().getRecordComponents()) {
                parts.add(shapeOf(component.getAccessor().invoke(value)));
            }
        } else if (value instanceof List<?> list) {
            for (Object element : list) {
                parts.add(shapeOf(element));
            }
        } else {
            return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value;
        }
        return parts;
    }

    @Test
    void theExceptionsThatAWorkerThrowsArrive() throws Exception {
        Exception suppressing = new IllegalStateException("outer", new NoSuchFileException("inner"));
        suppressing.addSuppressed(new IOException("beside"));
        RemoteTracker worker = peers.connect(peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> {
            throw switch (method.getName()) {
                case "apply" -> new RenderException(Cause.BAD_INPUT, "cut short");
                case "poll" -> new NoSessionException("s1");
                default -> suppressing;
            };
        })));

        assertThatThrownBy(() -> worker.apply(new byte[1], Recipe.of(null)))
                .isInstanceOfSatisfying(
                        RenderException.class, e -> assertThat(e.kind()).isEqualTo(Cause.BAD_INPUT));
        assertThatThrownBy(() -> worker.poll("s1", 0)).isInstanceOf(NoSessionException.class);
        assertThatThrownBy(worker::drain)
                .hasMessage("outer")
                .hasCauseInstanceOf(NoSuchFileException.class)
                .satisfies(e -> assertThat(e.getSuppressed()).hasSize(1));
    }

    @Test
    void manyChunksInARowAreNotTakenForOneOversizedMessage() throws Exception {
        RemoteTracker worker =
                peers.connect(peers.serve(Peers.fake(RemoteTracker.class, (self, method, arguments) -> arguments[0])));
        byte[] chunk = new byte[WireFilter.ARRAY_BYTES];
        chunk[chunk.length - 1] = 7;

        for (long sent = 0; sent <= WireFilter.MESSAGE_BYTES; sent += chunk.length) {
            assertThat(Arrays.equals(worker.apply(chunk, Recipe.of(null)), chunk))
                    .isTrue();
        }
    }
}
