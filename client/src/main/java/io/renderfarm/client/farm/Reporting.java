package io.renderfarm.client.farm;

import io.renderfarm.api.wire.Directory;
import io.renderfarm.api.wire.JobOrder;
import io.renderfarm.api.wire.JobStatus;
import io.renderfarm.api.wire.JobSummary;
import java.io.IOException;
import java.rmi.RemoteException;
import java.util.Optional;
import java.util.function.Supplier;

/** Tells the registry how a job stands, and does what has been asked of the job there. One thread calls it. */
final class Reporting {
    private final FarmSettings settings;
    private final Farm.Job job;
    private final Dispatcher dispatcher;
    private final Supplier<Optional<IOException>> stopCause;
    private final Runnable onCancel;
    private boolean begun;

    Reporting(
            FarmSettings settings,
            Farm.Job job,
            Dispatcher dispatcher,
            Supplier<Optional<IOException>> stopCause,
            Runnable onCancel) {
        this.settings = settings;
        this.job = job;
        this.dispatcher = dispatcher;
        this.stopCause = stopCause;
        this.onCancel = onCancel;
    }

    boolean hasBegun() {
        return begun;
    }

    void tell(Directory directory, boolean last) throws RemoteException {
        JobOrder order = report(directory, last);
        if (last || order == JobOrder.NONE) {
            return;
        }
        if (order == JobOrder.CANCEL) {
            onCancel.run();
        } else {
            dispatcher.pause(order == JobOrder.PAUSE);
            // At once, or the registry would repeat the order after this machine has undone it.
            report(directory, false);
        }
    }

    /** A job shows in the registry once it has images, so one that is refused or only planned never does. */
    private JobOrder report(Directory directory, boolean last) throws RemoteException {
        JobStatus status = job.status(dispatcher.queued(), dispatcher.isPaused(), last);
        begun |= status.all().total() > 0;
        if (!begun || !settings.terms().counted()) {
            return JobOrder.NONE;
        }
        JobSummary summary =
                job.summary(status, dispatcher.isStarved(), stopCause.get().orElse(null));
        if (summary != null) {
            directory.record(summary);
        }
        return directory.report(status);
    }
}
