package io.renderfarm.server.imaging.text;

import io.renderfarm.api.internal.font.FontFace;
import io.renderfarm.api.internal.font.FontName;
import io.renderfarm.server.imaging.text.UnicodeRules.Cluster;
import io.renderfarm.server.imaging.text.UnicodeRules.Look;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Opened fonts in the order in which they are tried. {@code sans} comes after them all. */
public final class FontList {
    private final List<Typeface> chosen;
    private final FontName last;

    FontList(List<Typeface> chosen, int weight) {
        this.chosen = chosen;
        last = new FontName("sans", weight);
    }

    /** Only {@code sans}. */
    public static FontList sans() {
        return new FontList(List.of(), 0);
    }

    /** The face that places the baseline, whichever fonts a line draws on, so that every row's text sits alike. */
    FontFace first() {
        return all().findFirst().orElseThrow().face();
    }

    /**
     * The first font that has all of a cluster; an emoji font goes first for emoji and last for text.
     *
     * @throws IllegalArgumentException that names the character, if none has
     */
    Typeface choose(String text, Cluster cluster) {
        for (boolean preferred : new boolean[] {true, false}) {
            for (int i = 0; i <= chosen.size(); i++) {
                Typeface font = i < chosen.size() ? chosen.get(i) : Typefaces.builtIn(last);
                boolean suits = cluster.look() == Look.EITHER || font.isEmoji() == (cluster.look() == Look.EMOJI);
                if (suits == preferred && font.covers(text, cluster.script())) {
                    return font;
                }
            }
        }
        Optional<Integer> inNone = text.codePoints()
                .boxed()
                .filter(each -> all().noneMatch(font -> font.covers(Character.toString(each), cluster.script())))
                .findFirst();
        if (inNone.isPresent()) {
            throw new MissingLetterException(inNone.get());
        }
        throw new IllegalArgumentException(
                "no one font has all of '" + text + "'; name a font file or family that does");
    }

    private Stream<Typeface> all() {
        return Stream.concat(chosen.stream(), Stream.of(last).map(Typefaces::builtIn));
    }
}
