package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * A file that a filter or scene reads. The client finds it and sends it to each worker once.
 *
 * @param name as written; in a scene it may hold <code>{variables}</code>
 * @param picture true for a picture, and false for fonts, which {@code FontName} reads from the name
 * @param optional whether the task can do without it
 * @param weight that the fonts are wanted in, or 0
 */
public record Asset(String name, boolean picture, boolean optional, int weight) implements Serializable {
    /** One that the task cannot do without. */
    public Asset(String name, boolean picture) {
        this(name, picture, false, 0);
    }

    public static Asset font(String name, int weight) {
        return new Asset(name, false, false, weight);
    }
}
