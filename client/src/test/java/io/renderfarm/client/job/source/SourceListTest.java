package io.renderfarm.client.job.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.renderfarm.client.job.plan.Planning;
import io.renderfarm.client.job.request.Input;
import io.renderfarm.client.text.TextLines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceListTest {
    @TempDir
    Path root;

    @BeforeEach
    void pictures() throws IOException {
        new Planning(root).files("lists/x/a, b.jpg", "here/c.jpg", "lists/both.jpg", "here/both.jpg");
    }

    private List<String> read(String text) throws Exception {
        List<Input> inputs = new ArrayList<>();
        new SourceList("list", root.resolve("lists"), root.resolve("here"))
                .parse(TextLines.of("list", text), inputs::add);
        return inputs.stream()
                .map(input ->
                        input.group() + " " + root.relativize(input.folder().resolve(input.text())))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x/a, b.jpg\nc.jpg\n",
                "# spring\n\n  \"x/a, b.jpg\" \n'c.jpg'",
                "x\\a, b.jpg\n\u201cc.jpg\u201d\u00a0\n",
                "Source\nx/a, b.jpg\nc.jpg\n",
                "Pictures\n\nGroup; Source ;name\n0.0;x/a, b.jpg;Mars\n;;\n;c.jpg;Venus\n"
            })
    void findsEachPathBesideTheListOrInTheCurrentFolder(String text) throws Exception {
        assertThat(read(text)).containsExactly("0 lists/x/a, b.jpg", "0 here/c.jpg");
    }

    @Test
    void keepsGroupsAndMissingFiles() throws Exception {
        assertThat(read("source,group\nc.jpg,-2\ngone.jpg,7\n")).containsExactly("-2 here/c.jpg", "7 lists/gone.jpg");
    }

    @Test
    void refusesWhatIsAmbiguousWithItsLine() {
        assertThatThrownBy(() -> read("c.jpg\nboth.jpg")).hasMessageStartingWith("list:2: 'both.jpg' is both");
        assertThatThrownBy(() -> read("source;group\nc.jpg;1.000")).hasMessageStartingWith("list:2: the group '1.000'");
        assertThatThrownBy(() -> read("source,group\na,1\nb,c,1")).hasMessageStartingWith("list:3: has 3 values");
        assertThatThrownBy(() -> read("source,group\n,1")).hasMessage("list:2: the row has no source");
        assertThatThrownBy(() -> read("path,group\nc.jpg,1"))
                .hasMessageStartingWith("list:1: the header has no column 'source'");
        assertThatThrownBy(() -> read("source,grup\nc.jpg,1")).hasMessageContaining("did you mean 'group'");
        assertThatThrownBy(() -> read("source,relative_path\nc.jpg,../c.jpg"))
                .hasMessageContaining("outside the output folder");
    }

    /** Each # stands for much text, and the list is refused for a reason of its own. */
    @ParameterizedTest
    @ValueSource(
            strings = {"c.jpg\n##", "source\n##", "source,group\nc.jpg,#", "source,relative_path\nc.jpg,/#", "a,#\nb,c"
            })
    void noRefusalQuotesMoreThanALinesWorth(String list) {
        assertThatThrownBy(() -> read(list.replace("#", "long text ".repeat(3_000))))
                .message()
                .matches("list:[12]: .*characters \\.\\.\\.].*")
                .hasSizeLessThan(300);
    }
}
