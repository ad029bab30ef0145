package io.renderfarm.server.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.renderfarm.api.Engine;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.EncoderOption;
import io.renderfarm.api.wire.Payload;
import io.renderfarm.server.imaging.picture.Picture;
import io.renderfarm.server.imaging.pipeline.Rendered;
import io.renderfarm.testkit.OutsideTool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an output says about itself is true, as exiftool reads it. */
class KeptMetadataTest {
    private static final String FACE = "-XMP-mwg-rs:RegionInfo={AppliedToDimensions={W=120,H=80,Unit=pixel},"
            + "RegionList=[{Area={X=0.2,Y=0.25,W=0.1,H=0.2,Unit=normalized},Name=Invented,Type=Face}]}";
    private static final String FACE_TAGS =
            "-RegionAreaX -RegionAreaY -RegionAreaW -RegionAreaH -RegionAppliedToDimensionsW -RegionAppliedToDimensionsH";
    private static final String SPHERE =
            "-ProjectionType=equirectangular -CroppedAreaImageWidthPixels=120 -CroppedAreaImageHeightPixels=80"
                    + " -FullPanoWidthPixels=400 -FullPanoHeightPixels=200 -CroppedAreaLeftPixels=100 -CroppedAreaTopPixels=60";
    private static final String SPHERE_TAGS = SPHERE.replaceAll("=\\w+", "");
    private static final String GOOGLE = "http://ns.google.com/photos/1.0/";

    private Tools tools;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        tools = new Tools(folder);
    }

    @OnBothEngines
    void theSourcesDpiIsKeptAndNoneIsInvented(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        tools.put("in.png", Pictures.png(Pictures.landscape(60, 40)));
        List<Format> formats = List.of(Format.JPEG, Format.PNG, Format.TIFF, Format.BMP);
        List<String> outputs = new ArrayList<>();
        for (Format from : formats) {
            tools.run("convert in.png -units PixelsPerInch -density 300 dense." + from.extension());
            for (Format to : formats) {
                outputs.add(from + "." + to.extension());
                tools.put(
                        from + "." + to.extension(),
                        rig.bytes(tools.get("dense." + from.extension()), to, "resize=30"));
            }
        }
        assertThat(tools.run("identify -units PixelsPerInch -format %[resolution.x]\\n%[resolution.y]\\n "
                                + String.join(" ", outputs))
                        .lines())
                .hasSize(32)
                .allSatisfy(dpi -> assertThat(
                                Double.parseDouble(dpi) > 200
                                        ? Double.parseDouble(dpi)
                                        : 2.54 * Double.parseDouble(dpi))
                        .isCloseTo(300, within(0.1)));
        for (Format to : formats) {
            assertThat(read(rig.bytes(tools.get("in.png"), to), "-XResolution -PixelsPerUnitX -PixelsPerMeterX"))
                    .as("%s", to)
                    .matches("[-1] - [-0]");
        }
    }

    @Test
    void aScenesDpiIsWrittenIfItGivesOne() throws Exception {
        Rig rig = Rig.on(Engine.JAVA);
        for (String dpi : List.of("dpi: 300\n", "")) {
            rig.assets.put("card", Pictures.latin1("version: 1\n" + dpi + "canvas: 20x10mm\nbackground: red\n"));
            RenderInput frame = new RenderInput.Frame(new Payload.SceneFrame("card", 1, Map.of(), Map.of()));
            assertThat(read(
                            rig.renderer.render(frame, List.of(Rig.recipe(Format.PNG)), Engine.JAVA, Map.of(), rig),
                            "-PixelsPerUnitX"))
                    .isEqualTo(dpi.isEmpty() ? "-" : "11811");
        }
    }

    @OnBothEngines
    void keptExifHasTheOutputsDpiAndColours(Engine engine) throws Exception {
        byte[] photo = tagged(
                "-EXIF:XResolution=240 -EXIF:YResolution=120 -EXIF:ResolutionUnit=2 -ColorSpace=65535 -InteropIndex=R03"
                        + " -EXIF:Gamma=2.2 -EXIF:ISO=400 -XMP-photoshop:ICCProfileName=Adobe -XMP-exif:ColorSpace=65535 -JFIF:all=");
        byte[] withoutDpi = tagged("-EXIF:ISO=400 -EXIF:XResolution= -EXIF:YResolution= -EXIF:ResolutionUnit=");
        Rig rig = Rig.on(engine);
        for (Format format : List.of(Format.JPEG, Format.PNG, Format.WEBP, Format.AVIF)) {
            if (rig.renderer.capabilities().writes(engine, format)) {
                assertThat(
                                read(
                                        keep(rig, photo, format),
                                        "-EXIF:XResolution -EXIF:YResolution -EXIF:ColorSpace -XMP:ColorSpace -EXIF:ISO -Gamma -ICCProfileName -InteropIndex"))
                        .as("%s", format)
                        .matches("240 240 1 1 400 - - (R98|-)");
                assertThat(read(keep(rig, withoutDpi, format), "-EXIF:XResolution"))
                        .as("%s", format)
                        .matches("[-1]");
            }
        }
    }

    @OnBothEngines
    void aFaceRegionFollowsThePixels(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        assertThat(read(keep(rig, tagged(FACE + " -Orientation=6"), Format.JPEG, "resize=60"), FACE_TAGS))
                .isEqualTo("0.75 0.2 0.2 0.1 40 60");
        byte[] upright = tagged(FACE + " -XMP-MP:RegionInfoMP={Regions=[{Rectangle=0.15|,0.15|,0.1|,0.2}]}");
        assertThat(read(keep(rig, upright, Format.JPEG, "crop=0,0,60,40", "flop"), FACE_TAGS + " -RegionRectangle"))
                .isEqualTo("0.6 0.5 0.2 0.4 60 40 0.5, 0.3, 0.2, 0.4");
        assertThat(read(keep(rig, upright, Format.JPEG, "pad=0,0,0,120", "rotate=-90"), FACE_TAGS))
                .isEqualTo("0.25 0.4 0.2 0.05 80 240");
        for (String filter : List.of("crop=60,0,60,80", "rotate=10", "trim")) {
            Rendered rendered = keep(rig, upright, Format.JPEG, filter);
            assertThat(Pictures.indexOf(rendered.outputs().get(0).bytes(), "Invented"))
                    .as(filter)
                    .isNegative();
            assertThat(rendered.notes()).singleElement().asString().contains("region was dropped");
        }
    }

    @Test
    void aRegionCoversItsFaceInEveryOrientation() throws Exception {
        Picture marked =
                Pictures.of(120, 80, (x, y) -> Math.abs(x - 24) < 8 && Math.abs(y - 20) < 8 ? 0xffff0000 : 0xff0000ff);
        tools.put("face.jpg", Pictures.jpeg(marked, false)).run("exiftool " + FACE + " face.jpg");
        for (int orientation = 1; orientation <= 8; orientation++) {
            Rendered rendered = keep(
                    Rig.on(Engine.JAVA),
                    Pictures.withOrientation(tools.get("face.jpg"), orientation),
                    Format.JPEG,
                    "resize=100x100,pad,north");
            String[] centre = read(rendered, "-RegionAreaX -RegionAreaY").split(" ", -1);
            int pixel = Pictures.at(
                    Pictures.read(rendered.outputs().get(0).bytes()), (int) (100 * Double.parseDouble(centre[0])), (int)
                            (100 * Double.parseDouble(centre[1])));
            assertThat(Pictures.onWhite(pixel, 0) - Pictures.onWhite(pixel, 2))
                    .as("orientation %d", orientation)
                    .isGreaterThan(200);
        }
    }

    @Test
    void exifsSubjectAreaFollowsThePixels() throws Exception {
        tools.put("in.jpg", Pictures.jpeg(Pictures.landscape(120, 80), false));
        OutsideTool.run(
                tools.folder(),
                "exiftool",
                "-n",
                "-SubjectArea=24 20 12 16",
                "-ExifImageWidth=120",
                "-ExifImageHeight=80",
                "-Orientation=6",
                "-ISO=400",
                "in.jpg");
        Rig rig = Rig.on(Engine.JAVA);
        assertThat(read(keep(rig, tools.get("in.jpg"), Format.JPEG, "resize=60"), "-SubjectArea"))
                .isEqualTo("30 12 8 6");
        assertThat(read(
                        keep(rig, tools.get("in.jpg"), Format.JPEG, "crop=0,0,20,30"),
                        "-SubjectArea -ISO -ExifImageWidth -ExifImageHeight"))
                .isEqualTo("- 400 20 30");
    }

    @OnBothEngines
    void aPanoramasSizesFollowScalingAndCropping(Engine engine) throws Exception {
        Rig rig = Rig.on(engine);
        byte[] panorama = tagged(SPHERE);
        assertThat(read(keep(rig, panorama, Format.JPEG, "crop=20,10,80,60", "resize=40"), SPHERE_TAGS))
                .isEqualTo("equirectangular 40 30 200 100 60 35");
        Rendered turned = keep(rig, panorama, Format.JPEG, "rotate=90");
        assertThat(read(turned, SPHERE_TAGS)).isEqualTo("- - - - - - -");
        assertThat(turned.notes()).singleElement().asString().contains("panorama");
    }

    @OnBothEngines
    void noTagPointsAtAVideoOrExtendedXmpThatIsGone(Engine engine) throws Exception {
        byte[] photo = withXmp(
                " xmlns:cam='" + GOOGLE + "camera/' cam:MotionPhoto='1' cam:MicroVideoOffset='5080' cam:BurstID='7'"
                        + " xmlns:note='http://ns.adobe.com/xmp/note/' note:HasExtendedXMP='0123' xmlns:GDepth='"
                        + GOOGLE + "depthmap/' GDepth:Near='1'"
                        + " xmlns:Container='" + GOOGLE + "container/' xmlns:Item='" + GOOGLE + "container/item/'>"
                        + "<Container:Directory><rdf:Seq><rdf:li Item:Mime='video/mp4'/></rdf:Seq></Container:Directory>");
        Rendered rendered = keep(Rig.on(engine), TestFiles.join(photo, TestFiles.video()), Format.JPEG);
        assertThat(tools.put("out.jpg", rendered.outputs().get(0).bytes())
                        .run("exiftool -s -XMP:all out.jpg")
                        .lines())
                .singleElement()
                .asString()
                .startsWith("BurstID");
        assertThat(rendered.notes())
                .containsExactly("the video of a motion photo was not kept", "extended XMP was not kept");
    }

    @OnBothEngines
    void aGainMapGetsANoteAndLeavesNoTags(Engine engine) throws Exception {
        byte[] plain = withXmp(" xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/' hdrgm:Version='1.0'>");
        // CIPA DC-007: one tag that lists each picture's type, length and offset from this structure's start.
        int length = plain.length + 66;
        byte[] index = TestFiles.join(
                Pictures.latin1("MPF\0MM\0*\0\0\0\10\0\1\260\2\0\7"),
                TestFiles.ints(32, 26, 0, 0x030000, length, 0, 0, 0, plain.length, length - 10, 0));
        byte[] photo = TestFiles.join(Pictures.withSegment(plain, 0xe2, index), plain);
        assertThat(read(photo, "-MPImageLength")).isEqualTo(String.valueOf(plain.length));
        assertThat(Rig.on(engine).render(photo, Rig.recipe(null)).notes())
                .singleElement()
                .asString()
                .contains("gain map");
        byte[] kept = keep(Rig.on(engine), photo, Format.JPEG).outputs().get(0).bytes();
        assertThat(Pictures.indexOf(kept, "gain-map")).isNegative();
        assertThat(Pictures.indexOf(kept, "MPF")).isNegative();
    }

    @Test
    void anAvifsFurtherFramesGetANote() throws Exception {
        Rig rig = Rig.on(Engine.VIPS).needing(Format.AVIF);
        for (int frames : new int[] {1, 3}) {
            tools.run("ffmpeg -y -f lavfi -i testsrc=64x64 -frames:v " + frames
                    + " -pix_fmt yuv420p -cpu-used 8 in.avif");
            assertThat(rig.render(tools.get("in.avif"), Rig.recipe(Format.PNG)).notes())
                    .isEqualTo(frames == 1 ? List.of() : List.of("only the first frame of an animated AVIF was kept"));
        }
    }

    @Test
    void exifThatIsCutAnywhereNeverFailsItsPicture() throws Exception {
        // A white point, an orientation, and a link to a directory with a gamma.
        String exif = "Exif\0\0MM\0*\0\0\0\10\0\3\1\22\0\3\0\0\0\1\0\1\0\0\1\76\0\3\0\0\0\1\0\1\0\0"
                + "\207\151\0\4\0\0\0\1\0\0\0\62\0\0\0\0\0\1\245\0\0\3\0\0\0\1\0\2\0\0\0\0\0\0";
        byte[] jpeg = Pictures.jpeg(Pictures.landscape(16, 8), false);
        Rig rig = Rig.on(Engine.JAVA);
        for (int length = 6; length <= exif.length(); length++) {
            byte[] photo = Pictures.withSegment(jpeg, 0xe1, Pictures.latin1(exif.substring(0, length)));
            assertThat(keep(rig, photo, Format.JPEG).outputs().get(0).width()).isEqualTo(16);
        }
    }

    @Test
    void xmpThatNamesAnotherFileIsDroppedUnread() throws Exception {
        Path secret = Files.writeString(tools.folder().resolve("secret.txt"), "Hyperion");
        byte[] photo = Pictures.withSegment(
                Pictures.jpeg(Pictures.landscape(60, 40), false),
                0xe1,
                Pictures.latin1("http://ns.adobe.com/xap/1.0/\0<!DOCTYPE a [<!ENTITY e SYSTEM '" + secret.toUri()
                        + "'>]><a>&e;</a>"));
        Rendered rendered = keep(Rig.on(Engine.JAVA), photo, Format.JPEG);
        assertThat(Pictures.indexOf(rendered.outputs().get(0).bytes(), "Hyperion"))
                .isNegative();
        assertThat(rendered.notes()).containsExactly("metadata could not be kept in JPEG output");
    }

    private static byte[] withXmp(String description) throws Exception {
        String xmp =
                "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description rdf:about=''"
                        + description + "</rdf:Description></rdf:RDF></x:xmpmeta>";
        return Pictures.withSegment(
                Pictures.jpeg(Pictures.landscape(60, 40), false),
                0xe1,
                Pictures.latin1("http://ns.adobe.com/xap/1.0/\0" + xmp));
    }

    private byte[] tagged(String tags) throws Exception {
        tools.put("in.jpg", Pictures.jpeg(Pictures.landscape(120, 80), false))
                .run("exiftool -n -overwrite_original " + tags + " in.jpg");
        return tools.get("in.jpg");
    }

    private static Rendered keep(Rig rig, byte[] source, Format format, String... filters) throws Exception {
        return rig.render(source, Rig.recipe(format, filters).with(EncoderOption.KEEP_METADATA, 1));
    }

    private String read(Rendered rendered, String tags) throws Exception {
        return read(rendered.outputs().get(0).bytes(), tags);
    }

    private String read(byte[] file, String tags) throws Exception {
        return tools.put("tagged", file)
                .run("exiftool -n -T " + tags + " tagged")
                .strip()
                .replace('\t', ' ');
    }
}
