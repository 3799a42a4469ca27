//! The seven kinds of geometry of the OGC's Simple Features, as plain vectors.

/// A place, east first, with a height and a measure where the source has them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// The longitude and latitude, or the easting and northing.
    pub xy: [f64; 2],
    /// The height.
    pub z: Option<f64>,
    /// The measure, such as a distance along a road.
    pub m: Option<f64>,
}

impl From<[f64; 2]> for Position {
    fn from(xy: [f64; 2]) -> Self {
        Self {
            xy,
            z: None,
            m: None,
        }
    }
}

/// A point, a line, a polygon, or several.
///
/// A polygon's first ring is its outline and the others are holes. Rings may run either way.
///
/// ```
/// use outgrow_geo::Geometry;
///
/// let stop = Geometry::parse(b"MULTIPOINT ((8.5 47.4))")?.unwrap();
/// assert_eq!(stop.as_point(), Some([8.5, 47.4]));
/// assert_eq!(Geometry::parse(&stop.to_wkb())?, Some(stop));
/// # Ok::<(), outgrow_geo::GeometryError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// One position.
    Point(Position),
    /// Positions joined by straight lines.
    LineString(Vec<Position>),
    /// Rings.
    Polygon(Vec<Vec<Position>>),
    /// Several points.
    MultiPoint(Vec<Position>),
    /// Several lines.
    MultiLineString(Vec<Vec<Position>>),
    /// Several polygons.
    MultiPolygon(Vec<Vec<Vec<Position>>>),
    /// Several geometries of any kinds.
    Collection(Vec<Geometry>),
}

/// The names of the kinds, in the order of their codes, which start at 1.
pub(crate) const KINDS: [&str; 7] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
];

/// A piece of a geometry that is not itself made of several.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Point(&'a Position),
    Line(&'a [Position]),
    Polygon(&'a [Vec<Position>]),
}

impl Geometry {
    /// The position of a point, or of a multipoint with one member.
    pub fn as_point(&self) -> Option<[f64; 2]> {
        match self {
            Self::Point(point) => Some(point.xy),
            Self::MultiPoint(points) if points.len() == 1 => Some(points[0].xy),
            _ => None,
        }
    }

    /// 2 if it has a polygon, else 1 if it has a line, else 0.
    pub fn dimension(&self) -> usize {
        let mut highest = 0;
        self.for_each_part(&mut |part| {
            highest = highest.max(match part {
                Part::Line([_, ..]) => 1,
                Part::Polygon([_, ..]) => 2,
                _ => 0,
            });
        });
        highest
    }

    /// The number of its kind in WKB: from 1 for a point to 7 for a collection.
    pub fn code(&self) -> u32 {
        match self {
            Self::Point(_) => 1,
            Self::LineString(_) => 2,
            Self::Polygon(_) => 3,
            Self::MultiPoint(_) => 4,
            Self::MultiLineString(_) => 5,
            Self::MultiPolygon(_) => 6,
            Self::Collection(_) => 7,
        }
    }

    /// The name of its kind in GeoJSON, such as `MultiPolygon`.
    pub fn kind(&self) -> &'static str {
        KINDS[self.code() as usize - 1]
    }

    /// Whether any position has a height, and whether any has a measure.
    pub fn has_z_and_m(&self) -> [bool; 2] {
        let mut found = [false; 2];
        self.for_each_position(|p| found = [found[0] || p.z.is_some(), found[1] || p.m.is_some()]);
        found
    }

    /// Visits every position in order.
    pub fn for_each_position(&self, mut visit: impl FnMut(&Position)) {
        self.for_each_part(&mut |part| match part {
            Part::Point(point) => visit(point),
            Part::Line(line) => line.iter().for_each(&mut visit),
            Part::Polygon(rings) => rings.iter().flatten().for_each(&mut visit),
        });
    }

    pub(crate) fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(Part<'a>)) {
        match self {
            Self::Point(point) => visit(Part::Point(point)),
            Self::LineString(line) => visit(Part::Line(line)),
            Self::Polygon(rings) => visit(Part::Polygon(rings)),
            Self::MultiPoint(points) => points.iter().for_each(|point| visit(Part::Point(point))),
            Self::MultiLineString(lines) => lines.iter().for_each(|line| visit(Part::Line(line))),
            Self::MultiPolygon(all) => all.iter().for_each(|rings| visit(Part::Polygon(rings))),
            Self::Collection(members) => members.iter().for_each(|one| one.for_each_part(visit)),
        }
    }

    /// The same geometry with every position moved. Heights and measures stay.
    ///
    /// # Errors
    ///
    /// The first that `moved` returns.
    pub fn try_map<E>(
        &self,
        mut moved: impl FnMut([f64; 2]) -> Result<[f64; 2], E>,
    ) -> Result<Self, E> {
        let mut copy = self.clone();
        copy.try_for_each_mut(&mut |position| moved(position.xy).map(|xy| position.xy = xy))?;
        Ok(copy)
    }

    fn try_for_each_mut<E>(
        &mut self,
        visit: &mut dyn FnMut(&mut Position) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Point(point) => visit(point),
            Self::LineString(all) | Self::MultiPoint(all) => all.iter_mut().try_for_each(visit),
            Self::Polygon(all) | Self::MultiLineString(all) => {
                all.iter_mut().flatten().try_for_each(visit)
            }
            Self::MultiPolygon(all) => all.iter_mut().flatten().flatten().try_for_each(visit),
            Self::Collection(all) => all
                .iter_mut()
                .try_for_each(|one| one.try_for_each_mut(visit)),
        }
    }
}
