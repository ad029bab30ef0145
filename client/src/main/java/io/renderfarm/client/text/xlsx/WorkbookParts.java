package io.renderfarm.client.text.xlsx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The files inside a workbook's zip file, and how they refer to each other. */
final class WorkbookParts implements Closeable {
    private static final long MOST_BYTES_OF_SMALL_PART = 100_000_000;

    /** A reference to another part. Its {@code type} is the last word of a URI, such as {@code styles}. */
    record Link(String id, String type, String part) {}

    private final ZipFile zip;
    private final Map<String, ZipEntry> entries = new HashMap<>();

    WorkbookParts(Path file) throws IOException {
        zip = new ZipFile(file.toFile(), ISO_8859_1);
        zip.stream().forEach(entry -> entries.put(key(entry.getName()), entry));
    }

    private static String key(String name) {
        return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
    }

    boolean has(String part) {
        return entries.containsKey(key(part));
    }

    Xml open(String part) throws IOException {
        return open(part, part, MOST_BYTES_OF_SMALL_PART);
    }

    Xml open(String part, String title, long mostBytes) throws IOException {
        ZipEntry entry = entries.get(key(part));
        if (entry == null) {
            throw new IOException("it has no " + part);
        } else if (entry.getSize() > mostBytes) {
            throw Xml.tooLarge(title, mostBytes);
        }
        return new Xml(zip.getInputStream(entry), title, mostBytes);
    }

    /** What a part refers to; the empty name stands for the whole file. */
    List<Link> linksOf(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        List<Link> links = new ArrayList<>();
        if (has(list)) {
            try (Xml xml = open(list)) {
                while (xml.next(0)) {
                    if (xml.is("Relationship")) {
                        String type = xml.attribute("Type");
                        links.add(new Link(
                                xml.attribute("Id"),
                                type.substring(type.lastIndexOf('/') + 1),
                                resolve(folder, xml.attribute("Target"))));
                    }
                }
            }
        }
        return links;
    }

    /** The first linked part of a type, or else the one with the usual name. */
    static String find(List<Link> links, String type, String usual) {
        return links.stream()
                .filter(link -> link.type.equals(type))
                .map(Link::part)
                .findFirst()
                .orElse(usual);
    }

    private static String resolve(String folder, String target) {
        ArrayDeque<String> names = new ArrayDeque<>();
        for (String name : (target.startsWith("/") ? target : folder + target).split("[/\\\\]", -1)) {
            if (name.equals("..")) {
                names.pollLast();
            } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
            }
        }
        return String.join("/", names);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
