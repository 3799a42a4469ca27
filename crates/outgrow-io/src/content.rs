//! The guard against writing one kind of file under the name of another.
//!
//! An extension that misleads is most often a slip, and the file that has the name holds someone's data.

use std::io;
use std::path::Path;

use crate::format::Format;

/// The extensions of formats that hold users' data, and that are never written.
const FOREIGN: &str = "gpkg shp shx dbf prj mbtiles sqlite db duckdb gdb xlsx xlsm xlsb xls ods kml kmz \
                       gpx gml topojson osm pbf arrow feather zip tar zst xz bz2";

/// What an output holds.
///
/// ```
/// use outgrow_io::Content;
///
/// assert!(Content::Style.check_name("style.json").is_ok());
/// assert!(Content::Style.check_name("towns.geojson").is_err());
/// assert!(Content::Tiles.check_name("roads.mbtiles").is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// Rows in any [`Format`].
    Table,
    /// A PMTiles archive.
    Tiles,
    /// A MapLibre style.
    Style,
    /// A web page.
    Page,
}

impl Content {
    /// Checks that the extension of `path` names no format for other data. One that is unknown passes.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::InvalidInput`] if it does.
    pub fn check_name(self, path: impl AsRef<Path>) -> io::Result<()> {
        let (path, Some(extension)) = (path.as_ref(), Format::extension(&path)) else {
            return Ok(());
        };
        let is_table = Format::from_path(path).is_some();
        let cause = match (self, &*extension) {
            (_, own) if FOREIGN.split(' ').any(|it| it == own) => {
                format!("outgrow can't write .{own}")
            }
            (Self::Tiles, "pmtiles") | (Self::Style, "json") => return Ok(()),
            (_, own) if own != "pmtiles" && (self == Self::Table || !is_table) => return Ok(()),
            (Self::Table, _) => "it would hold a table".into(),
            (Self::Tiles, _) => "it would hold PMTiles".into(),
            (Self::Style, _) => "it would hold a style".into(),
            (Self::Page, _) => "it would hold a web page".into(),
        };
        let name = path.display();
        let cause =
            format!("{name} would not be what its name says: {cause}; write to another file");
        Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
    }
}
