package io.renderfarm.api.net;

import io.renderfarm.api.wire.Peer;
import java.io.ObjectInputFilter;
import java.lang.reflect.Proxy;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The allow-list and bounds for everything that is deserialized from a peer. */
public final class WireFilter {
    private static final Logger LOG = LoggerFactory.getLogger(WireFilter.class);

    private static final ObjectInputFilter VALUES = ObjectInputFilter.Config.createFilter(String.join(
            ";",
            "maxdepth=20",
            "maxrefs=2000000",
            "maxbytes=" + (64 << 20),
            "maxarray=" + (16 << 20),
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
    public static final ObjectInputFilter CALLS = info -> check(info, false);

    private static boolean guarding;

    private WireFilter() {}

    private static ObjectInputFilter.Status check(ObjectInputFilter.FilterInfo info, boolean reply) {
        ObjectInputFilter.Status status = VALUES.checkInput(info);
        Class<?> type = info.serialClass();
        if (status != ObjectInputFilter.Status.UNDECIDED || type == null) {
            return status;
        }
        boolean allowed = type == byte[].class || (reply && isStubOrJdkException(type));
        return allowed ? ObjectInputFilter.Status.ALLOWED : ObjectInputFilter.Status.REJECTED;
    }

    private static boolean isStubOrJdkException(Class<?> type) {
        return STUB_PARTS.contains(type.getName())
                || (Proxy.isProxyClass(type) && Peer.class.isAssignableFrom(type))
                || (Throwable.class.isAssignableFrom(type) && type.getName().startsWith("java."));
    }

    /**
     * Filters replies. RMI has no filter per stub, so this sets the process-wide one, to a filter that decides only on
     * threads inside a farm call and leaves the host program's own deserialization alone.
     */
    static synchronized void guardReplies() {
        if (guarding) {
            return;
        }
        guarding = true;
        try {
            ObjectInputFilter.Config.setSerialFilter(
                    info -> Dialer.inCall() ? check(info, true) : ObjectInputFilter.Status.UNDECIDED);
        } catch (IllegalStateException e) {
            LOG.warn(
                    "this program has set its own serial filter, so that one, not renderfarm's, checks the farm's replies");
        }
    }
}
