package io.renderfarm.api.plugin;

/** The checked values of one use of a filter. */
public interface Arguments {
    /** The value that was given for one of the filter's own parameters, or else its default. */
    <T> T get(Parameter<T> parameter);
}
