package dev.thence.geometry.globe;

import dev.thence.geometry.plane.GeometryException;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** Transforms between one system's coordinates and longitude and latitude, by Proj4J. Its transforms keep state, so threads take turns. */
final class Projection {
    private final String name;
    private final CoordinateTransform forward;
    private final CoordinateTransform inverse;

    Projection(CoordinateReferenceSystem system) {
        CoordinateReferenceSystem lonLat =
                new CRSFactory().createFromParameters("WGS 84", "+proj=longlat +datum=WGS84");
        CoordinateTransformFactory transforms = new CoordinateTransformFactory();
        name = system.getName();
        forward = transforms.createTransform(lonLat, system);
        inverse = transforms.createTransform(system, lonLat);
    }

    Coordinate toLonLat(Coordinate vertex) {
        Coordinate place = apply(inverse, vertex);
        if (Math.abs(place.y) > 90 || Math.abs(place.x) > 360) {
            throw outside();
        }
        return place;
    }

    Coordinate fromLonLat(Coordinate place) {
        if (Math.abs(place.y) > 90) {
            throw outside();
        }
        return apply(forward, new Coordinate(Math.IEEEremainder(place.x, 360), place.y));
    }

    private synchronized Coordinate apply(CoordinateTransform transform, Coordinate from) {
        ProjCoordinate to = new ProjCoordinate();
        try {
            transform.transform(new ProjCoordinate(from.x, from.y), to);
        } catch (Proj4jException | IllegalStateException e) {
            throw outside();
        }
        if (!Double.isFinite(to.x) || !Double.isFinite(to.y)) {
            throw outside();
        }
        return new Coordinate(to.x, to.y);
    }

    private GeometryException outside() {
        return GeometryException.invalid("a vertex lies outside what " + name + " can show");
    }
}
