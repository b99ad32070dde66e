package io.hrs.internal.routing;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.routing.Contest.Verdict;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import io.hrs.spi.SortRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The backend {@code auto}: each request goes to the first backend, by priority, for which it is neither too small nor
 * too large, and on to the next if that one fails. An {@link Accelerator} must also win the {@link Contest} against the
 * first other backend that takes the request, which is called the host.
 */
public final class AutoRouter implements Router {
    /** The name that users ask for. */
    public static final String NAME = "auto";

    /** What this backend cannot sort, the oracle after it cannot either. */
    private static final String CPU = "cpu";

    private static final int EXPLAINED_LENGTH_BITS = 28;

    private final Candidate[] candidates;
    private final SorterConfig config;
    private final LongSupplier clock;
    private final Contest contest;

    private static final class SystemClock implements LongSupplier {
        @Override
        public long getAsLong() {
            return System.nanoTime();
        }
    }

    /** Takes providers in order of priority. */
    public AutoRouter(List<? extends BackendProvider> providers, SorterConfig config) {
        this(providers, config, new SystemClock());
    }

    /** The same with a clock that counts nanoseconds. */
    public AutoRouter(List<? extends BackendProvider> providers, SorterConfig config, LongSupplier clock) {
        List<BackendProvider> automatic = new ArrayList<>();
        for (BackendProvider provider : providers) {
            if (provider.priority() >= 0) {
                automatic.add(provider);
            }
        }
        if (automatic.isEmpty()) {
            throw new SortException("auto: there is no backend to choose; add io.hrs:hrs-cpu to the class path");
        }
        candidates = new Candidate[automatic.size()];
        for (int i = 0; i < candidates.length; i++) {
            BackendProvider provider = automatic.get(i);
            boolean last = i == candidates.length - 1 || provider.name().equals(CPU);
            candidates[i] = new Candidate(provider, config, clock, last);
        }
        this.config = config;
        this.clock = clock;
        contest = new Contest(config.threads(), clock);
    }

    @Override
    public SortStats sort(SortRequest request) {
        // Null unless the request reaches a GPU backend that has a host to beat.
        Verdict verdict = null;
        boolean contested = false;
        for (int i = 0; i < candidates.length; i++) {
            Candidate candidate = candidates[i];
            if (candidate.declines(request)) {
                continue;
            }
            if (candidate.isAccelerator() && !contested) {
                contested = true;
                Field field = field(request, i);
                verdict = field.host == null ? null : contest.judge(request, field.gpus, field.host);
            }
            boolean lost = verdict != null && candidate.isAccelerator() && !candidate.equals(verdict.gpu());
            if (!lost && candidate.takes(request)) {
                SortStats stats =
                        verdict != null && verdict.typical() ? timed(candidate, request) : candidate.attempt(request);
                if (stats != null) {
                    return stats;
                }
            }
        }
        return lastResort(request).sort(request);
    }

    /** Segments and selection cost the host less than a sort, and a GPU the same transfers, so they stay on the host. */
    @Override
    public boolean offer(SortRequest request, Predicate<Backend> operation) {
        for (Candidate candidate : candidates) {
            if (!candidate.isAccelerator() && !candidate.declines(request) && candidate.takes(request)) {
                Boolean done = candidate.attempt(request, route -> route.offer(request, operation));
                if (done != null) {
                    return done;
                }
            }
        }
        return false;
    }

    @Override
    public boolean isRemote() {
        return false;
    }

    private @Nullable SortStats timed(Candidate candidate, SortRequest request) {
        long start = clock.getAsLong();
        SortStats stats = candidate.attempt(request);
        if (stats != null) {
            contest.record(request, candidate, clock.getAsLong() - start);
        }
        return stats;
    }

    /** The first backend that takes a request and is no accelerator, if any, and the accelerators before it. */
    private record Field(List<Candidate> gpus, @Nullable Candidate host) {}

    private Field field(SortRequest request, int from) {
        List<Candidate> gpus = new ArrayList<>();
        for (int i = from; i < candidates.length; i++) {
            Candidate candidate = candidates[i];
            if (candidate.declines(request)) {
                continue;
            }
            if (candidate.isAccelerator()) {
                gpus.add(candidate);
            } else if (candidate.takes(request)) {
                return new Field(gpus, candidate);
            }
        }
        return new Field(gpus, null);
    }

    /** Settles for a backend that is resting or finds the request too small, or one that can say why it is too large. */
    private Route lastResort(SortRequest request) {
        Route best = null;
        for (Candidate candidate : candidates) {
            Route route = candidate.open();
            if (route != null && route.backend().fits(request)) {
                return route;
            }
            best = best == null ? route : best;
        }
        if (best == null) {
            throw new SortException("auto: no backend can run here; " + reasons(Arrays.asList(candidates))
                    + "; add io.hrs:hrs-cpu to the class path");
        }
        return best;
    }

    private static String reasons(List<Candidate> passedOver) {
        return passedOver.stream()
                .map(each -> each.reason().startsWith(each.name() + ": ")
                        ? each.reason()
                        : each.name() + ": " + each.reason())
                .collect(Collectors.joining("; "));
    }

    /** Says in one line where a first large sort would go, and why. Like that sort, it may hold a trial. */
    public String explain() {
        List<Candidate> eligible = Arrays.stream(candidates)
                .filter(candidate -> candidate.isAccelerator() && candidate.isEligible())
                .toList();
        SortRequest request = Samples.imagine(1 << EXPLAINED_LENGTH_BITS, !eligible.isEmpty(), config.memoryLimit());
        Field field = field(request, 0);
        if (field.host == null) {
            return sentence(lastResort(request).name(), "no other backend takes them");
        }
        Candidate gpu = field.gpus.isEmpty()
                ? null
                : contest.judge(request, field.gpus, field.host).gpu();
        String reason;
        if (eligible.isEmpty()) {
            reason = "there is no discrete GPU to use";
        } else if (eligible.stream()
                .allMatch(each -> each.declines(request) || (each.isOpen() && !each.takes(request)))) {
            reason = reasons(eligible);
        } else if (field.gpus.isEmpty()) {
            reason = "its priority is above that of the GPU backends";
        } else {
            reason = contest.explain(request, field.gpus, field.host);
        }
        return sentence((gpu == null ? field.host : gpu).name(), reason);
    }

    private static String sentence(String backend, String reason) {
        return "would sort 2^" + EXPLAINED_LENGTH_BITS + " random ints on " + backend + ": " + reason;
    }

    /** The least length that some backend, as far down as the first that takes any input, would want for itself. */
    @Override
    public int minimumArrayLength() {
        long least = Integer.MAX_VALUE;
        for (Candidate candidate : candidates) {
            least = Math.min(least, Math.max(candidate.minimumLength(), candidate.minimumArrayLength()));
            if (candidate.minimumLength() == 0) {
                return (int) least;
            }
        }
        return 0;
    }

    @Override
    public void close() {
        closeFrom(0);
    }

    private void closeFrom(int index) {
        if (index < candidates.length) {
            try {
                candidates[index].close();
            } finally {
                closeFrom(index + 1);
            }
        }
    }
}
