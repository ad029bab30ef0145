package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of the parts of a number format that semicolons separate.
 *
 * @param tokens what it shows
 * @param region empty if the section is not understood
 */
record FormatSection(
        List<Token> tokens, Optional<Predicate<BigDecimal>> condition, boolean date, Optional<FormatRegion> region) {
    private static final Pattern CONDITION = Pattern.compile("\\[([<>=]+)\\s*(-?\\d+(?:\\.\\d+)?)]");
    private static final String REGION = "\\[\\$-.*]";

    static FormatSection of(List<Token> all) {
        Optional<Predicate<BigDecimal>> condition = all.stream()
                .filter(token -> !token.literal())
                .map(token -> CONDITION.matcher(token.text()))
                .filter(Matcher::matches)
                .findFirst()
                .map(match -> comparison(match.group(1), new BigDecimal(match.group(2))));
        Optional<FormatRegion> region = all.stream()
                .filter(token -> token.is(REGION))
                .findFirst()
                .map(token -> FormatRegion.parse(
                        token.text().substring(3, token.text().length() - 1)))
                .orElse(Optional.of(FormatRegion.UNNAMED));
        List<Token> tokens = all.stream()
                .filter(token -> !token.is(REGION) && !token.is(CONDITION.pattern()))
                .toList();
        boolean showsValue = tokens.stream().anyMatch(token -> token.isPlace() || token.is("general|@"));
        boolean date = tokens.stream()
                .anyMatch(token -> token.is(DateCode.FIELD) || (!showsValue && token.is(DateCode.EASTERN_FIELD)));
        // Beside a number a letter is a unit, as in 0 kg. Without one it is a code of some other language.
        boolean understood = date
                ? DateCode.understands(tokens)
                : tokens.stream().noneMatch(token -> token.is("\\[.*") || (!showsValue && token.is("\\p{L}.*")))
                        && (tokens.isEmpty() || !tokens.get(0).is("t"));
        return new FormatSection(tokens, condition, date, region.filter(known -> understood));
    }

    private static Predicate<BigDecimal> comparison(String signs, BigDecimal bound) {
        return value -> signs.indexOf("<=>".charAt(1 + value.subtract(bound).signum())) >= 0;
    }

    boolean isForText() {
        return tokens.stream().anyMatch(token -> token.is("@"));
    }
}
