package io.renderfarm.client.store;

import io.renderfarm.api.wire.ErrorDetail;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A file or folder in a store that is reached over the network, such as a bucket. Its folders are only the beginnings
 * of paths. Workers read and write its files themselves, by URLs that the client signs.
 */
public interface RemoteLocation extends Location {
    /**
     * What a listing shows of a file.
     *
     * @param change what changes whenever it is written
     * @param version what changes with its content
     */
    record State(long size, long change, long version) {}

    /** One entry of a search. Some stores list a mark for each folder, which is no file. */
    record Found(RemoteLocation file, State state, boolean isFolderMark) {}

    /** A request that a worker can make without credentials. */
    record SignedUpload(String url, Map<String, String> headers) {
        public SignedUpload {
            // Workers accept no other kind of map.
            headers = Map.copyOf(headers);
        }
    }

    @Override
    RemoteLocation resolve(String name);

    @Override
    RemoteLocation parent();

    /** As programs write it, with its path escaped. */
    URI uri();

    /** From the top of its store, with no slash in front. It ends in one if it was written as a folder. */
    String path();

    /** What has another such path in the same store. */
    RemoteLocation at(String path);

    /** The path under this folder of something that lies in it, at any depth. */
    Optional<String> pathOf(RemoteLocation other);

    int longestPathBytes();

    /** Looks for this file. It is for asking of many, and may read the listing of the folder that they lie in. */
    Optional<State> lookUp() throws StoreException;

    /** Goes through all in this folder, a page at a time, in the order of their paths; if {@code shallow}, not into its folders. */
    void search(boolean shallow, Consumer<List<Found>> pages) throws StoreException;

    /** This file alone, whatever was appended to it. It takes no permission to list. */
    InputStream readAlone() throws IOException;

    /** Deletes this file, and leaves a folder of the same name alone. */
    void deleteAlone() throws IOException;

    /** A command of the store's usual tool that copies all in this folder into another. */
    String copyCommand(Location folder);

    /** Makes a request that fails if the store is down, or the credentials are no good. */
    void probe() throws StoreException;

    /** The URL under which the files in this folder lie. */
    String folderUrl() throws StoreException;

    String signDownload(Duration life) throws StoreException;

    /** The file will carry a short {@code note} of plain ASCII, which anyone who may read it can see. */
    SignedUpload signUpload(String contentType, String note) throws StoreException;

    /** The note that it was uploaded with, if it has one. */
    Optional<String> note() throws IOException;

    /**
     * Notes what the server answered to that upload, which from now on is this instance's {@link #stat}. To ask again
     * would cost a request, and might show a late write by a worker that was given up for lost.
     */
    void uploaded(long size, String etag);

    /** What it means that the server gave a worker this answer for this file. */
    StoreException explain(ErrorDetail.HttpStatus answer);
}
