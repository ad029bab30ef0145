package io.renderfarm.api.wire;

import java.rmi.RemoteException;
import java.util.List;

/**
 * The object beside the RMI registry that binds for workers on other hosts, under leases, and lists jobs. All that it
 * holds is rebuilt from heartbeats, but for the history of jobs.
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
     * Enters a job in the queue or the history, and renews its lease: unless it is over, it vanishes when that ends.
     *
     * @return what has been asked of it
     */
    JobOrder record(JobStatus job) throws RemoteException;

    /** The queue, by falling priority and then by age; then the jobs that are over, the latest first. */
    List<String> jobNames() throws RemoteException;

    /** Those of these jobs that are remembered, in the same order. */
    List<JobSummary> jobs(List<String> names) throws RemoteException;

    /** Asks something of a job's client, which hears of it within a heartbeat; false if the job is unknown or over. */
    boolean order(String job, JobOrder order) throws RemoteException;

    /** All that was last heard, including lately lost workers and lately ended jobs. It waits for no worker. */
    FarmStatus status() throws RemoteException;
}
