package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A spreadsheet's number format: up to four sections, for positive numbers, negative ones, zero and text. It shows
 * nothing by a section that it does not understand.
 */
final class CellFormat {
    /** As many digits as a spreadsheet keeps; those after them are the noise of binary fractions. */
    private static final MathContext KEPT = new MathContext(15);

    private final String code;
    private final List<FormatSection> numbers = new ArrayList<>();
    private final List<Token> text = new ArrayList<>();

    CellFormat(String code) {
        this.code = code;
        List<Token> tokens = Token.in(code.isEmpty() ? "General" : code);
        for (int start = 0, end = 0; end <= tokens.size(); end++) {
            if (end == tokens.size() || tokens.get(end).is(";")) {
                FormatSection section = FormatSection.of(tokens.subList(start, end));
                if (section.isForText() || numbers.size() == 3) {
                    text.addAll(section.tokens());
                } else {
                    numbers.add(section);
                }
                start = end + 1;
            }
        }
        if (numbers.isEmpty()) {
            numbers.add(FormatSection.of(Token.in("General")));
        }
    }

    String code() {
        return code;
    }

    boolean showsDates() {
        return numbers.get(0).date();
    }

    Optional<String> show(String value) {
        if (text.isEmpty()) {
            return Optional.of(value);
        }
        StringBuilder shown = new StringBuilder();
        for (Token token : text) {
            if (token.is("\\[.*")) {
                return Optional.empty();
            }
            shown.append(token.is("@|general") ? value : token.text());
        }
        return Optional.of(shown.toString());
    }

    Optional<String> show(BigDecimal stored, boolean from1904) {
        BigDecimal value = BigDecimal.valueOf(stored.doubleValue()).round(KEPT);
        int index = choose(value);
        FormatSection section = numbers.get(index);
        if (section.date()) {
            return section.region().flatMap(region -> DateCode.show(section.tokens(), region, value, from1904));
        }
        // The second section is for negative numbers, and has its own way to mark them.
        boolean marked = index == 1
                && section.condition().isEmpty()
                && numbers.get(0).condition().isEmpty();
        return section.region().map(region -> {
            String shown = NumberCode.show(section.tokens(), value.abs());
            return region.inItsDigits(
                    value.signum() < 0 && !marked && shown.matches("(?s).*[1-9].*") ? "-" + shown : shown);
        });
    }

    private int choose(BigDecimal value) {
        if (numbers.get(0).condition().isEmpty()) {
            int index = value.signum() > 0 ? 0 : value.signum() < 0 ? 1 : 2;
            return index < numbers.size() ? index : 0;
        }
        int index = 0;
        while (index < numbers.size() - 1
                && !numbers.get(index).condition().orElse(any -> true).test(value)) {
            index++;
        }
        return index;
    }
}
