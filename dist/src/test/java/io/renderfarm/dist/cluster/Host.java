package io.renderfarm.dist.cluster;

import java.util.List;

/**
 * A machine in a test's own network.
 *
 * @param prefix the words before a command that run it there, in the test's folder
 */
record Host(String address, List<String> prefix) {}
