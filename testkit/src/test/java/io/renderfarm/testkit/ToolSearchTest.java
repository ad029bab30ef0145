package io.renderfarm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "its programs are sh scripts")
class ToolSearchTest {
    private static final String WINDOWS = "echo 'Invalid drive specification.'; exit 4";
    private static final String SIX = "echo 'Version: ImageMagick 6.9.11-60 Q16 x86_64'";
    private static final String SEVEN = "echo 'Version: ImageMagick 7.1.1-43 Q16 x86_64'";

    @TempDir
    Path first;

    @TempDir
    Path second;

    private static String program(Path folder, String name, String script) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return file.toString();
    }

    private ToolSearch.Result search(String name) {
        return ToolSearch.on(first + File.pathSeparator + second, name);
    }

    @Test
    void aMissingProgramIsCalledMissing() {
        assertThat(search("gifsicle").command()).isEmpty();
        assertThat(search("gifsicle").reason()).isEqualTo("needs gifsicle: it is not on the PATH");
    }

    @Test
    void anotherProgramOfTheSameNameIsRefusedAndQuoted() throws IOException {
        String stranger = program(first, "convert", WINDOWS);
        assertThat(search("convert").command()).isEmpty();
        assertThat(search("convert").reason()).contains(stranger, "Invalid drive specification.");
    }

    @Test
    void succeedingInSilenceOrWaitingForInputProvesNothing() throws IOException {
        program(first, "exiftool", "exit 0");
        program(second, "exiftool", "read -r line");
        assertThat(search("exiftool").command()).isEmpty();
    }

    @Test
    void theRealProgramIsFoundBehindAnother() throws IOException {
        program(first, "convert", WINDOWS);
        String real = program(second, "convert", SIX);
        assertThat(search("convert").command()).containsExactly(real);
    }

    @Test
    void imageMagickSevenIsCalledAsMagick() throws IOException {
        program(first, "convert", SEVEN);
        String magick = program(second, "magick", SEVEN);
        assertThat(search("convert").command()).containsExactly(magick);
        assertThat(search("identify").command()).containsExactly(magick, "identify");
    }

    @Test
    void aProgramThatCannotBeIdentifiedIsAMistakeInTheTest() {
        assertThatIllegalArgumentException().isThrownBy(() -> search("unheard-of"));
    }
}
