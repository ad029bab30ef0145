package io.renderfarm.server.imaging.format.jpeg.read;

/** The file is of a rare kind, or damaged. Which of the two is for the engine's own decoder to say. */
final class Declined extends Exception {
    Declined(String why) {
        super(why, null, false, false);
    }

    static void unless(boolean condition, String why) throws Declined {
        if (!condition) {
            throw new Declined(why);
        }
    }
}
