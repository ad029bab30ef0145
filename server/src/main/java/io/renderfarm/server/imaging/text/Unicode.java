package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.spi.OnDemand;
import io.renderfarm.server.imaging.text.UnicodeRules.Cluster;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Unicode's rules. ICU is loaded only for text that needs it, which Latin text that fits on its line does not. */
final class Unicode {
    private static final char FIRST_MARK = '\u0300';

    private static final class Icu {
        static final UnicodeRules RULES =
                OnDemand.create(UnicodeRules.class, "io.renderfarm.server.imaging.text.icu.IcuRules");
    }

    private Unicode() {}

    static List<Cluster> clusters(String text) {
        List<Cluster> clusters = new ArrayList<>();
        for (int i = 0; i < text.length(); i++) {
            char each = text.charAt(i);
            if (each >= FIRST_MARK && (each < '‐' || each > '‧')) {
                return Icu.RULES.clusters(text);
            }
            clusters.add(new Cluster(
                    i, i + 1, Character.isLetter(each) ? "Latn" : UnicodeRules.COMMON, UnicodeRules.Look.TEXT));
        }
        return clusters;
    }

    static BitSet lineBreaks(String text) {
        return Icu.RULES.lineBreaks(text);
    }
}
