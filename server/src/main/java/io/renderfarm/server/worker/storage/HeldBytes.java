package io.renderfarm.server.worker.storage;

import io.renderfarm.server.worker.web.Web;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Bounds the bytes of one job's downloads that are under way or wait for a slot. One host may take half, so that a slow
 * one leaves room for others. The oldest download never waits, so any size gets through.
 */
public final class HeldBytes {
    private final long bound;
    private final Set<Share> oldestFirst = new LinkedHashSet<>();
    private long meanBytes;

    public HeldBytes(long bound) {
        this.bound = bound;
    }

    /**
     * Waits for room for a download of the job's mean size. It does so before the request, so no server is kept
     * waiting.
     */
    synchronized Share open(String host) throws InterruptedException {
        Share share = new Share(host);
        oldestFirst.add(share);
        try {
            share.await(meanBytes);
            return share;
        } catch (InterruptedException e) {
            share.close();
            throw e;
        }
    }

    /** The bytes that one task's downloads hold. */
    public final class Share implements Web.Room, AutoCloseable {
        private final String host;
        private long bytes;

        /** Whether its server has answered, so that it can finish without waiting for a connection. */
        private boolean served;

        private Share(String host) {
            this.host = host;
        }

        @Override
        public void hold(long wanted) throws InterruptedException {
            synchronized (HeldBytes.this) {
                served = true;
                await(wanted);
            }
        }

        @Override
        public void broken() {
            synchronized (HeldBytes.this) {
                served = false;
                HeldBytes.this.notifyAll();
            }
        }

        private void await(long wanted) throws InterruptedException {
            long counted = Math.min(wanted, bound / 2);
            while (counted > bytes && !fits(counted)) {
                HeldBytes.this.wait();
            }
            bytes = Math.max(bytes, counted);
        }

        /**
         * Whether this share may grow to so many bytes. A download that has been answered never waits for an older one
         * that has not, as that one may need its connection.
         */
        private boolean fits(long counted) {
            long ofJob = counted;
            long ofHost = counted;
            boolean oldest = true;
            boolean oldestOfHost = true;
            boolean passed = false;
            for (Share other : oldestFirst) {
                passed |= other.equals(this);
                if (!other.equals(this)) {
                    boolean before = !passed && (other.served || !served);
                    boolean same = other.host.equals(host);
                    ofJob += other.bytes;
                    ofHost += same ? other.bytes : 0;
                    oldest &= !before;
                    oldestOfHost &= !(before && same);
                }
            }
            return oldest || (ofJob <= bound && (oldestOfHost || ofHost <= bound / 2));
        }

        /** The download is over, and has this size. */
        void settle(long size) {
            synchronized (HeldBytes.this) {
                served = true;
                bytes = Math.min(size, bound / 2);
                meanBytes = meanBytes == 0 ? bytes : (3 * meanBytes + bytes) / 4;
                HeldBytes.this.notifyAll();
            }
        }

        @Override
        public void close() {
            synchronized (HeldBytes.this) {
                oldestFirst.remove(this);
                HeldBytes.this.notifyAll();
            }
        }
    }
}
