package io.renderfarm.client.farm.schedule;

/** What else happens on a simulated farm. */
enum Company {
    NONE,
    /** Someone pauses the job now and then, also for longer than it would wait for a worker. */
    PAUSES,
    /** A higher job takes every slot of the last worker, until {@link Simulation#OUTRANKED_UNTIL}. */
    HIGHER_JOB
}
