package io.renderfarm.client.job.source;

import io.renderfarm.api.internal.format.SourceVariable;
import io.renderfarm.api.internal.text.Secrets;
import io.renderfarm.client.job.request.NameTemplate;
import io.renderfarm.client.job.request.OutputSpec;
import io.renderfarm.client.packed.Fingerprint;
import io.renderfarm.client.store.lookup.Stores;
import io.renderfarm.client.tracker.InternalAccess;
import io.renderfarm.client.tracker.Source;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One source of a job, as the search found it.
 *
 * @param source named by its path under the INPUT
 * @param location a fingerprint of where it is
 * @param outputs what is to be made of it; the list is shared among sources
 * @param asker the fingerprint of what asks for it
 * @param part which page of it, and around which point
 * @param row the file and line of the data row that it draws, if it draws one
 * @param problem why it cannot be rendered, if that is known already
 */
public record FoundSource(
        Source source,
        int group,
        long location,
        SourceState state,
        List<OutputSpec> outputs,
        long asker,
        Part part,
        @Nullable String row,
        @Nullable String problem)
        implements NameTemplate.Subject {
    /**
     * What a job takes of a source.
     *
     * @param page of a PDF or TIFF, from 1, or 0 unless pages were asked for
     * @param focus the focal point as a list gave it, or empty if it has none that is used
     */
    public record Part(int page, String focus) {
        static final Part WHOLE = new Part(0, "");
    }

    FoundSource onPage(int page) {
        return with(state.narrowedTo(Integer.toString(page)), outputs, new Part(page, part.focus()), problem);
    }

    FoundSource focusedOn(String point) {
        return with(state.narrowedTo(point), outputs, new Part(part.page(), point), problem);
    }

    FoundSource failing(String reason) {
        return with(state, outputs, part, reason);
    }

    public FoundSource keeping(List<OutputSpec> someOutputs) {
        return with(state, someOutputs, part, problem);
    }

    private FoundSource with(
            SourceState otherState, List<OutputSpec> otherOutputs, Part otherPart, @Nullable String otherProblem) {
        return new FoundSource(source, group, location, otherState, otherOutputs, asker, otherPart, row, otherProblem);
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public int page() {
        return part.page();
    }

    /** A fingerprint of its name and part, which stays when it is touched or its folder is moved. */
    public long identity() {
        return Fingerprint.of(Fingerprint.of(Fingerprint.of(name()), part.page()), part.focus());
    }

    /** The source with its part, as a worker is told that. */
    public Source forWorker() {
        Source focused =
                part.focus().isEmpty() ? source : InternalAccess.with(source, SourceVariable.FOCUS.key, part.focus());
        return page() == 0 ? focused : InternalAccess.with(focused, SourceVariable.PAGE.key, Integer.toString(page()));
    }

    /** What users know it as: its path, its URL without secrets, or the name of a scene's frame. */
    public String origin() {
        return source.path()
                .map(Path::toString)
                .or(() -> source.url()
                        .map(url ->
                                isRemoteFile() ? new Stores().remote(url).toString() : Secrets.hide(url.toString())))
                .orElseGet(source::name);
    }

    /** Whether it is in a remote store. */
    public boolean isRemoteFile() {
        return source.url().filter(Stores::isRemote).isPresent();
    }

    @Override
    public String input() {
        int depth = name().split("/", -1).length;
        if (isRemoteFile()) {
            String[] parts = origin().replaceFirst("^\\w+://", "").split("/+", -1);
            return parts[Math.max(0, parts.length - depth - 1)];
        } else if (source.path().isEmpty()) {
            return source.url().map(URI::getHost).orElse("");
        }
        Path path = source.path().get().toAbsolutePath().normalize();
        int index = path.getNameCount() - depth - 1;
        return index < 0 ? "" : path.getName(index).toString();
    }
}
