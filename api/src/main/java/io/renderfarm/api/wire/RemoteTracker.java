package io.renderfarm.api.wire;

import io.renderfarm.api.Filter;
import java.rmi.RemoteException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A worker: a {@code MediaTracker} for each client, and the filter operations. The embedded worker and the one behind
 * RMI are the same object. Calls within a session may be repeated safely after a lost reply, and none waits longer
 * than a few heartbeats, {@link #apply} aside.
 */
public interface RemoteTracker extends Peer {
    /** The name under which a worker's own port offers it. */
    String NAME = ".renderfarm-tracker";

    WorkerInfo info() throws RemoteException;

    WorkerStatus status() throws RemoteException;

    /** Makes the worker finish what it is running, hand back the rest and leave. Returns at once. */
    void drain() throws RemoteException;

    /** Starts a session under a name that the client chose. Every call in it renews its lease. */
    void open(String session, String job, JobTerms terms) throws RemoteException;

    /** Starts a session on ordinary terms. */
    default void open(String session, String job) throws RemoteException {
        open(session, job, JobTerms.ORDINARY);
    }

    /** Ends a session and frees all that it holds. */
    void close(String session) throws RemoteException;

    /** Adds tasks and starts them, lower IDs first. Attempt numbers must rise; one seen before is ignored. */
    void add(String session, List<Attempt> tasks) throws RemoteException, NoSessionException;

    /**
     * Removes tasks. Each that had not started is confirmed by {@link Event.Returned}.
     *
     * @param abort whether to stop the running ones too and to drop their results
     */
    void remove(String session, List<Long> attempts, boolean abort) throws RemoteException, NoSessionException;

    /** The OR of the status of the session's tasks with this ID, or of all if null, until they are released. */
    int status(String session, @Nullable Integer id) throws RemoteException, NoSessionException;

    /** Whether all those tasks have finished, well or badly. */
    boolean check(String session, @Nullable Integer id) throws RemoteException, NoSessionException;

    /** Like {@link #check}, but waits for it to be true, for at most the given time or one heartbeat. */
    boolean waitFor(String session, @Nullable Integer id, long millis) throws RemoteException, NoSessionException;

    /** The failures among those tasks. */
    List<Event.Failed> errors(String session, @Nullable Integer id) throws RemoteException, NoSessionException;

    /**
     * Waits at most one heartbeat for events. They are kept, and sent again, until a later call moves the cursor past
     * them.
     *
     * @param cursor 0 at first, then that of the last reply
     */
    Events poll(String session, long cursor) throws RemoteException, NoSessionException;

    /** Frees finished tasks and their results, and uploads with these numbers whose task was never added. */
    void release(String session, List<Long> attempts) throws RemoteException, NoSessionException;

    /** Stores a piece of a file that a later {@link Payload.Uploaded} or {@link #keepAsset} names. An asset's number is negative. */
    void upload(String session, long upload, long offset, byte[] chunk)
            throws RemoteException, NoSessionException, RenderException;

    /** Reads up to {@link Protocol#CHUNK_BYTES} of a result that was too large to travel in its event. */
    byte[] download(String session, long attempt, int output, int offset) throws RemoteException, NoSessionException;

    /**
     * Uploads a result to a URL that the client signed, and waits at most one heartbeat for that to end. The client asks
     * again with the same URL and headers until it has; an upload that it stops asking after is dropped.
     *
     * @return the server's ETag, which may be empty, or null while the upload goes on
     */
    @Nullable
    String put(String session, long attempt, int output, String url, Map<String, String> headers)
            throws RemoteException, NoSessionException, RenderException;

    /** Those of the given content hashes that the worker does not hold. */
    List<String> missingAssets(List<String> hashes) throws RemoteException;

    /** Turns an upload into the asset with this SHA-256, which the worker verifies. */
    void keepAsset(String session, long upload, String hash)
            throws RemoteException, NoSessionException, RenderException;

    List<FilterInfo> filters() throws RemoteException;

    /** Checks a filter's name and arguments, and lists the files that it reads. */
    List<Asset> checkFilter(Filter filter) throws RemoteException, RenderException;

    /**
     * Checks a scene and says what it needs.
     *
     * @param name what messages call the scene, before a line number
     */
    SceneInfo checkScene(String name, String text) throws RemoteException, RenderException;

    /** Hears that a session's client avoids this worker for a while, and why, so that its status can say so. */
    void setAside(String session, long millis, String reason) throws RemoteException, NoSessionException;

    /** Refuses a route that the worker may not use. That of a shared disk names a folder here. */
    void checkWritable(ResultRoute route) throws RemoteException, RenderException;

    /** Applies one recipe to one small picture in a slot, outside any session, and returns the encoded result. */
    byte[] apply(byte[] picture, Recipe recipe) throws RemoteException, RenderException;
}
