package io.hrs.internal.threads;

import io.hrs.internal.StackReserve;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A queue of offered tasks, and the helpers that take from it: threads of its own, or threads that an executor lends. Whatever
 * the executor does, these rules keep a sort going:
 *
 * <ul>
 *   <li>Whoever offers tasks also takes those that are left, so nobody waits for a helper to come.
 *   <li>The executor gets an invitation to the queue and never a task, so what stays in its own queue holds no data.
 *   <li>A lent thread goes back as soon as the queue is empty, and never calls {@code execute}. A caller that is blocked there
 *       therefore waits for nothing that waits for it.
 *   <li>What {@code execute} throws is dropped, and nothing else here allocates, so a phase is safe while keys are on the move.
 * </ul>
 */
final class Scheduler {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** An executor may drop an invitation without a word, so one that is unanswered for this long no longer counts. */
    private static final long INVITATION_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final @Nullable Executor executor;
    private final int helpersPerSort;

    // Guarded by this.
    private final List<Thread> ownThreads = new ArrayList<>();
    private @Nullable Work firstOffered;
    private @Nullable Helper firstHelper;
    private int phases;
    private int invited;
    private long lastInvitation;
    private boolean closed;

    /** A thread at the queue. Until one runs it, it is the invitation. */
    private final class Helper implements Runnable {
        private final Thread inviter = Thread.currentThread();

        // Guarded by the scheduler.
        private @Nullable Thread thread;
        private @Nullable Helper next;
        private @Nullable Work work;
        private int task;
        private boolean parked;

        @Override
        public void run() {
            if (arrive(this)) {
                try {
                    serve(this);
                } catch (VirtualMachineError unfitToHelp) {
                    // It came between tasks, which others will take.
                } finally {
                    leave(this);
                }
            }
        }
    }

    /** Starts no thread yet. Without an executor it has threads of its own, which end when idle. */
    Scheduler(@Nullable Executor executor, int helpersPerSort) {
        this.executor = executor;
        this.helpersPerSort = helpersPerSort;
    }

    /** Returns a team. Once helpers are at work its caller must be able to wait for them, so what that takes is loaded now. */
    Team newTeam() {
        LockSupport.unpark(null);
        return new Team(this);
    }

    /** Offers all tasks but the first, which the caller runs. */
    void beginPhase(Team team, int count) {
        synchronized (this) {
            phases++;
            team.taskCount = count;
            team.unfinished = count;
            team.nextTask = 1;
        }
        offer(team);
    }

    synchronized void endPhase() {
        phases--;
    }

    /** Queues the work's unclaimed tasks, and finds helpers for them. */
    void offer(Work work) {
        enqueue(work);
        invite();
    }

    private synchronized void enqueue(Work work) {
        Work last = firstOffered;
        while (last != null && last.nextOffered != null) {
            last = last.nextOffered;
        }
        if (last == null) {
            firstOffered = work;
        } else {
            last.nextOffered = work;
        }
        int wanted = work.taskCount - work.nextTask;
        for (Helper helper = firstHelper; helper != null && wanted > 0; helper = helper.next) {
            if (helper.parked) {
                helper.parked = false;
                LockSupport.unpark(helper.thread);
                wanted--;
            }
        }
        Helper self = currentHelper();
        work.parent = self == null ? null : self.work;
        if (work.parent != null) {
            LockSupport.unpark(work.parent.waiter);
        }
    }

    private @Nullable Helper currentHelper() {
        Helper helper = firstHelper;
        while (helper != null && helper.thread != Thread.currentThread()) {
            helper = helper.next;
        }
        return helper;
    }

    private void invite() {
        boolean unsent = false;
        try {
            for (int i = 0; i < helpersPerSort && reserveSeat(); i++) {
                unsent = true;
                send(new Helper());
                unsent = false;
            }
        } catch (Throwable noMoreThreads) {
            if (unsent) {
                releaseSeat();
            }
        }
    }

    private void send(Helper helper) {
        if (executor == null) {
            startThread(helper);
            return;
        }
        try {
            executor.execute(helper);
        } catch (RuntimeException refusal) {
            if (refusal.getCause() instanceof InterruptedException) {
                // An executor that waited for room has consumed the interrupt that was meant for the sort.
                Thread.currentThread().interrupt();
            }
            throw refusal;
        }
    }

    private synchronized void startThread(Helper helper) {
        for (int i = ownThreads.size() - 1; i >= 0; i--) {
            if (!ownThreads.get(i).isAlive()) {
                ownThreads.remove(i);
            }
        }
        Thread thread = new Thread(null, helper, "hrs-worker", 0, false);
        thread.setDaemon(true);
        ownThreads.add(thread);
        thread.start();
    }

    /** Counts one more invitation, if this thread may send it, and there is a task and a seat for its helper. */
    private synchronized boolean reserveSeat() {
        if (executor != null && currentHelper() != null) {
            return false;
        }
        long now = System.nanoTime();
        if (executor != null && now - lastInvitation > INVITATION_NANOS) {
            invited = 0;
        }
        int unserved = -invited;
        for (Work work = firstOffered; work != null; work = work.nextOffered) {
            unserved += work.taskCount - work.nextTask;
        }
        for (Helper helper = firstHelper; helper != null; helper = helper.next) {
            unserved -= helper.work == null ? 1 : 0;
        }
        if (closed || unserved <= 0 || invited >= freeSeats()) {
            return false;
        }
        invited++;
        lastInvitation = now;
        return true;
    }

    private synchronized void releaseSeat() {
        invited = Math.max(0, invited - 1);
    }

    /** Sorts that run at once share the scheduler's own threads, but each may have its full number of an executor's. */
    private long freeSeats() {
        long seats = (long) helpersPerSort * (executor == null ? 1 : Math.max(1, phases));
        for (Helper helper = firstHelper; helper != null; helper = helper.next) {
            // A guest has invited itself, and takes no seat.
            seats -= helper.inviter == helper.thread ? 0 : 1;
        }
        return seats;
    }

    /** An executor may run an invitation on the thread that sent it, which has work of its own. */
    private synchronized boolean arrive(Helper helper) {
        releaseSeat();
        if (helper.inviter == Thread.currentThread() || helper.thread != null || freeSeats() <= 0) {
            return false;
        }
        seat(helper);
        return true;
    }

    private void seat(Helper helper) {
        helper.thread = Thread.currentThread();
        helper.next = firstHelper;
        firstHelper = helper;
    }

    private synchronized void leave(Helper leaver) {
        if (firstHelper == leaver) {
            firstHelper = leaver.next;
        }
        for (Helper helper = firstHelper; helper != null; helper = helper.next) {
            if (helper.next == leaver) {
                helper.next = leaver.next;
            }
        }
    }

    private void serve(Helper helper) {
        StackReserve.require(StackReserve.FOR_A_PHASE);
        long idleSince = System.nanoTime();
        while (!Thread.currentThread().isInterrupted()) {
            long patience = executor == null ? IDLE_NANOS - (System.nanoTime() - idleSince) : 0;
            if (!claimOrRest(helper, patience)) {
                return;
            }
            if (runClaimed(helper)) {
                idleSince = System.nanoTime();
            } else {
                LockSupport.parkNanos(this, patience);
            }
        }
    }

    /** Returns false if the helper has left, which it does under the same lock, so that no offer counts on it. */
    private synchronized boolean claimOrRest(Helper helper, long patience) {
        helper.parked = firstOffered == null;
        if (firstOffered != null) {
            helper.work = firstOffered;
            helper.task = claim(firstOffered);
        } else if (patience <= 0 || closed) {
            leave(helper);
            return false;
        }
        return true;
    }

    private boolean runClaimed(Helper helper) {
        Work work = helper.work;
        if (work != null) {
            run(work, helper.task, helper);
        }
        return work != null;
    }

    /** Takes the next task, of which there must be one. */
    private int claim(Work claimed) {
        if (claimed.nextTask == claimed.taskCount - 1) {
            if (firstOffered == claimed) {
                firstOffered = claimed.nextOffered;
            }
            for (Work work = firstOffered; work != null; work = work.nextOffered) {
                if (work.nextOffered == claimed) {
                    work.nextOffered = claimed.nextOffered;
                }
            }
            claimed.nextOffered = null;
        }
        return claimed.nextTask++;
    }

    /** Runs an unclaimed task of the work on this thread, and returns whether there was one. */
    boolean runNextTask(Work work) {
        int task;
        synchronized (this) {
            if (work.nextTask == work.taskCount) {
                return false;
            }
            task = claim(work);
        }
        run(work, task);
        return true;
    }

    void run(Work work, int task) {
        run(work, task, null);
    }

    private void run(Work work, int task, @Nullable Helper helper) {
        try {
            work.runTask(task);
        } catch (Throwable thrown) {
            work.fail(thrown);
        }
        synchronized (this) {
            if (helper != null) {
                helper.work = null;
            }
            if (--work.unfinished == 0) {
                LockSupport.unpark(work.waiter);
            }
        }
    }

    /** Returns whether all tasks have ended. If not, this thread is unparked when they have. */
    synchronized boolean hasEnded(Work work) {
        work.waiter = work.unfinished == 0 ? null : Thread.currentThread();
        return work.unfinished == 0;
    }

    /**
     * Takes part in a phase that the job has begun. First it invites the helpers that the job's own thread may not. During its
     * task it is a helper itself, since that thread waits for it.
     *
     * @return false if it did nothing. Otherwise the caller must look again before it parks, as the executor or the task may
     *     have used up its wake-up
     */
    boolean assist(Job job) {
        if (phaseWithin(job) == null) {
            return false;
        }
        Helper guest;
        try {
            StackReserve.require(StackReserve.FOR_A_PHASE);
            guest = new Helper();
        } catch (VirtualMachineError unfitToHelp) {
            return false;
        }
        invite();
        synchronized (this) {
            Work phase = phaseWithin(job);
            if (phase == null) {
                return true;
            }
            seat(guest);
            guest.work = phase;
            guest.task = claim(phase);
        }
        runClaimed(guest);
        leave(guest);
        return true;
    }

    private synchronized @Nullable Work phaseWithin(Job job) {
        Work work = firstOffered;
        while (work != null && !(work.parent == job && work instanceof Team)) {
            work = work.nextOffered;
        }
        return work;
    }

    /** Returns when its own threads have ended. An interrupt is left set. */
    void close() {
        List<Thread> threads;
        synchronized (this) {
            closed = true;
            threads = List.copyOf(ownThreads);
        }
        for (Thread thread : threads) {
            LockSupport.unpark(thread);
            Workers.awaitEnd(thread);
        }
    }
}
