package io.renderfarm.server.imaging.codec;

import io.renderfarm.api.internal.BoundedCache;
import io.renderfarm.server.imaging.colour.ToneMap;
import io.renderfarm.server.imaging.picture.Picture;
import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.color.ProfileDataException;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferUShort;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts colours from an embedded ICC profile to sRGB with perceptual intent, through the JDK's Little CMS. */
public final class ColourProfile {
    private static final int REMEMBERED = 4;
    private static final int VERSION_AT = 8;
    private static final int CLASS_AT = 12;
    private static final int INTENT_AT = 64;
    private static final int HEADER_LENGTH = 128;
    private static final int STRIP = 1 << 16;

    /** A transform takes milliseconds to build and serves one thread at a time, so each thread keeps its last few. */
    private static final ThreadLocal<BoundedCache<ByteBuffer, Optional<ColourProfile>>> RECENT =
            ThreadLocal.withInitial(() -> new BoundedCache<>(REMEMBERED));

    /** A JPEG holds a profile in at most 255 segments. */
    private static final int LONGEST_KEPT = 255 * 65_519;

    private final byte[] bytes;
    private final int channels;
    private final ColorConvertOp toSrgb;

    /** For HDR, which a profile cannot convert. */
    private final @Nullable ToneMap toneMap;

    private final boolean srgb;

    private ColourProfile(ICC_Profile profile, byte[] bytes) {
        this.bytes = bytes;
        channels = profile.getNumComponents();
        toneMap = channels == 3 ? ToneMap.ofProfile(bytes) : null;
        toSrgb = new ColorConvertOp(new ICC_Profile[] {profile, srgbVersion4()}, null);
        srgb = changesNothing();
    }

    /** The profile for use on this thread. Empty if it is damaged, or not for gray, RGB or CMYK. */
    public static Optional<ColourProfile> parse(byte[] bytes) {
        Optional<ColourProfile> profile = RECENT.get().get(ByteBuffer.wrap(bytes));
        if (profile == null) {
            profile = load(bytes);
            RECENT.get().put(ByteBuffer.wrap(bytes), profile);
        }
        return profile;
    }

    /** The profile if samples with this many colour channels need it, else null. */
    public static @Nullable ColourProfile needed(byte @Nullable [] bytes, int channels) {
        return bytes == null
                ? null
                : parse(bytes)
                        .filter(profile -> profile.channels == channels && !profile.srgb)
                        .orElse(null);
    }

    private static Optional<ColourProfile> load(byte[] bytes) {
        if (bytes.length < HEADER_LENGTH) {
            return Optional.empty();
        }
        try {
            // The JDK takes the intent from the header, and overrides it for a profile that says it is a printer's.
            ByteBuffer edited = ByteBuffer.wrap(bytes.clone()).putInt(INTENT_AT, ICC_Profile.icPerceptual);
            if (edited.getInt(CLASS_AT) == ICC_Profile.icSigOutputClass) {
                edited.putInt(CLASS_AT, ICC_Profile.icSigInputClass);
            }
            ICC_Profile profile = ICC_Profile.getInstance(edited.array());
            int type = profile.getColorSpaceType();
            boolean known = type == ColorSpace.TYPE_GRAY || type == ColorSpace.TYPE_RGB || type == ColorSpace.TYPE_CMYK;
            return known ? Optional.of(new ColourProfile(profile, bytes)) : Optional.empty();
        } catch (IllegalArgumentException | IndexOutOfBoundsException | CMMException | ProfileDataException e) {
            return Optional.empty();
        }
    }

    /** Little CMS maps black to black only for a version 4 profile. With the JDK's own, CMYK comes out washed out. */
    private static ICC_Profile srgbVersion4() {
        byte[] bytes = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
        return ICC_Profile.getInstance(
                ByteBuffer.wrap(bytes).putInt(VERSION_AT, 4 << 24).array());
    }

    /** Whether an output, which has 8-bit RGB, can stay in this profile. */
    public boolean canBeKept() {
        return channels == 3 && toneMap == null && bytes.length <= LONGEST_KEPT;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** A copy in sRGB of a picture in this RGB profile. */
    public Picture converted(Picture picture) {
        Picture copy = picture.copy();
        convertInPlace(copy);
        return copy;
    }

    /** Converts a picture in this RGB profile, changing its pixels. */
    public void convertInPlace(Picture picture) {
        int[] argb = picture.argb();
        byte[] samples = new byte[3 * Math.min(STRIP, argb.length)];
        byte[] rgb = new byte[samples.length];
        for (int from = 0; from < argb.length; from += STRIP) {
            int count = Math.min(STRIP, argb.length - from);
            Interleaved.unpackRgb(argb, from, count, samples);
            convert(samples, count, rgb);
            for (int i = 0; i < count; i++) {
                argb[from + i] = (argb[from + i] & 0xff000000) | Interleaved.rgb(rgb, 3 * i);
            }
        }
    }

    /** Converts interleaved colour samples to sRGB bytes. */
    void convert(byte[] samples, int pixels, byte[] rgb) {
        if (toneMap != null) {
            toneMap.convert(samples, pixels, rgb);
            return;
        }
        toSrgb.filter(
                row(new DataBufferByte(samples, samples.length), pixels, channels),
                row(new DataBufferByte(rgb, rgb.length), pixels, 3));
    }

    void convert(short[] samples, int pixels, byte[] rgb) {
        if (toneMap != null) {
            toneMap.convert(samples, pixels, rgb);
            return;
        }
        toSrgb.filter(
                row(new DataBufferUShort(samples, samples.length), pixels, channels),
                row(new DataBufferByte(rgb, rgb.length), pixels, 3));
    }

    private static WritableRaster row(DataBuffer samples, int pixels, int bands) {
        return Raster.createInterleavedRaster(
                samples,
                pixels,
                1,
                pixels * bands,
                bands,
                IntStream.range(0, bands).toArray(),
                null);
    }

    /** sRGB profiles come in many editions, so they are told by what they do: grays and a cube of colours stay. */
    private boolean changesNothing() {
        int cube = 6 * 6 * 6;
        int pixels = cube + 256;
        byte[] samples = new byte[pixels * channels];
        for (int i = 0; i < pixels; i++) {
            for (int channel = 0, digits = i; channel < channels; channel++, digits /= 6) {
                samples[i * channels + channel] = (byte) (i < cube ? digits % 6 * 51 : i - cube);
            }
        }
        byte[] rgb = new byte[pixels * 3];
        convert(samples, pixels, rgb);
        return channels == 3
                && IntStream.range(0, rgb.length)
                        .allMatch(i -> Math.abs((rgb[i] & 255) - (samples[i] & 255)) <= (i < 3 * cube ? 3 : 1));
    }
}
