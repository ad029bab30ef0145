package io.renderfarm.client.job.plan;

import static io.renderfarm.client.job.plan.Planning.flags;
import static io.renderfarm.client.job.request.OutputFlags.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.renderfarm.api.Format;
import io.renderfarm.api.wire.Output;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.job.source.Sources;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    @TempDir
    Path root;

    private Planning job;

    @BeforeEach
    void start() {
        job = new Planning(root);
    }

    @Test
    void outputsMirrorTheInputUnderEachSizeAsTyped() throws Exception {
        job.files("in/A.JPG", "in/trip/[1] 100% {name}.jpeg", "-x.png");
        assertThat(job.names(NONE, "in", "-x.png")).containsExactly("A.JPG", "trip/[1] 100% {name}.jpeg", "-x.png");
        assertThat(job.names(flags("jpeg", null, "800X600", "32", "32"), "in/A.JPG"))
                .containsExactly("800X600/A.jpeg", "32/A.jpeg");
    }

    @ParameterizedTest
    @CsvSource({
        "{name}-small, 9/a.b-small.JPG",
        "{dir}/{name}@{size}.{ext}, trip/a.b@9.JPG",
        "{file}.png, 9/a.b.JPG.png",
        "thumb-{file}, 9/thumb-a.b.JPG",
        "{input}/{path}, 9/in/trip/a.b.JPG",
        "g{group}/, 9/g0/trip/a.b.JPG"
    })
    void fillsTemplates(String template, String expected) throws Exception {
        job.files("in/trip/a.b.JPG");
        assertThat(job.names(flags(null, template, "9"), "in")).containsExactly(expected);
    }

    @Test
    void namesUrlsByTheLastPartOfTheirPath() throws Exception {
        assertThat(job.names(
                        NONE,
                        "http://h/x/a b%21.png?v=1",
                        "HTTPS://h/photo.php",
                        "http://h/x/..%2F..%2Fc.gif",
                        "http://h/%2E%2E"))
                .containsExactly("a b!.png", "photo.jpg", "c.gif", "index.jpg");
        assertThatThrownBy(() -> job.names(NONE, "ftp://h/a.jpg")).hasMessageContaining("only http and https");
    }

    @Test
    void passesOverWhatIsNoPictureAndFindsPicturesByContent() throws Exception {
        job.files("in/a.jpg", "in/Thumbs.db", "in/.DS_Store", "in/._a.jpg", "in/a.xmp", "in/@eaDir/a.jpg/thumb.jpg");
        Files.write(root.resolve("in/scan"), new byte[] {-1, -40, -1, -32});
        Files.write(root.resolve("in/raw.NEF"), new byte[] {'I', 'I', 42, 0});
        OutFolder out = OutFolder.of(root.resolve("out"));
        Sources sources = Planning.sourcesFor(out);
        sources.add(Input.argument(root.resolve("in").toString()), NONE.specs());
        assertThat(Planning.names(job.plan(sources, out))).containsExactly("a.jpg", "scan");
        assertThat(sources.passedOver().total()).isEqualTo(5);
    }

    @Test
    void followsLinksButNotInCirclesNorIntoTheOutputFolder() throws Exception {
        job.files("in/a.jpg", "in/out/old.jpg", "elsewhere/b.jpg");
        Files.createSymbolicLink(root.resolve("in/more"), root.resolve("elsewhere"));
        Files.createSymbolicLink(root.resolve("elsewhere/back"), root.resolve("in"));
        Files.createSymbolicLink(root.resolve("in/results"), root.resolve("in/out"));
        Files.createSymbolicLink(root.resolve("in/broken.jpg"), root.resolve("nowhere"));
        Plan plan = job.plan(NONE, "in/out", "in");
        assertThat(Planning.names(plan)).containsExactly("a.jpg", "more/b.jpg");
        assertThat(plan.items())
                .extracting(item -> item.problem())
                .containsExactly(null, "is a link that leads nowhere", null);
    }

    @Test
    void globsMatchAnyCaseAndAnyDepthButARealNameWins() throws Exception {
        job.files("in/a.JPG", "in/b.png", "in/x/y/c.jpg", "in/[a].png");
        assertThat(job.names(NONE, "in/*.jpg")).containsExactly("a.JPG");
        assertThat(job.names(NONE, "in/**/*.jpg")).containsExactly("a.JPG", "x/y/c.jpg");
        assertThat(job.names(NONE, "in/[a].png")).containsExactly("[a].png");
        assertThatThrownBy(() -> job.names(NONE, "in/*.gif")).hasMessageContaining("no picture matches");
    }

    @Test
    void aSourceNamedTwiceIsRenderedOnce() throws Exception {
        job.files("in/a.jpg");
        assertThat(job.names(NONE, "in", "in/a.jpg", "in/../in")).containsExactly("a.jpg");
    }

    @ParameterizedTest
    @CsvSource({
        "x/a.jpg, x/a.png, jpg, , {dir}/{file}.{ext}",
        "x/a.heic, x/a.jpg, , , {dir}/{file}.{ext}",
        "x/a.svg, x/a.png, , , {dir}/{file}.{ext}",
        "x/a.jpg, y/a.jpg, , , {input}/{dir}/{name}.{ext}",
        "1/x/a.jpg, 2/x/a.jpg, , , {dir}/{name}-{hash}.{ext}",
        "x/a.jpg, x/b.jpg, , same, {dir}/{name}.{ext}"
    })
    void refusesACollisionNamingBothAndATemplateThatWorks(
            String one, String other, String format, String name, String advice) throws Exception {
        job.files(one, other);
        assertThatThrownBy(() -> job.names(flags(format, name), one, other))
                .hasMessageContainingAll(one, other, "--name '" + advice + "'");
        assertThat(job.names(flags(format, advice), one, other)).hasSize(2).doesNotHaveDuplicates();
    }

    @Test
    void namesThatDifferOnlyInCaseCollideWhereTheFileSystemIgnoresIt() throws Exception {
        job.files("in/a.jpg", "in/A.JPG");
        assertThat(job.names(NONE, "in")).hasSize(2);
        job.files("out/.RENDERFARM/as-such-a-file-system-would-show-it");
        assertThatThrownBy(() -> job.names(NONE, "in")).hasMessageContaining("would both be written");
    }

    @Test
    void aCollisionThatOnlyTheContentRevealsIsCaughtAtCommit() throws Exception {
        job.files("in/a.png", "in/a.webp");
        OutFolder out = OutFolder.of(root.resolve("out"));
        Sources sources = Planning.sourcesFor(out);
        OutputSpec spec = NONE.specs().get(0);
        sources.add(Input.argument(root.resolve("in").toString()), List.of(spec));
        Plan plan = job.plan(sources, out);
        assertThatThrownBy(() ->
                        plan.settle(plan.items().get(1), 0, Format.WEBP, Output.of(Format.PNG, 1, 1, new byte[1])))
                .hasMessageContainingAll("a.png and", "a.webp would both");
        assertThat(out.path()
                        .resolve(plan.settle(
                                plan.items().get(0), 0, Format.PNG, Output.of(Format.PNG, 1, 1, new byte[1]))))
                .isEqualTo(out.path().resolve("a.png"));
    }

    @Test
    void neverOverwritesASourceByAnyOfItsNames() throws Exception {
        job.files("in/a.jpg", "out/9/b.jpg");
        Files.createSymbolicLink(root.resolve("alias"), root.resolve("in"));
        Files.createSymbolicLink(root.resolve("b.jpg"), root.resolve("out/9/b.jpg"));
        assertThatThrownBy(() -> job.plan(NONE, "alias", "in")).hasMessageContaining("both the input and the output");
        assertThatThrownBy(() -> job.plan(NONE, "alias", "in/a.jpg")).hasMessageContaining("would overwrite a source");
        assertThatThrownBy(() -> job.plan(flags(null, null, "9"), "out", "b.jpg"))
                .hasMessageContaining("would overwrite a source");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../{name}",
                "/tmp/{name}",
                "a/../../{name}",
                "..\\{name}",
                "{name}/x",
                "link/{name}",
                ".renderfarm/{name}"
            })
    void noNameReachesOutsideTheOutputFolder(String template) throws Exception {
        job.files("in/...jpg", "out/x");
        Files.createSymbolicLink(root.resolve("out/link"), root);
        assertThatThrownBy(() -> job.names(flags(null, template), "in"))
                .isInstanceOf(BadJobException.class)
                .hasMessageContaining("outside the output folder");
    }

    @Test
    void refusesAJobOfWhichNoSourceCanBeRead() throws Exception {
        job.files("in/a.heic");
        assertThatThrownBy(() -> job.names(NONE, "in")).hasMessageContainingAll("HEIC", "libvips");
        Files.write(root.resolve("in/a.heic"), new byte[] {-1, -40, -1, -32});
        assertThat(job.names(NONE, "in")).containsExactly("a.jpg");
    }

    @Test
    void refusesWrongFlagsWithTheNearestRightOne() {
        assertThatThrownBy(() -> flags("jgp", null).specs()).hasMessageContaining("did you mean 'jpg'");
        assertThatThrownBy(() -> flags(null, "{nmae}").specs()).hasMessageContaining("did you mean 'name'");
        assertThatThrownBy(() -> flags("png", "{name}.jpg").specs()).hasMessageContaining("but the format is png");
        for (String size : List.of("0", "x", "", "-5", "10x0", "../1", "150%", "0%")) {
            assertThatThrownBy(() -> flags(null, null, size).specs()).hasMessageContaining("is not a size");
        }
        assertThatThrownBy(() -> flags(null, null, "800,320").specs()).hasMessageContaining("repeat --size");
    }

    @ParameterizedTest
    @ValueSource(strings = {"out", "new/deep/out", "empty", "empty/out"})
    void theFirstRunOnADiskThatIgnoresCaseSeesTheCollisionToo(String out) throws Exception {
        for (Configuration system : List.of(Configuration.osX(), Configuration.unix())) {
            try (FileSystem disk = Jimfs.newFileSystem(system)) {
                Path empty = Files.createDirectories(disk.getPath("/home/empty"));
                Planning there = new Planning(empty.getParent());
                there.files("in/a.png", "in/A.jpg");
                if (system.equals(Configuration.osX())) {
                    assertThatThrownBy(() -> there.plan(flags("webp", null), out, "in"))
                            .hasMessageContaining("would both be written");
                } else {
                    assertThat(Planning.names(there.plan(flags("webp", null), out, "in")))
                            .containsExactly("A.webp", "a.webp");
                }
                assertThat(empty).isEmptyDirectory();
            }
        }
    }
}
