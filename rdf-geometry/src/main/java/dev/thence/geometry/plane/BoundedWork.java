package dev.thence.geometry.plane;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.thence.limit.Cancellation;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.noding.BasicSegmentString;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentIntersector;
import org.locationtech.jts.noding.SegmentString;
import org.locationtech.jts.util.AssertionFailedException;

/**
 * Runs JTS's algorithms under a time limit. Most of them cannot be interrupted, so on large input they run on another thread, which the
 * caller can leave behind. That thread must not go on for long either, so input whose work would be quadratic is refused first.
 */
public final class BoundedWork {
    /** The most places at which the edges of one operation's geometries may cross. Each takes about a kilobyte of heap. */
    public static final int MAX_CROSSINGS = 250_000;

    /** The most pairs of edges that may lie so close that they have to be compared. */
    private static final long MAX_CLOSE_PAIRS = 50_000_000;

    /** No algorithm takes long on so few vertices. */
    private static final int FEW = 200;

    private static final ExecutorService WORKERS = Executors.newCachedThreadPool(new ThreadFactoryBuilder()
            .setDaemon(true)
            .setNameFormat("thence-geometry-%d")
            .build());

    private BoundedWork() {}

    /** Runs an algorithm that looks only at the vertices of a geometry. */
    public static <T> T onVertices(Geometry input, Cancellation cancellation, Supplier<T> algorithm) {
        cancellation.check();
        if (input.getNumPoints() <= FEW) {
            return attempt(algorithm);
        }
        Future<T> result = WORKERS.submit(() -> attempt(algorithm));
        while (true) {
            try {
                return requireNonNull(Uninterruptibles.getUninterruptibly(result, 10, TimeUnit.MILLISECONDS));
            } catch (TimeoutException notYet) {
                cancellation.check();
            } catch (ExecutionException e) {
                Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
                throw new IllegalStateException(e);
            }
        }
    }

    /** Runs an algorithm that finds where the edges of some geometries meet. */
    public static <T> T onEdges(List<Geometry> inputs, Cancellation cancellation, Supplier<T> algorithm) {
        return onVertices(checkEdges(inputs, cancellation), cancellation, algorithm);
    }

    /** Refuses geometries whose edges cross too often or lie too close, and else gives them as one collection. */
    static Geometry checkEdges(List<Geometry> inputs, Cancellation cancellation) {
        Geometry all = Planar.FACTORY.createGeometryCollection(inputs.toArray(Geometry[]::new));
        if (all.getNumPoints() > Math.sqrt(2.0 * MAX_CROSSINGS)) {
            new MCIndexNoder(new PairCount(cancellation))
                    .computeNodes(Planar.chains(all).stream()
                            .filter(chain -> chain.length > 1)
                            .map(chain -> new BasicSegmentString(chain, null))
                            .toList());
        }
        return all;
    }

    /** JTS gives up on some invalid geometries, in any of these ways. */
    static <T> T attempt(Supplier<T> algorithm) {
        try {
            return algorithm.get();
        } catch (TopologyException | IllegalArgumentException | IllegalStateException | AssertionFailedException e) {
            throw GeometryException.invalid(String.valueOf(e.getMessage()));
        }
    }

    /** Goes through the pairs of edges as the algorithm will, but keeps nothing and can be stopped. */
    private static final class PairCount implements SegmentIntersector {
        private final Cancellation cancellation;
        private final LineIntersector intersector = new RobustLineIntersector();
        private long pairs;
        private long crossings;

        PairCount(Cancellation cancellation) {
            this.cancellation = cancellation;
        }

        @Override
        public void processIntersections(SegmentString a, int edgeOfA, SegmentString b, int edgeOfB) {
            intersector.computeIntersection(
                    a.getCoordinate(edgeOfA),
                    a.getCoordinate(edgeOfA + 1),
                    b.getCoordinate(edgeOfB),
                    b.getCoordinate(edgeOfB + 1));
            if (intersector.hasIntersection() && intersector.isInteriorIntersection() && ++crossings > MAX_CROSSINGS) {
                throw GeometryException.tooLarge("edges cross in more than " + MAX_CROSSINGS + " places");
            }
        }

        /** It is asked after each pair of stretches that lie close. */
        @Override
        public boolean isDone() {
            if (++pairs % 1024 == 0) {
                cancellation.check();
            }
            if (pairs > MAX_CLOSE_PAIRS) {
                throw GeometryException.tooLarge("more than " + MAX_CLOSE_PAIRS + " pairs of edges lie close together");
            }
            return false;
        }
    }
}
