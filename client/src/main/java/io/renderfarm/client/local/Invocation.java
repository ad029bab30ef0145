package io.renderfarm.client.local;

import io.renderfarm.api.internal.json.Json;
import io.renderfarm.api.internal.text.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a job was started, with no secret in it, so that {@code resume} can start it again.
 *
 * @param arguments those of {@code submit}, with their secrets hidden
 * @param withheld the indexes of the arguments that held one
 * @param folder the current folder, from which relative paths count
 * @param variables the {@link #SETTINGS} that were set
 * @param piped whether the list of sources came on standard input
 */
public record Invocation(
        List<String> arguments, List<Integer> withheld, Path folder, Map<String, String> variables, boolean piped) {
    /** The variables that say where a job runs, reads and writes. None is a secret: at most it names a file that holds one. */
    private static final List<String> SETTINGS = List.of(
            "RENDERFARM_REGISTRY",
            "RENDERFARM_TLS",
            "RENDERFARM_LIBVIPS",
            "AWS_PROFILE",
            "AWS_REGION",
            "AWS_DEFAULT_REGION",
            "AWS_ENDPOINT_URL",
            "AWS_ENDPOINT_URL_S3",
            "AWS_CONFIG_FILE",
            "AWS_SHARED_CREDENTIALS_FILE");

    private static final String HEADER = "--header";

    /** Of a {@code submit} in this folder and environment. */
    public static Invocation of(List<String> arguments, Path folder, Map<String, String> environment, boolean piped) {
        List<String> shown = Secrets.hideArguments(arguments);
        List<Integer> withheld = new ArrayList<>();
        for (int i = 0; i < shown.size(); i++) {
            if (!shown.get(i).equals(arguments.get(i))) {
                withheld.add(i);
            }
        }
        Map<String, String> variables = new TreeMap<>();
        for (String name : SETTINGS) {
            String value = environment.get(name);
            if (value != null && !Secrets.holds(value)) {
                variables.put(name, value);
            }
        }
        return new Invocation(shown, withheld, folder, variables, piped);
    }

    /**
     * Sets an environment as the job had it. A job that had no farm gets none. Other variables that it lacked stay, as
     * a profile may now stand in for keys that were not stored.
     */
    void restore(Map<String, String> environment) {
        environment.remove("RENDERFARM_REGISTRY");
        environment.remove("RENDERFARM_TLS");
        environment.putAll(variables);
    }

    /**
     * The arguments with their secrets put back. Each URL replaces the stored one that differs from it only in its secrets.
     * The headers together replace all the headers that were withheld.
     *
     * @throws IllegalArgumentException saying what to give, if a secret is missing or has no place
     */
    public List<String> withSecrets(List<String> urls, List<String> headers) {
        List<String> unused = new ArrayList<>(urls);
        List<String> missing = new ArrayList<>();
        List<String> whole = new ArrayList<>();
        boolean hadHeaders = false;
        for (int i = 0; i < arguments.size(); i++) {
            String stored = arguments.get(i);
            if (!withheld.contains(i)) {
                whole.add(stored);
            } else if (stored.startsWith(HEADER + "=")) {
                hadHeaders = true;
            } else if (i > 0 && arguments.get(i - 1).equals(HEADER)) {
                hadHeaders = true;
                whole.remove(whole.size() - 1);
            } else {
                // It may be an option's value, as in --output=URL.
                String option = stored.startsWith("--") ? stored.substring(0, stored.indexOf('=') + 1) : "";
                String hidden = stored.substring(option.length());
                int given = unused.stream().map(Secrets::hide).toList().indexOf(hidden);
                if (given < 0) {
                    missing.add("'" + hidden + "'");
                } else {
                    whole.add(option + unused.remove(given));
                }
            }
        }
        if (hadHeaders && headers.isEmpty()) {
            missing.add(HEADER + " 'NAME: VALUE'");
        }
        if (!missing.isEmpty()) {
            throw new IllegalArgumentException(
                    "its secrets were not stored; give them again after its name: " + String.join(" ", missing));
        }
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException(
                    "it has no withheld argument like '" + Secrets.hide(unused.get(0)) + "'");
        }
        whole.addAll(0, headers.stream().map(header -> HEADER + "=" + header).toList());
        return whole;
    }

    Json toJson() {
        return new Json()
                .put("arguments", arguments)
                .put("withheld", withheld)
                .put("folder", folder.toString())
                .put("variables", variables)
                .put("piped", piped);
    }

    static Invocation read(Json stored) throws IOException {
        try {
            return new Invocation(
                    stored.list("arguments", String.class),
                    stored.list("withheld", Long.class).stream()
                            .map(Math::toIntExact)
                            .toList(),
                    Path.of(stored.text("folder")),
                    stored.map("variables", Json::text),
                    stored.get("piped", Boolean.class));
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new IOException("a field is missing or wrong", e);
        }
    }
}
