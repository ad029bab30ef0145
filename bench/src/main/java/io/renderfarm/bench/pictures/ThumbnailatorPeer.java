package io.renderfarm.bench.pictures;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import net.coobird.thumbnailator.Thumbnails;

/** Thumbnailator on every core, decoding each picture once for all sizes. Arguments: PHOTOS OUT SIZE,SIZE... */
public final class ThumbnailatorPeer {
    private ThumbnailatorPeer() {}

    public static void main(String[] arguments) throws IOException {
        ImageIO.setUseCache(false);
        try (Stream<Path> photos = Files.list(Path.of(arguments[0]))) {
            photos.toList().parallelStream()
                    .forEach(photo -> render(photo, Path.of(arguments[1]), arguments[2].split(",", -1)));
        }
    }

    private static void render(Path photo, Path out, String[] sizes) {
        try {
            BufferedImage image = ImageIO.read(photo.toFile());
            for (String size : sizes) {
                int side = Integer.parseInt(size);
                Path file = Files.createDirectories(out.resolve(size)).resolve(photo.getFileName());
                Thumbnails.of(image).size(side, side).outputQuality(0.85).toFile(file.toFile());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
