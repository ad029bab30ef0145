package io.renderfarm.server.imaging.format.jpeg.read;

/** The tables with which one channel of a baseline scan is coded. */
record HuffmanPair(HuffmanTable dc, HuffmanTable ac) {
    /** Written out because a record's own takes milliseconds to link, which a short job would notice. */
    @Override
    public boolean equals(Object other) {
        return other instanceof HuffmanPair pair && dc.equals(pair.dc) && ac.equals(pair.ac);
    }

    @Override
    public int hashCode() {
        return 31 * dc.hashCode() + ac.hashCode();
    }
}
