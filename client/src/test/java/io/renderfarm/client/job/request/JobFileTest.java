package io.renderfarm.client.job.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.api.Filter;
import io.renderfarm.client.job.BadJobException;
import io.renderfarm.client.job.out.OutFolder;
import io.renderfarm.client.job.plan.Plan;
import io.renderfarm.client.job.plan.Planning;
import io.renderfarm.client.job.source.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobFileTest {
    private static final String JOB = """
            version: 1
            output: site
            renditions:
              large: {size: 1600, quality: 90}
              thumb:
                filters:
                  - resize=20x20,cover
                  - blur: 2
                  - text: {text: "a, b", size: 9}
                format: png
                name: "{name}-t.{ext}"
            groups:
              - id: 5
                sources: [photos]
              - id: -1
                sources: photos/hero.*
                renditions: [thumb]
            """;

    @TempDir
    Path root;

    private JobFile read(String text) throws Exception {
        return JobFile.read(Files.writeString(root.resolve("job.yaml"), text));
    }

    @Test
    void plansGroupsInOrderAndMakesEachOutputOnceInTheLowestGroup() throws Exception {
        Planning planning = new Planning(root);
        planning.files("photos/a.jpg", "photos/hero.jpg");
        JobFile job = read(JOB);
        OutFolder out = OutFolder.of(job.output().orElseThrow());
        Sources sources = Planning.sourcesFor(out);
        for (Input input : job.inputs()) {
            sources.add(input, job.outputsOf(input));
        }
        Plan plan = planning.plan(sources, out);
        assertThat(out.typed()).isEqualTo(root.resolve("site").toString());
        assertThat(plan.items())
                .extracting(item -> item.group() + " " + item.toWrite())
                .containsExactly("-1 [hero-t.png]", "5 [large/a.jpg, a-t.png]", "5 [large/hero.jpg]");
    }

    @Test
    void readsEveryFormOfFilter() throws Exception {
        JobFile job = read(JOB);
        assertThat(job.outputsOf(job.inputs().get(1)).get(0).filters())
                .containsExactly(
                        Filter.of("resize", "20x20", "cover"),
                        Filter.of("blur", "2"),
                        Filter.of("text", "text=a, b", "size=9"));
    }

    @Test
    void readsJsonWithTabsAndComments() throws Exception {
        JobFile job = read(
                "{\n\t\"version\": 1,\n\t// note: one\n\t\"groups\": [{\"sources\": [\"a\\/\\u00e9\"], \"renditions\": {\"t\": {\"size\": 9.0}}}]\n}");
        assertThat(job.inputs()).extracting(Input::text).containsExactly("a/é");
        assertThat(job.outputsOf(job.inputs().get(0)).get(0).size()).isEqualTo("9");
    }

    @Test
    void theManualsExampleIsAJob() throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("renderfarm.root"), "docs/job-files.md"));
        JobFile job = read(manual.split("```yaml", -1)[1].split("```", -1)[0]);
        assertThat(job.inputs()).extracting(Input::group).containsExactly(0, 1, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "version: 1|version: 2|:1: this release reads job files of version 1",
                "version: 1|# none|the job has no version",
                "output:|ouptut:|:2: a job has no key 'ouptut'; did you mean 'output'?",
                "quality: 90|quality: 900|:4: the quality must be from 1 to 100",
                "format: png|fromat: png|:10: a rendition has no key 'fromat'; did you mean 'format'?",
                "format: png|name: x|:11: 'name' is given twice",
                "format: png|background: #fff|:10: 'background' has no value; put a value that starts with # in quotes",
                "\"{name}-t.{ext}\"|{name}-t.{ext}|put quotes around a value that starts with * or {",
                "\"{name}-t.{ext}\"|../x|:11: the name '../x' reaches outside",
                "photos/hero.*|*.jpg|put quotes around a value that starts with * or {",
                "id: -1|id: 5|:15: there are two groups with id 5",
                "format: png|format:\u00a0png|no-break space",
                "id: -1|id: one|:15: the id must be a whole number",
                "[thumb]|[thumbs]|:17: the job defines no rendition 'thumbs'; did you mean 'thumb'?",
                "`    sources: [photos]`|`\tsources: [photos]`|indent with spaces"
            })
    void refusesAMistakeWithItsLineAndTheFix(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(JOB.replace(right, wrong)))
                .isInstanceOf(BadJobException.class)
                .hasMessageStartingWith(root.resolve("job.yaml") + ":")
                .hasMessageContaining(message);
    }
}
