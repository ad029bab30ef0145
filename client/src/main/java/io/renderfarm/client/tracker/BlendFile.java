package io.renderfarm.client.tracker;

import io.renderfarm.client.blend.BlendDescription;
import io.renderfarm.client.blend.BlendProject;
import io.renderfarm.client.farm.Origin;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A .blend file that has been checked. Each of its frames is a source. A rendition that has no filter, no encoder option
 * and no other format gives the very file that Blender wrote.
 */
public final class BlendFile {

    private final BlendProject project;

    BlendFile(BlendProject project) {
        this.project = project;
    }

    /** The numbers of the frames that the file's range and step choose. */
    public List<Integer> frames() {
        return project.description().frames();
    }

    /** Frames a second. */
    public double fps() {
        return project.description().fps();
    }

    /** Of the files that Blender writes, without a dot. If the file asks for a video, its frames are PNGs. */
    public String extension() {
        return project.description().extension();
    }

    /** Every file that the frames need, with the .blend file itself. */
    public List<Path> files() {
        return project.description().files();
    }

    /** The version of Blender that renders all frames. */
    public String blenderVersion() {
        return project.blender().version();
    }

    /** A rendition for each file that the File Output nodes write, in the order of the nodes' names and then of their inputs. */
    public List<Rendition> fileOutputs() {
        return IntStream.rangeClosed(1, project.description().fileOutputs().size())
                .mapToObj(Rendition::ofFileOutput)
                .toList();
    }

    /**
     * One frame, which need not be among {@link #frames()}.
     *
     * @throws IllegalArgumentException if Blender has no such frame
     */
    public Source frame(int number) {
        if (number < 0 || number > BlendDescription.LAST_FRAME) {
            throw new IllegalArgumentException(
                    "Blender's frames are 0 to " + BlendDescription.LAST_FRAME + ", and not " + number);
        }
        String name = project.description().blend().getFileName() + " frame " + number;
        return new Source(new Origin.BlendFrame(project, number), name, Map.of());
    }

    BlendProject project() {
        return project;
    }
}
