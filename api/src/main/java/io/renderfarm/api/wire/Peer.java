package io.renderfarm.api.wire;

import java.rmi.Remote;
import java.rmi.RemoteException;

/** What every exported object answers. This interface never changes, so any two releases can tell that they differ. */
public interface Peer extends Remote {
    /** The peer's {@link Protocol#VERSION}. */
    int protocol() throws RemoteException;

    /** The peer's {@link Protocol#release()}. */
    String release() throws RemoteException;
}
