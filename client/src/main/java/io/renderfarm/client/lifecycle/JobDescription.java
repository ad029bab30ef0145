package io.renderfarm.client.lifecycle;

/**
 * What {@code jobs} and {@code status} say of a job in every state.
 *
 * @param label what it renders, and where to
 * @param client the user and host that run it
 */
public record JobDescription(String name, String label, String client, int priority) {
    JobDescription withLabel(String other) {
        return new JobDescription(name, other, client, priority);
    }
}
