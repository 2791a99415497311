package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.xml.Element;
import java.util.List;
import java.util.Optional;

/** A GeographicalArea of TS 24.379 F.3. Asking one allocates nothing. */
public sealed interface Area {
    boolean contains(Position place);

    /** Empty if it has no shape, or a malformed one. */
    static Optional<Area> of(Element area) {
        return area.child("PolygonArea")
                .flatMap(Polygon::read)
                .or(() -> area.child("EllipsoidArcArea").flatMap(Sector::read));
    }

    /** TS 23.032 5.4. Its sides are taken to be straight in latitude and longitude. */
    record Polygon(List<Position> corners) implements Area {
        private static final int FEWEST_CORNERS = 3, MOST_CORNERS = 15;

        private static Optional<Area> read(Element shape) {
            List<Element> given = shape.all(LocationReport.NAMESPACE, "Corner").toList();
            if (given.size() < FEWEST_CORNERS || given.size() > MOST_CORNERS) return Optional.empty();
            List<Position> corners = given.stream()
                    .flatMap(corner -> LocationReport.point(corner).stream())
                    .toList();
            return corners.size() == given.size() ? Optional.of(new Polygon(corners)) : Optional.empty();
        }

        /** A line due east from a place inside crosses an odd number of sides. */
        @Override
        public boolean contains(Position place) {
            boolean inside = false;
            for (int i = 0; i < corners.size(); i++) {
                Position from = corners.get(i), to = corners.get((i + 1) % corners.size());
                if ((from.latitude() > place.latitude()) == (to.latitude() > place.latitude())) continue;
                double share = (place.latitude() - from.latitude()) / (to.latitude() - from.latitude());
                if (east(from) + share * (east(to) - east(from)) > east(place)) inside = !inside;
            }
            return inside;
        }

        /** From the first corner, so that an area may span the 180th meridian. */
        private double east(Position place) {
            return (place.longitude() - corners.get(0).longitude() + 540) % 360 - 180;
        }
    }

    /** TS 23.032 5.7, with no inner radius. That the radius is in metres is unverified. */
    record Sector(Position centre, int metres, int fromDegrees, int spanDegrees) implements Area {
        /** Angles come in steps of two degrees, and the included one counts from two (6.7). */
        private static Optional<Area> read(Element shape) {
            Position centre =
                    shape.child("Center").flatMap(LocationReport::point).orElse(null);
            int radius = LocationReport.number(shape, "Radius").orElse(-1);
            int offset = LocationReport.number(shape, "OffsetAngle").orElse(-1);
            int included = LocationReport.number(shape, "IncludedAngle").orElse(-1);
            if (centre == null || radius < 0 || (offset | included) >>> 8 != 0) return Optional.empty();
            return Optional.of(new Sector(centre, radius, 2 * offset % 360, 2 * (included + 1)));
        }

        @Override
        public boolean contains(Position place) {
            return centre.metresTo(place) <= metres
                    && (centre.bearingTo(place) - fromDegrees + 360) % 360 <= spanDegrees;
        }
    }
}
