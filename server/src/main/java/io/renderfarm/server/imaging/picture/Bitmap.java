package io.renderfarm.server.imaging.picture;

/** A picture in either of the forms in which it can be on its way to an encoder. */
public sealed interface Bitmap permits Picture, Planes {
    Size size();

    /** As sRGB pixels, which may take a conversion. */
    Picture picture();
}
