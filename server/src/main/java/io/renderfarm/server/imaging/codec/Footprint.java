package io.renderfarm.server.imaging.codec;

/** An estimate of memory in bytes, on the Java heap and outside it. */
public record Footprint(long heap, long offHeap) {
    public Footprint plus(Footprint other) {
        return new Footprint(heap + other.heap, offHeap + other.offHeap);
    }
}
