package io.renderfarm.server.imaging;

import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.testkit.OutsideTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs other people's programs in a folder, to make test files and to judge ours. A missing one skips the test. */
record Tools(Path folder) {
    /** Takes words that are separated by single spaces, and returns what the program printed. */
    String run(String command) throws Exception {
        return OutsideTool.runLine(folder, command);
    }

    Tools put(String name, byte[] content) throws IOException {
        Files.write(folder.resolve(name), content);
        return this;
    }

    byte[] get(String name) throws IOException {
        return Files.readAllBytes(folder.resolve(name));
    }

    /** Every frame of a file as ImageMagick shows it. */
    List<Picture> frames(byte[] file, String extension) throws Exception {
        Path frames = Files.createTempDirectory(folder, "frames");
        new Tools(frames)
                .put("in." + extension, file)
                .run("convert in." + extension + " -coalesce -strip png32:%d.png");
        List<Picture> pictures = new ArrayList<>();
        while (Files.exists(frames.resolve(pictures.size() + ".png"))) {
            pictures.add(Pictures.read(Files.readAllBytes(frames.resolve(pictures.size() + ".png"))));
        }
        return pictures;
    }
}
