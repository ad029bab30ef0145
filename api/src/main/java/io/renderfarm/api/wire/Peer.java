package io.renderfarm.api.wire;

import java.rmi.Remote;
import java.rmi.RemoteException;

/** What every exported object answers. This interface never changes, so any two releases can tell that they differ. A stub passes these calls on like any other. */
public interface Peer extends Remote {
    /** The peer's {@link Protocol#VERSION}. */
    default int protocol() throws RemoteException {
        return Protocol.VERSION;
    }

    /** The peer's {@link Protocol#release()}. */
    default String release() throws RemoteException {
        return Protocol.release();
    }
}
