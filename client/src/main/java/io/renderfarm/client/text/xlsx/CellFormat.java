package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A spreadsheet's number format: up to four sections, for positive numbers, negative ones, zero and text. */
final class CellFormat {
    /** As many digits as a spreadsheet keeps; those after them are the noise of binary fractions. */
    private static final MathContext KEPT = new MathContext(15);

    private static final Pattern CONDITION = Pattern.compile("\\[([<>=]+)\\s*(-?\\d+(?:\\.\\d+)?)]");

    private record Section(List<Token> tokens, Optional<Predicate<BigDecimal>> condition, boolean date, boolean text) {}

    private final List<Section> numbers = new ArrayList<>();
    private final List<Token> text = new ArrayList<>();

    CellFormat(String code) {
        List<Token> tokens = Token.in(code);
        for (int start = 0, end = 0; end <= tokens.size(); end++) {
            if (end == tokens.size() || tokens.get(end).is(";")) {
                Section section = section(tokens.subList(start, end));
                if (section.text || numbers.size() == 3) {
                    text.addAll(section.tokens);
                } else {
                    numbers.add(section);
                }
                start = end + 1;
            }
        }
        if (numbers.isEmpty()) {
            numbers.add(section(Token.in("General")));
        }
    }

    private static Section section(List<Token> tokens) {
        Optional<Predicate<BigDecimal>> condition = tokens.stream()
                .filter(token -> !token.literal())
                .map(token -> CONDITION.matcher(token.text()))
                .filter(Matcher::matches)
                .findFirst()
                .map(match -> comparison(match.group(1), new BigDecimal(match.group(2))));
        return new Section(
                tokens.stream().filter(token -> !token.is("\\[[<>=].*")).toList(),
                condition,
                tokens.stream().anyMatch(token -> token.is("\\[?[ymdhs]+]?")),
                tokens.stream().anyMatch(token -> token.is("@")));
    }

    private static Predicate<BigDecimal> comparison(String signs, BigDecimal bound) {
        return value -> signs.indexOf("<=>".charAt(1 + value.subtract(bound).signum())) >= 0;
    }

    String show(String value) {
        StringBuilder shown = new StringBuilder();
        text.forEach(token -> shown.append(token.is("@") ? value : token.text()));
        return text.isEmpty() ? value : shown.toString();
    }

    String show(BigDecimal stored, boolean from1904) {
        BigDecimal value = BigDecimal.valueOf(stored.doubleValue()).round(KEPT);
        int index = choose(value);
        Section section = numbers.get(index);
        if (section.date) {
            return DateCode.show(section.tokens, value, from1904).orElseGet(value::toPlainString);
        }
        String shown = NumberCode.show(section.tokens, value.abs());
        // The second section is for negative numbers, and has its own way to mark them.
        boolean marked = index == 1
                && section.condition.isEmpty()
                && numbers.get(0).condition.isEmpty();
        return value.signum() < 0 && !marked && shown.matches("(?s).*[1-9].*") ? "-" + shown : shown;
    }

    private int choose(BigDecimal value) {
        if (numbers.get(0).condition.isEmpty()) {
            int index = value.signum() > 0 ? 0 : value.signum() < 0 ? 1 : 2;
            return index < numbers.size() ? index : 0;
        }
        int index = 0;
        while (index < numbers.size() - 1
                && !numbers.get(index).condition.orElse(any -> true).test(value)) {
            index++;
        }
        return index;
    }
}
