package io.renderfarm.api.wire;

import java.io.Serializable;

/** Where a result goes from the worker that made it. */
public sealed interface ResultRoute extends Serializable {
    ResultRoute MEMORY = new Memory();
    ResultRoute DISK = new Disk();

    /** Back to the client, which keeps it in memory. */
    record Memory() implements ResultRoute {}

    /** Back to the client, which writes it to a file. */
    record Disk() implements ResultRoute {}

    /** Into a temporary file, on a disk that the client has too. */
    record SharedDisk(String path) implements ResultRoute {}

    /** It waits on the worker for {@link RemoteTracker#put}, which must be allowed under this URL. */
    record RemoteStore(String folderUrl) implements ResultRoute {}
}
