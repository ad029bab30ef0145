package io.renderfarm.api.wire;

import java.io.Serializable;

/**
 * What a page needs to hold a picture's place until it has loaded.
 *
 * @param sourceWidth upright, as is the height
 * @param colour the output's dominant colour, as RGB
 * @param thumbhash of the output, in Base64
 */
public record Look(int sourceWidth, int sourceHeight, int colour, String thumbhash) implements Serializable {}
