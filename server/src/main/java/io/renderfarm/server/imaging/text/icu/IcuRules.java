package io.renderfarm.server.imaging.text.icu;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;
import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import io.renderfarm.server.imaging.text.UnicodeRules;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Clusters by Unicode's annex 29, and lines by annex 14 with dictionaries for Thai, Lao, Khmer and Burmese. */
final class IcuRules implements UnicodeRules {
    private static final char AS_TEXT = '\ufe0e';
    private static final char AS_EMOJI = '\ufe0f';

    @Override
    public List<Cluster> clusters(String text) {
        BreakIterator ends = BreakIterator.getCharacterInstance(ULocale.ROOT);
        ends.setText(text);
        List<Cluster> clusters = new ArrayList<>();
        for (int start = 0, end = ends.next(); end != BreakIterator.DONE; start = end, end = ends.next()) {
            int script = UScript.getScript(text.codePointAt(start));
            boolean shared = script == UScript.INHERITED || script == UScript.UNKNOWN;
            clusters.add(new Cluster(
                    start, end, shared ? COMMON : UScript.getShortName(script), look(text.substring(start, end))));
        }
        return clusters;
    }

    private static Look look(String cluster) {
        int first = cluster.codePointAt(0);
        if (!UCharacter.hasBinaryProperty(first, UProperty.EMOJI) || cluster.indexOf(AS_TEXT) >= 0) {
            return Look.TEXT;
        }
        if (cluster.codePoints()
                .anyMatch(each -> each == AS_EMOJI
                        || each == 0x20e3
                        || UCharacter.hasBinaryProperty(each, UProperty.EMOJI_PRESENTATION))) {
            return Look.EMOJI;
        }
        // Digits and the signs for copyright and trade marks count as emoji too.
        return first <= '™' ? Look.TEXT : Look.EITHER;
    }

    @Override
    public BitSet lineBreaks(String text) {
        BreakIterator lines = BreakIterator.getLineInstance(ULocale.ROOT);
        lines.setText(text);
        BitSet breaks = new BitSet();
        for (int at = lines.next(); at != BreakIterator.DONE; at = lines.next()) {
            breaks.set(at);
        }
        return breaks;
    }
}
