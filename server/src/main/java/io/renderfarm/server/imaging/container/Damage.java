package io.renderfarm.server.imaging.container;

import io.renderfarm.api.Cause;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.RenderException;
import io.renderfarm.server.imaging.picture.Size;

/** The words for a file that is broken, the same whichever parser or engine finds out. */
public final class Damage {
    private Damage() {}

    public static RenderException cutShort(Format format) {
        return new RenderException(
                Cause.BAD_INPUT, "the " + format + " file is truncated: it ends before its picture does");
    }

    public static RenderException of(Format format, String detail) {
        return new RenderException(Cause.BAD_INPUT, "the " + format + " file is damaged: " + detail);
    }

    /** For a sound file of a rare kind. */
    public static RenderException unsupported(Format format, String kind) {
        return new RenderException(Cause.BAD_INPUT, format + " with " + kind + " is not supported");
    }

    public static RenderException noSuchPage(int pages) {
        return new RenderException(Cause.BAD_INPUT, "the file has only " + pages + (pages == 1 ? " page" : " pages"));
    }

    public static Size checkedSize(Format format, long width, long height) throws RenderException {
        if (width < 1 || height < 1 || width > Integer.MAX_VALUE || height > Integer.MAX_VALUE) {
            throw of(format, "it gives its size as " + width + "x" + height);
        }
        return new Size((int) width, (int) height);
    }
}
