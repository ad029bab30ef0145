package io.renderfarm.server.worker.storage;

import io.renderfarm.api.internal.Ticker;
import io.renderfarm.api.internal.spi.WorkerSettings;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.api.wire.ResultRoute;
import io.renderfarm.server.worker.web.AllowedUrls;
import io.renderfarm.server.worker.web.Web;
import java.nio.file.Path;

/** All through which a worker reads and writes files: its disk, its shares and the web. */
public record Storage(
        Spool spool, AssetCache assets, SharedRoots roots, Web web, Payloads sources, Deliveries deliveries) {

    public static Storage of(SharedRoots roots, AllowedUrls urls, AllowedUrls uploads, WorkerSettings settings) {
        Spool spool = new Spool(Path.of(System.getProperty("java.io.tmpdir")));
        Web web = new Web(urls, settings.limits().bytes(), System.getenv(), Ticker.SYSTEM);
        AssetCache assets = new AssetCache(settings.cacheBytes());
        return new Storage(
                spool,
                assets,
                roots,
                web,
                new Payloads(spool, roots, web, assets),
                new Deliveries(web, uploads, Ticker.SYSTEM));
    }

    /** Refuses a folder, on a shared disk or in a remote store, in which the worker may not write. */
    public void checkWritable(ResultRoute route) throws RenderException {
        if (route instanceof ResultRoute.RemoteStore remote) {
            deliveries.check(remote.folderUrl());
        } else if (route instanceof ResultRoute.SharedDisk shared) {
            roots.checkWritable(shared.path());
        }
    }
}
