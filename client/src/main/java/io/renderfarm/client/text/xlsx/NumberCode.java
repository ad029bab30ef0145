package io.renderfarm.client.text.xlsx;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Shows a number that is not negative by one section of a format, such as {@code #,##0.00} or {@code 000-0000}. */
final class NumberCode {
    private static final int GENERAL_DIGITS = 10;

    private NumberCode() {}

    static String show(List<Token> tokens, BigDecimal value) {
        int exponent = find(tokens, token -> token.is("e[+-]"));
        int slash = find(tokens, token -> token.is("/"));
        if (tokens.stream().noneMatch(Token::isPlace)) {
            return tokens.stream()
                    .map(token -> token.is("general") ? general(value) : token.text())
                    .collect(Collectors.joining());
        } else if (exponent < tokens.size()) {
            return scientific(tokens, exponent, value);
        } else if (slash > 0
                && slash < tokens.size() - 1
                && tokens.get(slash - 1).is("[?#]")) {
            return fraction(tokens, slash, value);
        }
        int last = lastPlace(tokens);
        int shift = 2 * (int) tokens.stream().filter(token -> token.is("%")).count();
        for (int i = last + 1; i < tokens.size() && tokens.get(i).is(","); i++) {
            shift -= 3;
        }
        return decimal(tokens, value.movePointRight(shift));
    }

    /** A long whole number is shown in full, where a spreadsheet would hide its digits behind an exponent. */
    private static String general(BigDecimal value) {
        int whole = value.precision() - value.scale();
        return value.round(new MathContext(Math.max(whole, whole > 0 ? GENERAL_DIGITS : GENERAL_DIGITS - 1)))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String decimal(List<Token> tokens, BigDecimal value) {
        int point = find(tokens, token -> token.is("\\."));
        List<Token> after = tokens.subList(point, tokens.size());
        String[] parts = value.setScale(places(after), RoundingMode.HALF_UP)
                .toPlainString()
                .split("\\.", -1);
        StringBuilder shown = new StringBuilder(whole(tokens.subList(0, point), parts[0]));
        String digits = parts.length > 1 ? parts[1].replaceFirst("0+$", "") : "";
        int next = 0;
        for (Token token : after) {
            if (token.isPlace()) {
                shown.append(next < digits.length() ? digits.substring(next, next + 1) : padding(token));
                next++;
            } else if (!token.is(",")) {
                shown.append(token.text());
            }
        }
        return shown.toString();
    }

    /** Fills the places from the right. The first takes all the digits that are left over. */
    private static String whole(List<Token> tokens, String number) {
        String digits = number.equals("0") ? "" : number;
        int first = find(tokens, Token::isPlace);
        boolean grouped = IntStream.range(first, lastPlace(tokens))
                .anyMatch(i -> tokens.get(i).is(","));
        StringBuilder shown = new StringBuilder(first == tokens.size() ? digits : "");
        int written = 0;
        for (int i = tokens.size() - 1; i >= 0; i--) {
            Token token = tokens.get(i);
            if (!token.isPlace()) {
                shown.insert(0, token.is(",") && i > first ? "" : token.text());
                continue;
            }
            do {
                int at = digits.length() - 1 - written;
                String digit = at >= 0 ? digits.substring(at, at + 1) : padding(token);
                shown.insert(0, grouped && written > 0 && written % 3 == 0 && !digit.isBlank() ? digit + "," : digit);
                written++;
            } while (i == first && written < digits.length());
        }
        return shown.toString();
    }

    private static String scientific(List<Token> tokens, int mark, BigDecimal value) {
        List<Token> mantissa = tokens.subList(0, mark);
        int point = find(mantissa, token -> token.is("\\."));
        int step = Math.max(1, places(mantissa.subList(0, point)));
        BigDecimal rounded = step > 1 ? value : value.round(new MathContext(1 + places(mantissa.subList(point, mark))));
        int power = value.signum() == 0 ? 0 : Math.floorDiv(rounded.precision() - rounded.scale() - 1, step) * step;
        String sign = power < 0 ? "-" : tokens.get(mark).text().endsWith("+") ? "+" : "";
        return decimal(mantissa, value.movePointLeft(power))
                + tokens.get(mark).text().charAt(0)
                + sign
                + whole(tokens.subList(mark + 1, tokens.size()), Integer.toString(Math.abs(power)));
    }

    /** The nearest fraction whose denominator fits its places, or is the one that is written. */
    private static String fraction(List<Token> tokens, int slash, BigDecimal value) {
        String under = tokens.subList(slash + 1, tokens.size()).stream()
                .map(Token::text)
                .collect(Collectors.joining());
        String written = under.replaceFirst("(?s)^([0#?]{1,4}|\\d{1,4})?.*", "$1");
        boolean fixed = written.matches("[1-9]\\d*");
        int most = fixed ? Integer.parseInt(written) : (int) Math.pow(10, written.length()) - 1;
        double number = value.doubleValue();
        int best = fixed ? most : 1;
        for (int next = best + 1; next <= most; next++) {
            best = miss(number, next) < miss(number, best) - 1e-12 ? next : best;
        }
        long parts = Math.round(number * best);
        int first = find(tokens, Token::isPlace);
        boolean mixed = !tokens.subList(first, slash).stream().allMatch(Token::isPlace);
        String shown = mixed && parts % best == 0
                ? Long.toString(parts / best)
                : (mixed && parts > best ? parts / best + " " + parts % best : Long.toString(parts)) + "/" + best;
        return whole(tokens.subList(0, first), "0") + shown + under.substring(written.length());
    }

    private static double miss(double number, int denominator) {
        return Math.abs(number - Math.rint(number * denominator) / denominator);
    }

    private static String padding(Token place) {
        return place.text().replace("#", "").replace('?', ' ');
    }

    private static int places(List<Token> tokens) {
        return (int) tokens.stream().filter(Token::isPlace).count();
    }

    private static int lastPlace(List<Token> tokens) {
        return IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).isPlace())
                .max()
                .orElse(-1);
    }

    /** The index of the first such token, or else the number of tokens. */
    private static int find(List<Token> tokens, Predicate<Token> wanted) {
        return IntStream.range(0, tokens.size())
                .filter(i -> wanted.test(tokens.get(i)))
                .findFirst()
                .orElse(tokens.size());
    }
}
