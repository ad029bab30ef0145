package io.renderfarm.client.job;

/** Follows what a job does before its first image, which for millions of sources takes a while. */
public interface Preparation {
    Preparation UNSEEN = new Preparation() {};

    /** In the order in which they come. */
    enum Step {
        /** Counts the files and URLs that have been seen. */
        LISTING,
        /** Counts the sources whose outputs have been named. */
        NAMING,
        /** Counts the journal's lines. */
        READING_JOURNAL,
        /** Counts the sources that were read because their times or places differ from the journal's. */
        COMPARING,
        /** Counts the sources whose outputs were found to overwrite no source. */
        CHECKING
    }

    /** Called for every source or line, so it must be quick. */
    default void preparing(Step step, int count) {}

    /** Called before anything else is printed. */
    default void prepared() {}
}
