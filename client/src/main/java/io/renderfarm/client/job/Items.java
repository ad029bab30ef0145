package io.renderfarm.client.job;

import java.util.AbstractList;

/** A job's items in the order of their finding. None is kept: each {@link #get} makes a new one. */
abstract class Items extends AbstractList<Item> {
    /** The group of an item, without making it. */
    abstract int group(int index);

    /** How many outputs they have together. */
    abstract long outputs();
}
