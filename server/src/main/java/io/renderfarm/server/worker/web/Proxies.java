package io.renderfarm.server.worker.web;

import io.renderfarm.api.Cause;
import io.renderfarm.api.internal.text.WebAddress;
import io.renderfarm.api.wire.RenderException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Picks a URL's proxy by {@code http_proxy}, {@code https_proxy} and {@code no_proxy}, or else by Java's own settings. */
record Proxies(Map<String, String> environment) {
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d+)");
    private static final Pattern NUMERIC = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|[0-9a-f]*:[0-9a-f:.]+");

    Transport.Route route(WebAddress url) throws RenderException {
        String name = url.secure() ? "https_proxy" : "http_proxy";
        Optional<String> setting = variable(name);
        if (setting.isEmpty()) {
            return byJava(url);
        }
        if (Stream.of(variable("no_proxy").orElse("").toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
                .anyMatch(entry -> exempts(entry, url))) {
            return Transport.Route.DIRECT;
        }
        WebAddress proxy = WebAddress.parse(setting.get().contains("://") ? setting.get() : "http://" + setting.get())
                .filter(address -> !address.secure())
                .orElseThrow(() -> new RenderException(
                        Cause.WORKER_FAULT, name + " must name an HTTP proxy, as in http://proxy.example:3128"));
        return new Transport.Route(
                new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.host(), proxy.port())),
                proxy.user() == null ? null : Exchange.basic(proxy.user()));
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(environment.getOrDefault(name, environment.get(name.toUpperCase(Locale.ROOT))))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }

    private static Transport.Route byJava(WebAddress url) {
        ProxySelector selector = ProxySelector.getDefault();
        return selector == null
                ? Transport.Route.DIRECT
                : new Transport.Route(
                        selector.select(URI.create(url.origin())).stream()
                                .findFirst()
                                .orElse(Proxy.NO_PROXY),
                        null);
    }

    /** An entry is {@code *}, a name with all names below it, an address or a range, and may end in a port. */
    private static boolean exempts(String entry, WebAddress url) {
        Matcher withPort = WITH_PORT.matcher(entry);
        if (withPort.matches()) {
            return withPort.group(2).equals(Integer.toString(url.port())) && exempts(withPort.group(1), url);
        }
        String host = url.host().replaceAll("[\\[\\]]|\\.$", "");
        String name = entry.replaceAll("[\\[\\]]|^\\*?\\.|\\.$", "");
        if (NUMERIC.matcher(host).matches() && !entry.equals("*")) {
            return inRange(host, name);
        }
        return entry.equals("*") || (!name.isEmpty() && (host.equals(name) || host.endsWith("." + name)));
    }

    private static boolean inRange(String address, String range) {
        String[] parts = range.split("/", 2);
        if (!NUMERIC.matcher(parts[0]).matches()) {
            return false;
        }
        try {
            byte[] own = bytes(address);
            byte[] first = bytes(parts[0]);
            int free = parts.length == 1 ? 0 : 8 * own.length - Integer.parseInt(parts[1]);
            return own.length == first.length
                    && new BigInteger(1, own).xor(new BigInteger(1, first)).bitLength() <= free;
        } catch (UnknownHostException | NumberFormatException noAddress) {
            return false;
        }
    }

    /** In brackets an address is never looked up as a name, and IPv4 goes there in its mapped form. */
    private static byte[] bytes(String address) throws UnknownHostException {
        return InetAddress.getByName(address.contains(":") ? "[" + address + "]" : "[::ffff:" + address + "]")
                .getAddress();
    }
}
