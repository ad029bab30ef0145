package io.renderfarm.testkit;

import java.util.List;
import java.util.regex.Pattern;

/**
 * How to tell that a file is the program that a test means.
 *
 * @param start the file's name, and any words that must follow it
 * @param question the argument that makes it say what it is
 * @param answer what must be found in its answer
 */
record ToolSignature(List<String> start, String question, Pattern answer) {
    /** A program that answers with a bare number. */
    private static final String NUMBER = "\\A\\d+(\\.\\d+)+\\s";

    /** The forms in which a program may be installed, the preferred one first. */
    static List<ToolSignature> of(String name) {
        return switch (name) {
            // ImageMagick 7 is one program, and warns on every call under its old name.
            case "convert" -> imageMagick("magick", name);
            case "identify", "compare", "montage" -> imageMagick("magick " + name, name);
            case "vips", "vipsheader", "vipsthumbnail" -> one(name, "--version", "^vips-8\\.");
            case "cjpeg", "djpeg", "jpegtran" -> one(name, "-version", "^(libjpeg-turbo|mozjpeg) version");
            case "exiftool" -> one(name, "-ver", NUMBER);
            case "cwebp", "dwebp", "webpmux" -> one(name, "-version", NUMBER);
            case "gif2webp", "img2webp", "webpinfo" -> one(name, "-version", "^WebP (En|De)coder version");
            case "gifsicle" -> one(name, "--version", "^LCDF Gifsicle");
            case "ffmpeg", "ffprobe" -> one(name, "-version", "^" + name + " version");
            case "hb-shape", "hb-view" -> one(name, "--version", "\\(HarfBuzz\\)");
            case "fc-list", "fc-match", "fc-query" -> one(name, "--version", "^fontconfig version");
            case "pdftoppm", "pdftotext", "pdfinfo", "pdfimages" -> one(name, "-v", "Poppler");
            case "zbarimg" -> one(name, "--version", NUMBER);
            case "promtool" -> one(name, "--version", "^promtool, version");
            case "chromium" ->
                List.of(form(name, "--version", "^Chromium \\d"), form("google-chrome", "--version", "^Google Chrome"));
            case "chromedriver" -> one(name, "--version", "^ChromeDriver \\d");
            case "blender" -> one(name, "--version", "^Blender \\d");
            case "bwrap" -> one(name, "--version", "^bubblewrap \\d");
            case "soffice" -> one(name, "--version", "^LibreOffice \\d");
            case "gcc" -> one(name, "--version", "Free Software Foundation");
            case "tmux" -> one(name, "-V", "^tmux ");
            case "bash" -> one(name, "--version", "^GNU bash");
            case "env" -> one(name, "--version", "coreutils");
            case "ps" -> one(name, "--version", "procps");
            case "unshare", "nsenter", "mount", "script", "setpriv", "losetup" ->
                one(name, "--version", "from util-linux");
            case "mkfs.exfat" -> one(name, "-V", "^exfatprogs version");
            case "mount.exfat-fuse" -> one(name, "-V", "^FUSE exfat");
            case "ip" -> one(name, "-V", "iproute2");
            case "nft" -> one(name, "--version", "^nftables v");
            case "slurmctld", "slurmd" -> one(name, "-V", "^slurm(-wlm)? \\d");
            case "systemd-analyze" -> one(name, "--version", "^systemd \\d");
            // Only the client: whether an engine answers is another question.
            case "docker" -> one(name, "--version", "^Docker version");
            case "docker-compose" -> one(name, "--version", "(?i)^docker.compose version");
            default ->
                throw new IllegalArgumentException("add " + name + " to ToolSignature, so that it can be identified");
        };
    }

    private static List<ToolSignature> imageMagick(String seven, String six) {
        return List.of(
                form(seven, "-version", "^Version: ImageMagick"), form(six, "-version", "^Version: ImageMagick"));
    }

    private static List<ToolSignature> one(String start, String question, String answer) {
        return List.of(form(start, question, answer));
    }

    private static ToolSignature form(String start, String question, String answer) {
        return new ToolSignature(List.of(start.split(" ", -1)), question, Pattern.compile(answer, Pattern.MULTILINE));
    }
}
