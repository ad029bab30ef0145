package io.renderfarm.client.job.source;

import io.renderfarm.api.Format;
import io.renderfarm.api.internal.format.FormatTable;
import io.renderfarm.api.internal.text.Printable;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.job.request.PictureFiles;
import io.renderfarm.client.text.Units;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** The files in a job's folders that it does not take, by kind. */
public final class PassedOver {
    private final Map<Format, Integer> onRequest = new EnumMap<>(Format.class);
    private int raw;
    private int outputs;
    private int others;

    PassedOver() {}

    /** Counts a file, given its last name and the format that {@code --include} would take it as. */
    void add(String file, String name, Optional<Format> format) {
        if (format.isPresent()) {
            onRequest.merge(format.get(), 1, Integer::sum);
            log(file, "--include " + format.get().extension() + " takes it");
        } else if (!name.startsWith("._") && PictureFiles.isCameraRaw(NameTemplate.extensionOf(name))) {
            raw++;
            log(file, "camera raw");
        } else {
            others++;
            log(file, "not a picture");
        }
    }

    /** Counts an output of another job. */
    void addOutput(String file) {
        outputs++;
        log(file, "an output of another job");
    }

    private static void log(String file, String why) {
        LoggerFactory.getLogger(PassedOver.class).debug("passed over {}: {}", Printable.of(file), why);
    }

    public int total() {
        return others + byKind().values().stream().mapToInt(Integer::intValue).sum();
    }

    /** The pictures among them, by the word that {@code --include} takes, or {@code raw} or {@code outputs}. */
    public Map<String, Integer> byKind() {
        Map<String, Integer> kinds = new LinkedHashMap<>();
        onRequest.forEach((format, count) -> kinds.put(format.extension(), count));
        if (raw > 0) {
            kinds.put("raw", raw);
        }
        if (outputs > 0) {
            kinds.put("outputs", outputs);
        }
        return kinds;
    }

    /** What was passed over, in phrases that start with a count. */
    public List<String> phrases() {
        List<String> phrases = new ArrayList<>();
        if (!onRequest.isEmpty()) {
            phrases.add(onRequest.entrySet().stream()
                            .map(kind -> Units.count(
                                    kind.getValue(),
                                    FormatTable.of(kind.getKey()).title() + " file"))
                            .collect(Collectors.joining(", "))
                    + ", which --include "
                    + onRequest.keySet().stream().map(Format::extension).collect(Collectors.joining(","))
                    + " would take");
        }
        if (raw > 0) {
            phrases.add(Units.count(raw, "camera raw file") + ", which cannot be read");
        }
        if (outputs > 0) {
            phrases.add(
                    Units.count(outputs, "output") + " of another job; to render such a folder, name it as an INPUT");
        }
        if (others > 0) {
            phrases.add(
                    Units.count(others, "file") + (others == 1 ? " that is not a picture" : " that are not pictures"));
        }
        return phrases;
    }
}
