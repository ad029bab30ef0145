package io.renderfarm.api.internal.net;

import io.renderfarm.api.wire.Peer;
import java.io.ObjectInputFilter;
import java.lang.reflect.Proxy;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The allow-list and bounds for everything that is deserialized from a peer. */
final class WireFilter {
    private static final Logger LOG = LoggerFactory.getLogger(WireFilter.class);

    /** The most that one call or reply may take on the wire. {@link GuardedSocket} counts it. */
    static final int MESSAGE_BYTES = 64 << 20;

    static final int ARRAY_BYTES = 16 << 20;

    /** Lower, because an array is allocated before its elements arrive, and arrays of objects nest. */
    static final int ARRAY_ELEMENTS = 1 << 20;

    private static final ObjectInputFilter VALUES = ObjectInputFilter.Config.createFilter(String.join(
            ";",
            "maxdepth=20",
            "maxrefs=2000000",
            "io.renderfarm.api.*",
            "io.renderfarm.api.wire.*",
            "java.lang.Object",
            "java.lang.String",
            "java.lang.Enum",
            "java.lang.Number",
            "java.lang.Integer",
            "java.lang.Long",
            // List.copyOf and its kin travel as CollSer and resolve to these.
            "java.util.CollSer",
            "java.util.ImmutableCollections$*",
            "java.util.Map$Entry",
            "java.util.ArrayList",
            "java.util.Collections$EmptyList",
            "java.lang.StackTraceElement"));

    private static final Set<String> STUB_PARTS = Set.of(
            Dialer.class.getName(),
            "java.lang.reflect.Proxy",
            "java.rmi.Remote",
            "java.rmi.server.RemoteObject",
            "java.rmi.server.RemoteObjectInvocationHandler");

    /** For the arguments of calls. They never hold a stub, so no caller can make this process dial out. */
    static final ObjectInputFilter CALLS = info -> check(info, null);

    /** Whether the filter on replies is that of the program which uses the library. */
    static volatile boolean programDecides;

    private static boolean guarding;

    private WireFilter() {}

    /** Judges part of the reply to {@code call}, or of an incoming call if that is null. */
    private static ObjectInputFilter.Status check(ObjectInputFilter.FilterInfo info, @Nullable Call call) {
        Class<?> type = info.serialClass();
        if (info.arrayLength() > (type == byte[].class ? ARRAY_BYTES : ARRAY_ELEMENTS)) {
            return ObjectInputFilter.Status.REJECTED;
        }
        ObjectInputFilter.Status status = VALUES.checkInput(info);
        if (status != ObjectInputFilter.Status.UNDECIDED || type == null) {
            return status;
        }
        boolean allowed =
                type == byte[].class || (call != null && (isJdkException(type) || (call.isLookup() && isStub(type))));
        if (!allowed) {
            LOG.debug("refused a {} from a peer", type.getName());
        }
        return allowed ? ObjectInputFilter.Status.ALLOWED : ObjectInputFilter.Status.REJECTED;
    }

    private static boolean isStub(Class<?> type) {
        return STUB_PARTS.contains(type.getName()) || (Proxy.isProxyClass(type) && Peer.class.isAssignableFrom(type));
    }

    private static boolean isJdkException(Class<?> type) {
        return Throwable.class.isAssignableFrom(type) && type.getName().startsWith("java.");
    }

    /**
     * Filters replies. RMI has no filter per stub, so this takes the filter factory, which leaves the program's own
     * streams as they were. The JDK allows that only before the first stream is read. After that it takes the
     * process-wide filter, if the program has none. Either decides only on threads inside a farm call.
     */
    static synchronized void guardReplies() {
        if (guarding) {
            return;
        }
        guarding = true;
        ObjectInputFilter replies = info -> {
            Call call = Call.current();
            return call == null ? ObjectInputFilter.Status.UNDECIDED : check(info, call);
        };
        try {
            // A stream's first filter is the process-wide one. RMI then sets its own on some.
            ObjectInputFilter.Config.setSerialFilterFactory(
                    (current, requested) -> current == null && Call.current() != null ? replies : requested);
        } catch (IllegalStateException tooLate) {
            try {
                ObjectInputFilter.Config.setSerialFilter(replies);
                LOG.warn(
                        "renderfarm has set the process-wide serial filter, so this program's own streams now seem to have one, which checks nothing of theirs; connect before deserializing anything to avoid that");
            } catch (IllegalStateException taken) {
                programDecides = true;
                LOG.warn(
                        "this program has set its own serial filter, so that one, not renderfarm's, checks the farm's replies");
            }
        }
    }
}
