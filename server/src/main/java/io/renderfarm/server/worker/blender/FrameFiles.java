package io.renderfarm.server.worker.blender;

import java.util.Map;

/**
 * What Blender wrote for one frame.
 *
 * @param written the frame, and then those files of the File Output nodes that were asked for, by their numbers
 * @param picture the frame as a PNG or JPEG
 */
public record FrameFiles(Map<Integer, byte[]> written, byte[] picture) {}
