package io.renderfarm.server.imaging.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import org.junit.jupiter.api.Test;

/** Lines whose letters are taller than a line, and letters whose parts overlap. */
class TallTextTest {
    private static final double FREE = Double.POSITIVE_INFINITY;
    private static final String TIBETAN = "བསྒྲུབས་སྒྲོལ་མ་སྐྱིད་སྡུག";

    private static TextBlock set(String text, FontList fonts, double lineHeight) throws Exception {
        return TextBlock.set(text, fonts, new TextBlock.Setting(100, 0, lineHeight, 0, FREE, FREE, false, ""));
    }

    @Test
    void linesOfATallScriptDoNotTouchAndStayInsideTheirBlock() throws Exception {
        FontList fonts = DebianFonts.open("sans,NotoSerifTibetan-Regular.ttf", 0);
        String text = TIBETAN + "\n" + "ཨོཾ་".repeat(9);
        Shape firstLine = set(TIBETAN, fonts, 1.2).outline();
        TextBlock two = set(text, fonts, 1.2);

        assertThat(linesTouch(set(text, fonts, 1.19), firstLine))
                .as("where a tight line height keeps them close")
                .isTrue();
        assertThat(linesTouch(two, firstLine)).isFalse();
        assertThat(two.height()).isGreaterThan(240);
        assertThat(two.ink().getMinY()).isGreaterThanOrEqualTo(-1);
        assertThat(two.ink().getMaxY()).isLessThanOrEqualTo(two.height() + 1);
    }

    @Test
    void ordinaryLinesAndTightOnesKeepTheirHeight() throws Exception {
        assertThat(set("gypsy jq\nÄÖÅ lÉh", FontList.sans(), 1.2).height()).isEqualTo(240);
        assertThat(set("gypsy jq\nÄÖÅ lÉh", FontList.sans(), 0.8).height()).isEqualTo(160);
    }

    @Test
    void theOutlineOfAVariableFontForAStrokeHasNoLineInsideALetter() throws Exception {
        TextBlock block = set("H4t", DebianFonts.open("Inter-roman.var.ttf", 800), 1.2);
        assertThat(pointsInside(block.outline())).as("the font has such lines").isPositive();
        assertThat(pointsInside(block.withoutOverlaps().get())).isZero();
    }

    /** How many middles of the outline's pieces have ink on all sides. */
    private static int pointsInside(Shape outline) {
        Area ink = new Area(outline);
        int inside = 0;
        double[] from = new double[6];
        double[] to = new double[6];
        for (PathIterator path = outline.getPathIterator(null, 0.1); !path.isDone(); path.next(), from = to.clone()) {
            if (path.currentSegment(to) == PathIterator.SEG_LINETO) {
                inside += ink.contains((from[0] + to[0]) / 2 - 0.5, (from[1] + to[1]) / 2 - 0.5, 1, 1) ? 1 : 0;
            }
        }
        return inside;
    }

    /** The block's outline starts with as many pieces as its first line has. */
    private static boolean linesTouch(TextBlock block, Shape firstLine) {
        Path2D upper = new Path2D.Double();
        PathIterator pieces = block.outline().getPathIterator(null);
        double[] at = new double[6];
        for (PathIterator first = firstLine.getPathIterator(null); !first.isDone(); first.next(), pieces.next()) {
            switch (pieces.currentSegment(at)) {
                case PathIterator.SEG_MOVETO -> upper.moveTo(at[0], at[1]);
                case PathIterator.SEG_LINETO -> upper.lineTo(at[0], at[1]);
                case PathIterator.SEG_QUADTO -> upper.quadTo(at[0], at[1], at[2], at[3]);
                case PathIterator.SEG_CUBICTO -> upper.curveTo(at[0], at[1], at[2], at[3], at[4], at[5]);
                default -> upper.closePath();
            }
        }
        Path2D lower = new Path2D.Double();
        lower.append(pieces, false);
        Area both = new Area(upper);
        both.intersect(new Area(lower));
        return !both.isEmpty();
    }
}
