package io.renderfarm.server.worker.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lets an operator allow {@code s3://BUCKET/PREFIX}. A worker has no SDK and sees only the URLs that clients sign, so
 * this works out what those start with, from the worker's own variables: no client can choose the server.
 */
final class BucketPrefixes {
    private static final Pattern FOLDER = Pattern.compile("(?is)s3://([\\w.-]+)(?:/(.*))?");

    private BucketPrefixes() {}

    /** The http or https prefixes that an option's value stands for; itself, if it names no bucket. */
    static List<String> expand(String option, String text, Map<String, String> environment) throws IOException {
        Matcher folder = FOLDER.matcher(text);
        if (!folder.matches()) {
            return List.of(text);
        }
        String bucket = folder.group(1);
        String path = "/" + escape(Objects.toString(folder.group(2), ""));
        Optional<String> endpoint = firstSet(environment, "AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL");
        if (endpoint.isPresent()) {
            return List.of(endpoint.get().replaceFirst("/+$", "") + "/" + bucket + path);
        }
        String region = firstSet(environment, "AWS_REGION", "AWS_DEFAULT_REGION")
                .orElseThrow(() -> new IOException(option + " " + text + ": set AWS_REGION, or AWS_ENDPOINT_URL for"
                        + " another server than AWS's, so that the worker knows where that bucket is"));
        String domain = ".amazonaws.com" + (region.startsWith("cn-") ? ".cn" : "");
        // The SDK leaves the first region out of the host's name, and puts a bucket with a dot in its name in the path.
        return Stream.of("s3." + region + domain, "s3" + domain)
                .flatMap(host -> Stream.of("https://" + bucket + "." + host, "https://" + host + "/" + bucket))
                .map(start -> start + path)
                .toList();
    }

    private static Optional<String> firstSet(Map<String, String> environment, String... names) {
        return Stream.of(names)
                .map(name -> environment.getOrDefault(name, ""))
                .filter(value -> !value.isBlank())
                .findFirst();
    }

    /** As a signed URL has it. */
    private static String escape(String key) {
        return URLEncoder.encode(key, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~")
                .replace("%2F", "/");
    }
}
