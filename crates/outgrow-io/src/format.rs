//! The formats that can be written, and the extensions that stand for them.

use std::fmt;
use std::path::Path;

/// A file format. Input formats are found from the content, so this chooses only the output.
///
/// ```
/// use outgrow_io::Format;
///
/// assert_eq!(Format::from_path("towns.NDJSON.gz"), Some(Format::GeoJsonLines));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Comma-separated values, quoted as in RFC 4180, in UTF-8.
    Csv,
    /// The same with tabs.
    Tsv,
    /// One GeoJSON FeatureCollection (RFC 7946).
    GeoJson,
    /// One GeoJSON feature a line.
    GeoJsonLines,
    /// One GeoJSON feature a line, each after an RS character (RFC 8142).
    GeoJsonSeq,
    /// One JSON array of flat objects, without a geometry of their own.
    JsonRecords,
    /// One such object a line.
    JsonLines,
    /// GeoParquet, or plain Parquet for a table without geometry.
    Parquet,
    /// FlatGeobuf.
    FlatGeobuf,
}

impl Format {
    /// The format that a file's extension stands for, in any letter case and ignoring a last `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match &*Self::extension(path)? {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "geojson" | "json" => Some(Self::GeoJson),
            "geojsonl" | "ndjson" | "jsonl" | "ldjson" | "ndgeojson" | "ldgeojson" => {
                Some(Self::GeoJsonLines)
            }
            "geojsons" | "geojsonseq" => Some(Self::GeoJsonSeq),
            "parquet" | "geoparquet" => Some(Self::Parquet),
            "fgb" => Some(Self::FlatGeobuf),
            _ => None,
        }
    }

    /// The extension of `path` in lower case, before a last `.gz`.
    pub fn extension(path: impl AsRef<Path>) -> Option<String> {
        let name = path
            .as_ref()
            .file_name()?
            .to_string_lossy()
            .to_ascii_lowercase();
        let extension = Path::new(name.strip_suffix(".gz").unwrap_or(&name)).extension()?;
        Some(extension.to_string_lossy().into())
    }

    pub(crate) fn is_geojson(self) -> bool {
        matches!(self, Self::GeoJson | Self::GeoJsonLines | Self::GeoJsonSeq)
    }

    pub(crate) fn is_records(self) -> bool {
        matches!(self, Self::JsonRecords | Self::JsonLines)
    }

    pub(crate) fn is_json(self) -> bool {
        self.is_geojson() || self.is_records()
    }

    pub(crate) fn is_delimited(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    pub(crate) fn has_geometry(self) -> bool {
        self.is_geojson() || self.is_binary()
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Parquet | Self::FlatGeobuf)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::GeoJson => "GeoJSON",
            Self::GeoJsonLines => "line-delimited GeoJSON",
            Self::GeoJsonSeq => "a GeoJSON sequence",
            Self::JsonRecords => "JSON",
            Self::JsonLines => "JSON Lines",
            Self::Parquet => "Parquet",
            Self::FlatGeobuf => "FlatGeobuf",
        })
    }
}
