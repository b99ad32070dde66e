package io.hrs.cpu.internal;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Fails the n-th step of one kind. The classes of a {@link FaultyLoader} call the public methods. */
public final class Faults {
    enum Kind {
        /** One allocation, or the first use of a class, finds no room. */
        HEAP_SHORT,
        /** So does every one after it. */
        HEAP_FULL,
        /** One access to a buffer throws a checked exception. */
        BUFFER_ACCESS,
        /** The caller is interrupted just before some thread asks. */
        INTERRUPT,
        /** One call overflows the stack, however little it needs, and so does every call after it. */
        CALL
    }

    /** The helpers that have been started and have not left. */
    static final AtomicInteger HELPERS = new AtomicInteger();

    private static volatile Faults armed;

    /** The methods that were entered, as {@code Class.method}; kept only if no step is to fail. */
    final Set<String> entered = ConcurrentHashMap.newKeySet();

    /** Where the step failed; null if there were fewer steps. */
    volatile String place;

    volatile boolean struckAHelper;

    private final Kind kind;
    private final int step;
    private final Thread caller = Thread.currentThread();
    private final AtomicInteger steps = new AtomicInteger();
    private final Set<String> usedClasses = ConcurrentHashMap.newKeySet();

    /** With a null kind, no step fails. */
    Faults(Kind kind, int step) {
        this.kind = kind;
        this.step = step;
    }

    /** Returns what the action threw, or null. */
    Throwable during(Runnable action) {
        armed = this;
        try {
            action.run();
            return null;
        } catch (Throwable thrown) {
            return thrown;
        } finally {
            armed = null;
        }
    }

    private static boolean strikes(Kind kind, String place) {
        Faults faults = armed;
        if (faults == null || faults.kind != kind) {
            return false;
        }
        int number = faults.steps.getAndIncrement();
        if (number == faults.step) {
            faults.place = place;
            faults.struckAHelper = Thread.currentThread() != faults.caller;
        }
        return number == faults.step || (number > faults.step && (kind == Kind.HEAP_FULL || kind == Kind.CALL));
    }

    public static void enterClass(String name) {
        Faults faults = armed;
        if (faults != null) {
            faults.usedClasses.add(name);
        }
    }

    public static void enterMethod(String method) {
        Faults faults = armed;
        if (faults != null && faults.kind == null) {
            faults.entered.add(method);
        }
    }

    public static void allocate(String place) {
        if (strikes(Kind.HEAP_SHORT, place) || strikes(Kind.HEAP_FULL, place)) {
            throw new OutOfMemoryError("staged");
        }
    }

    /** Each sort is treated as the first of its JVM. */
    public static void useClass(String name) {
        Faults faults = armed;
        if (faults != null && !faults.usedClasses.contains(name)) {
            allocate("loading " + name);
            faults.usedClasses.add(name);
        }
    }

    public static void accessBuffer(String place) throws IOException {
        if (strikes(Kind.BUFFER_ACCESS, place)) {
            throw new IOException("staged");
        }
    }

    public static void pollInterrupt(String place) {
        if (strikes(Kind.INTERRUPT, place)) {
            armed.caller.interrupt();
        }
    }

    public static void call(String place) {
        if (strikes(Kind.CALL, place)) {
            throw new StackOverflowError("staged");
        }
    }

    /** Holds the caller back until a helper has a task, since it would finish such short phases alone. */
    public static void letAHelperStart(Object team) throws ReflectiveOperationException {
        Field nextTask = team.getClass().getSuperclass().getDeclaredField("nextTask");
        Field scheduler = team.getClass().getSuperclass().getDeclaredField("scheduler");
        nextTask.setAccessible(true);
        scheduler.setAccessible(true);
        while (HELPERS.get() > 0) {
            synchronized (scheduler.get(team)) {
                if (nextTask.getInt(team) > 1) {
                    return;
                }
            }
            LockSupport.parkNanos(10_000);
        }
    }
}
