package io.renderfarm.server.imaging.text;

import java.util.BitSet;
import java.util.List;

/** What Unicode says about a paragraph. */
public interface UnicodeRules {
    /** The script of characters that every script uses. */
    String COMMON = "Zyyy";

    /** Whether a cluster is shown as a coloured emoji where there is the choice. */
    enum Look {
        TEXT,
        EITHER,
        EMOJI
    }

    /**
     * What a reader takes for one character: a letter with its marks, a syllable, or an emoji.
     *
     * @param script its code in ISO 15924
     */
    record Cluster(int start, int end, String script, Look look) {}

    List<Cluster> clusters(String text);

    /** The offsets before which a line may break. */
    BitSet lineBreaks(String text);
}
