package io.renderfarm.client.job.scene;

/** A fault in one data row, which fails that row's frames and no others. Its message does not say which row. */
final class RowException extends Exception {
    private static final long serialVersionUID = 1;

    RowException(String reason) {
        super(reason);
    }
}
