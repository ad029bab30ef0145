/**
 * What tests need from outside the project: other people's programs, the fuzzer, and the files in {@code ../shared}. Asking for one
 * that this machine lacks skips the test, with the reason.
 */
@NullMarked
package io.renderfarm.testkit;

import org.jspecify.annotations.NullMarked;
