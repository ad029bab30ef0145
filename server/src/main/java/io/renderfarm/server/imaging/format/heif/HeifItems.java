package io.renderfarm.server.imaging.format.heif;

import static io.renderfarm.server.imaging.format.heif.Box.take;

import io.renderfarm.server.imaging.bytes.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The items that a HEIF's {@code meta} box lists, by ISO/IEC 23008-12: pictures, their tiles, and metadata. */
final class HeifItems {
    /** One item. */
    static final class Item {
        String type = "";

        /** What follows the type in its entry: a name and, for XMP, a media type. */
        String description = "";

        final List<Box> properties = new ArrayList<>();
        final List<ByteBuffer> extents = new ArrayList<>();

        /** False if some of its data lies past the file's end. */
        boolean whole = true;

        private final Map<String, List<Item>> references = new HashMap<>();

        /** The items that it refers to: {@code dimg} for what it is made of, {@code cdsc} for what it describes. */
        List<Item> references(String kind) {
            return references.getOrDefault(kind, List.of());
        }

        Optional<Box> property(String name) {
            return Box.first(properties, name);
        }
    }

    private final Map<Long, Item> items = new LinkedHashMap<>();
    private final Item primary;
    private long dataEnd;

    HeifItems(ByteBuffer file, List<Box> meta) {
        Box.first(meta, "iinf").ifPresent(this::readTypes);
        Box.first(meta, "iref").ifPresent(this::readReferences);
        Box.first(meta, "iprp").ifPresent(this::readProperties);
        ByteBuffer inner = Box.first(meta, "idat").map(Box::body).orElse(ByteBuffer.allocate(0));
        Box.first(meta, "iloc").ifPresent(places -> readPlaces(places, file, inner));
        primary = Box.first(meta, "pitm")
                .map(box -> item(take(box.fields(), box.version() == 0 ? 2 : 4)))
                .orElseGet(Item::new);
    }

    /** The picture that the file is of. It has no type if there is none. */
    Item primary() {
        return primary;
    }

    Collection<Item> all() {
        return items.values();
    }

    /** The offset after the last byte of any item. */
    long dataEnd() {
        return dataEnd;
    }

    private Item item(long id) {
        return items.computeIfAbsent(id, unused -> new Item());
    }

    private void readTypes(Box list) {
        for (Box entry : Box.in(list.body(), list.version() == 0 ? 6 : 8)) {
            if (entry.version() >= 2) {
                ByteBuffer fields = entry.fields();
                Item item = item(take(fields, entry.version() == 2 ? 2 : 4));
                int typeAt = fields.position() + 2;
                item.type = Bytes.text(fields, typeAt, 4);
                item.description = Bytes.text(fields, typeAt + 4, fields.limit() - typeAt - 4);
            }
        }
    }

    private void readReferences(Box list) {
        int idBytes = list.version() == 0 ? 2 : 4;
        for (Box reference : Box.in(list.body(), 4)) {
            ByteBuffer fields = reference.body().duplicate();
            List<Item> targets =
                    item(take(fields, idBytes)).references.computeIfAbsent(reference.type(), kind -> new ArrayList<>());
            for (long count = take(fields, 2); count > 0; count--) {
                targets.add(item(take(fields, idBytes)));
            }
        }
    }

    private void readProperties(Box holder) {
        List<Box> parts = Box.in(holder.body(), 0);
        List<Box> properties =
                Box.first(parts, "ipco").map(box -> Box.in(box.body(), 0)).orElse(List.of());
        for (Box map : parts.stream().filter(box -> box.type().equals("ipma")).toList()) {
            ByteBuffer fields = map.fields();
            boolean wide = (map.body().get(3) & 1) != 0;
            for (long entries = take(fields, 4); entries > 0; entries--) {
                Item item = item(take(fields, map.version() == 0 ? 2 : 4));
                for (long count = take(fields, 1); count > 0; count--) {
                    int index = (int) (wide ? take(fields, 2) & 0x7fff : take(fields, 1) & 0x7f);
                    if (index >= 1 && index <= properties.size()) {
                        item.properties.add(properties.get(index - 1));
                    }
                }
            }
        }
    }

    private void readPlaces(Box places, ByteBuffer file, ByteBuffer inner) {
        ByteBuffer fields = places.fields();
        int sizes = (int) take(fields, 2);
        int idBytes = places.version() < 2 ? 2 : 4;
        for (long entries = take(fields, idBytes); entries > 0; entries--) {
            Item item = item(take(fields, idBytes));
            boolean inFile = places.version() == 0 || (take(fields, 2) & 15) == 0;
            ByteBuffer holder = inFile ? file : inner;
            take(fields, 2);
            long base = take(fields, sizes >> 4 & 15);
            // Extents without a length take no bytes here, so a count of thousands of them costs a file nothing.
            long count = Math.min(take(fields, 2), (sizes >> 8 & 15) == 0 ? 1 : Long.MAX_VALUE);
            for (; count > 0; count--) {
                take(fields, places.version() == 0 ? 0 : sizes & 15);
                long start = base + take(fields, sizes >> 12);
                long given = take(fields, sizes >> 8 & 15);
                long length = given == 0 ? holder.limit() - start : given;
                if (start < 0 || length < 0 || start > holder.limit() - length) {
                    item.whole = false;
                } else {
                    item.extents.add(Bytes.slice(holder, start, length));
                    dataEnd = Math.max(dataEnd, inFile ? start + length : 0);
                }
            }
        }
    }
}
