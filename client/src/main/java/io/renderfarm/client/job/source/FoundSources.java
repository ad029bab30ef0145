package io.renderfarm.client.job.source;

import java.util.AbstractList;
import java.util.OptionalLong;

/** A job's sources in the order of their finding. None is kept: each {@link #get} makes a new one. */
public abstract class FoundSources extends AbstractList<FoundSource> {
    FoundSources() {}

    /** The group of a source, without making it. */
    public abstract int group(int index);

    /** How many outputs they have together. */
    public abstract long outputs();

    /**
     * A checksum of a source's content, for which files are read. It is empty if the content cannot be told, as a URL's
     * cannot, or is no longer what the search saw. Any thread may call this.
     */
    public abstract OptionalLong checksum(int index);
}
