package io.renderfarm.api.internal.format;

/** The variables of a file's task that say which part of it is wanted. */
public enum SourceVariable {
    /** The page of a PDF or TIFF, from 1. Without it the first is read, with a note if there are more. */
    PAGE("page"),
    /** A {@link FocalPoint}, for the gravity {@code smart}. */
    FOCUS("#focus");

    public final String key;

    SourceVariable(String key) {
        this.key = key;
    }
}
