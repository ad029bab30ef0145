package io.renderfarm.api.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides what in a URL or a command line is a secret, and hides it. All that shows a source goes through here. The
 * rest of a URL stays as it is, as {@code ?id=5} may be all that tells two sources apart.
 */
public final class Secrets {
    public static final String HIDDEN = "***";
    private static final String HEADER = "--header";

    private Secrets() {}

    /** The text, with the user, the password and the signatures of each URL in it replaced by {@link #HIDDEN}. */
    public static String hide(String text) {
        return text.contains("://") ? InUrls.hide(text) : text;
    }

    /** Whether {@link #hide} would change the text. */
    public static boolean holds(String text) {
        return !hide(text).equals(text);
    }

    /** A command line with its URLs' secrets and its headers hidden. {@code --header @FILE} names a file, and stays. */
    public static List<String> hideArguments(List<String> arguments) {
        List<String> shown = new ArrayList<>();
        String previous = "";
        for (String argument : arguments) {
            if (previous.equals(HEADER) && !argument.startsWith("@")) {
                shown.add(HIDDEN);
            } else if (argument.startsWith(HEADER + "=") && !argument.startsWith(HEADER + "=@")) {
                shown.add(HEADER + "=" + HIDDEN);
            } else {
                shown.add(hide(argument));
            }
            previous = argument;
        }
        return shown;
    }

    /** Apart, so that a job with no URL compiles no pattern. */
    private static final class InUrls {
        /** What follows {@code s3://} is a key, in which no character has a meaning. */
        private static final Pattern URL = Pattern.compile("(?<!\\bs3)://");

        /** The second form is a password with a slash or a space in it, which shows by there being no port. */
        private static final Pattern USER = Pattern.compile(
                "(?<!\\bs3)://(?:[^\\s/?#]*@|[^\\s/?#:@\\[]*+:(?!\\d*+(?:[/?#\\s]|\\p{Punct}?$|\\p{Punct}\\s))[^\\n@]{0,256}@)");

        private static final Pattern PARAMETER = Pattern.compile("[?&;#](?:([^=&;#?\\s]*+)=)?");

        /** Punctuation at its end belongs to the sentence around the URL. */
        private static final Pattern VALUE = Pattern.compile("[^&#\\s]*?(?=[&#\\s]|[:;,'\")]{1,2}(?:\\s|$)|$)");

        private static final Pattern SECRET_NAME =
                Pattern.compile("(?i)signature|token|secret|passw|credential|auth(?!or(?!iz))|policy|hmac|session|jwt"
                        + "|(?:api|access|private|subscription)[-_]?key"
                        + "|(?:^|[-_.])(?:s|sig|sign|key|pass|pwd|hash|md5|hdnts|hdnea)$");

        /** A long run of letters and digits is taken for a signature under any name but these. */
        private static final Pattern PLAIN_NAME = Pattern.compile("(?i)(?:id|file|name|path|url|src|image|img|photo)$");

        private static final Pattern LONG_RUN = Pattern.compile("[A-Za-z0-9+/_=-]{20,}+");
        private static final int NESTING = 3;

        static String hide(String text) {
            return hide(text, NESTING);
        }

        private static String hide(String text, int nesting) {
            String rest = USER.matcher(text).replaceAll("://" + HIDDEN + "@");
            StringBuilder shown = new StringBuilder();
            Matcher parameter = PARAMETER.matcher(rest);
            Matcher value = VALUE.matcher(rest);
            int copied = 0;
            int valueEnd = 0;
            Matcher url = URL.matcher(rest);
            for (int at = url.find() ? url.start() : rest.length();
                    parameter.find(at);
                    at = Math.max(copied, parameter.end())) {
                int start = parameter.end();
                // A value within a value ends where that does, and only its name is still to be judged.
                boolean inner = start <= valueEnd;
                if (!inner) {
                    valueEnd = value.region(start, rest.length()).lookingAt() ? value.end() : start;
                }
                String name = parameter.group(1) == null ? "" : parameter.group(1);
                if (valueEnd > start
                        && (SECRET_NAME.matcher(name).find()
                                || (!inner && looksSecret(name, rest.substring(start, valueEnd), nesting)))) {
                    shown.append(rest, copied, start).append(HIDDEN);
                    copied = valueEnd;
                }
            }
            return shown.append(rest, copied, rest.length()).toString();
        }

        private static boolean looksSecret(String name, String value, int nesting) {
            String plain = WebAddress.unescape(value);
            if (plain.contains("://")) {
                return nesting == 0 || !hide(plain, nesting - 1).equals(plain);
            }
            return !PLAIN_NAME.matcher(name).find()
                    && LONG_RUN.matcher(plain).matches()
                    && plain.chars().anyMatch(Character::isDigit);
        }
    }
}
