package io.renderfarm.client.text.xlsx;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Steps through one part of a workbook. It goes by names without their namespaces, which differ in a strict workbook. */
final class Xml implements Closeable {
    /** As many as a line of a data file. */
    private static final int LONGEST_TEXT = 1_000_000;

    /** The parser holds a whole tag or comment in memory. */
    private static final long MOST_BYTES_IN_ONE_STEP = 16_000_000;

    private final Counter bytes;
    private final XMLStreamReader reader;
    private int depth;

    /** {@code title} says what it is, if it has more than {@code mostBytes}. */
    Xml(InputStream in, String title, long mostBytes) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        // With no DTD, all that these would count is each &amp;.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        bytes = new Counter(in, title, mostBytes);
        try {
            reader = factory.createXMLStreamReader(bytes);
        } catch (XMLStreamException e) {
            throw unwrapped(e);
        }
    }

    static WorkbookException tooLarge(String title, long mostBytes) {
        return WorkbookException.overLimit(title + " unpacks to", mostBytes / 1_000_000, "MB");
    }

    /** How deep the current element lies; the root is at 1. */
    int depth() {
        return depth;
    }

    /** Goes to the next element, at any depth, inside the one that lies at {@code parent}; 0 stands for the whole part. */
    boolean next(int parent) throws IOException {
        while (true) {
            int event = step();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            } else if (depth < parent || event == XMLStreamConstants.END_DOCUMENT) {
                return false;
            }
        }
    }

    boolean is(String name) {
        return reader.getLocalName().equals(name);
    }

    /** Empty if the element has none. */
    String attribute(String name) {
        return Objects.toString(reader.getAttributeValue(null, name), "");
    }

    int number(String attribute, int otherwise) {
        String text = attribute(attribute);
        return text.isEmpty() ? otherwise : Integer.parseInt(text.strip());
    }

    boolean isTrue(String attribute) {
        return Set.of("1", "true").contains(attribute(attribute));
    }

    /** Adds the element's text, and goes to its end. */
    void appendText(StringBuilder text) throws IOException {
        for (int own = depth; depth >= own; ) {
            int event = step();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
                if (text.length() > LONGEST_TEXT) {
                    throw WorkbookException.overLimit("a cell has", LONGEST_TEXT, "characters");
                }
            }
        }
    }

    /** The text of an element that may hold runs in several styles, without any guide to its pronunciation. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int own = depth; next(own); ) {
            if (is("t")) {
                appendText(text);
            } else if (is("rPh")) {
                appendText(new StringBuilder());
            }
        }
        return text.toString();
    }

    private int step() throws IOException {
        try {
            bytes.stepStart = bytes.count;
            int event = reader.next();
            depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
            return event;
        } catch (XMLStreamException e) {
            throw unwrapped(e);
        }
    }

    private static IOException unwrapped(XMLStreamException failure) {
        return failure.getNestedException() instanceof IOException cause ? cause : new IOException(failure);
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }

    /** A small zip file can unpack to any size, whatever it declares. */
    private static final class Counter extends FilterInputStream {
        private final String title;
        private final long most;
        long count;
        long stepStart;

        Counter(InputStream in, String title, long most) {
            super(in);
            this.title = title;
            this.most = most;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = in.read(into, offset, length);
            count += Math.max(0, read);
            if (count > most) {
                throw tooLarge(title, most);
            } else if (count - stepStart > MOST_BYTES_IN_ONE_STEP) {
                throw tooLarge("one piece of " + title, MOST_BYTES_IN_ONE_STEP);
            }
            return read;
        }
    }
}
