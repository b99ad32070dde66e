package io.hrs.external.internal;

import io.hrs.SorterConfig;
import io.hrs.internal.Helpers;
import io.hrs.internal.StackReserve;
import io.hrs.internal.Team;

/** The threads that a configuration allows, the calling one included. */
public final class Threads implements AutoCloseable {
    private final int count;
    private final Helpers helpers;

    public Threads(SorterConfig config) {
        this(config.threads(), new Helpers(config, "hrs-helper"));
    }

    private Threads(int count, Helpers helpers) {
        this.count = count;
        this.helpers = helpers;
    }

    public int count() {
        return count;
    }

    /** Returns a view of at most that many of these threads. It is not to be closed. */
    public Threads atMost(int limit) {
        return new Threads(Math.min(count, limit), helpers);
    }

    /** Runs tasks 0 to {@code tasks - 1}, this thread taking part, and returns or throws when all have ended. */
    public void run(int tasks, Task task) {
        try (Team team = new Team()) {
            team.recruit(helpers, Math.min(count, tasks) - 1);
            team.run(tasks, index -> task.run(index, team));
            team.checkInterrupt();
        }
    }

    public Helpers helpers() {
        return helpers;
    }

    /** Starts work beside the caller's own. With a limit of one thread it runs when it is joined. */
    public Job start(Runnable work) {
        // Once the work has begun, the caller must be able to wait for it.
        StackReserve.require(StackReserve.FOR_A_PHASE);
        Job job = new Job(work);
        try {
            if (count > 1) {
                helpers.execute(job::runUnlessClaimed);
            }
            return job;
        } catch (Throwable e) {
            // The executor may have taken the work before it failed.
            job.close();
            throw e;
        }
    }

    @Override
    public void close() {
        helpers.close();
    }

    /** One of several tasks. It may return early once its team is cancelled, as {@link #run} then throws. */
    public interface Task {
        void run(int index, Team team);
    }
}
