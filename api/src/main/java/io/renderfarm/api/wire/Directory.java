package io.renderfarm.api.wire;

import java.rmi.RemoteException;
import java.util.List;

/**
 * The object beside the RMI registry that binds for workers on other hosts, under leases, and lists running jobs. All
 * that it holds is rebuilt from heartbeats.
 */
public interface Directory extends Peer {
    /** Its name in the registry. No worker's name starts with a dot. */
    String NAME = ".renderfarm-directory";

    /**
     * Registers a worker or renews its lease.
     *
     * @return false if a live worker elsewhere has this name
     */
    boolean heartbeat(WorkerInfo worker, WorkerStatus status) throws RemoteException;

    void leave(String workerId) throws RemoteException;

    /** The workers whose lease runs and that take new tasks. */
    List<WorkerInfo> workers() throws RemoteException;

    /**
     * Publishes a job's progress.
     *
     * @return whether someone has cancelled the job
     */
    boolean report(JobStatus job) throws RemoteException;

    /** Asks a job's client to abort it; false if no such job is running. */
    boolean cancel(String job) throws RemoteException;

    /** All that was last heard, including lately lost workers and lately ended jobs. It waits for no worker. */
    FarmStatus status() throws RemoteException;
}
