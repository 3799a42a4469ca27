//! Zip archives: a workbook, a shapefile, or any other table among files that are none.
//!
//! A member is unpacked only as far as the size it declares, and that must be in proportion to the
//! archive. Names are never used as paths.

use std::io::{self, BufReader, Read};

use outgrow_columns::quoted;
use zip::ZipArchive;

use super::layers;
use super::shared_file::{SharedFile, Stream};
use crate::dataset::Dataset;
use crate::error::{Error, ErrorKind};
use crate::format::Format;
use crate::input::Input;
use crate::options::ReadOptions;

/// Bytes that any archive may unpack to.
const ALWAYS_ALLOWED: u64 = 32 << 20;

/// Bytes more for each byte of the archive. Blank-padded dBASE tables come closest.
const MAX_RATIO: u64 = 250;

struct Archive {
    zip: ZipArchive<BufReader<Stream>>,
    names: Vec<String>,
    /// Bytes that may still be unpacked.
    allowance: u64,
}

pub(super) fn open(input: Input<'_>, options: &ReadOptions) -> Result<Dataset, Error> {
    let name = input.name.clone();
    let file = SharedFile::new(input.into_file()?)?;
    let mut archive = Archive::new(&file)?;
    let has = |wanted| archive.names.iter().any(|name| name == wanted);
    if has("xl/workbook.bin") || has("content.xml") {
        let cause = "the file is an xlsb or ods workbook; save it as xlsx or CSV";
        return Err(Error::syntax(cause));
    } else if has("doc.kml") {
        return Err(Error::syntax(format!("the file is zipped {}", super::KML)));
    } else if has("xl/workbook.xml") {
        return archive.workbook(&file, options);
    }

    let members: Vec<usize> = (0..archive.names.len())
        .filter(|&at| is_table(&archive.names[at]))
        .collect();
    let tables: Vec<String> = members
        .iter()
        .map(|&at| archive.names[at].clone())
        .collect();
    let mut options = options.clone();
    let by_stem = |wanted: &String| {
        let mut found = tables
            .iter()
            .filter(|table| stem(table).eq_ignore_ascii_case(wanted));
        found.next().filter(|_| found.next().is_none()).cloned()
    };
    let layer = options
        .layer
        .take()
        .map(|layer| by_stem(&layer).unwrap_or(layer));
    // A name that is no member's may be that of a layer in the only member.
    let (outer, inner) = match &tables[..] {
        [only] if layer.as_ref() != Some(only) && extension(only) == "gpkg" => (None, layer),
        _ => (layer, None),
    };
    options.layer = outer;
    let chosen = layers::choose("table", &tables, &options, |at| {
        extension(&tables[at]) != "txt"
    })?;
    options.layer = inner;

    let member = format!("{name}/{}", tables[chosen].replace(char::is_control, " "));
    let dataset = archive.table(members[chosen], &member, &options);
    let mut dataset = dataset.map_err(|error| error.in_file(&member))?;
    dataset.schema.beyond = Some("the rest of the archive".into());
    Ok(dataset)
}

fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn extension(path: &str) -> String {
    path.rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .to_ascii_lowercase()
}

fn is_table(path: &str) -> bool {
    let (stem, extension) = (stem(path).to_ascii_lowercase(), extension(path));
    let is_about = ["readme", "licence", "license", "version"]
        .iter()
        .any(|end| stem.ends_with(end));
    let is_hidden = path.starts_with("__MACOSX") || stem.starts_with('.');
    let is_known = match extension.as_str() {
        "txt" => !is_about,
        "shp" | "gpkg" => true,
        "gz" => false,
        _ => Format::from_path(path).is_some(),
    };
    is_known && !is_hidden
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::syntax(format!("the zip archive cannot be read: {cause}"))
}

impl Archive {
    fn new(file: &SharedFile) -> Result<Self, Error> {
        let zip = ZipArchive::new(BufReader::new(file.from(0))).map_err(damaged)?;
        let names = zip
            .file_names()
            .map(|name| name.map(String::from).unwrap_or_default())
            .collect();
        Ok(Self {
            zip,
            names,
            allowance: ALWAYS_ALLOWED + MAX_RATIO.saturating_mul(file.len),
        })
    }

    fn member(&mut self, index: usize) -> Result<Member<impl Read + use<'_>>, Error> {
        let content = self.zip.by_index(index).map_err(damaged)?;
        let left = content.size();
        self.allowance = self.allowance.checked_sub(left).ok_or_else(|| {
            let name = quoted(&self.names[index]);
            let cause =
                format!("{name} unpacks to {left} bytes, out of all proportion to the archive");
            Error::new(ErrorKind::Limit, cause)
        })?;
        Ok(Member { content, left })
    }

    fn table(&mut self, index: usize, name: &str, options: &ReadOptions) -> Result<Dataset, Error> {
        #[cfg(feature = "shapefile")]
        if extension(name) == "shp" {
            let shp = self.names[index].clone();
            return super::shapefile::open(options, &mut |extension| {
                let wanted = format!("{}{extension}", &shp[..shp.len() - 3]);
                let found = self
                    .names
                    .iter()
                    .position(|name| name.eq_ignore_ascii_case(&wanted));
                found
                    .map(|at| Ok(Input::from_reader(&wanted, self.member(at)?).into_file()?))
                    .transpose()
            });
        }
        let mut input = Input::from_reader(name, self.member(index)?);
        if input.head(4)? == b"PK\x03\x04" {
            return Err(Error::syntax(
                "the file is another archive; unzip the outer one",
            ));
        }
        super::open(input, options)
    }

    /// The workbook's reader believes any size, so every part is first unpacked to nowhere.
    #[cfg(feature = "xlsx")]
    fn workbook(&mut self, file: &SharedFile, options: &ReadOptions) -> Result<Dataset, Error> {
        let mut size = 0;
        for index in 0..self.names.len() {
            size += io::copy(&mut self.member(index)?, &mut io::sink())?;
        }
        super::xlsx::open(file, size, options)
    }

    #[cfg(not(feature = "xlsx"))]
    fn workbook(&self, _: &SharedFile, _: &ReadOptions) -> Result<Dataset, Error> {
        Err(Error::syntax(
            "the file is an Excel workbook; save it as CSV",
        ))
    }
}

struct Member<R> {
    content: R,
    left: u64,
}

impl<R: Read> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self
            .content
            .read(buffer)
            .map_err(|error| io::Error::other(damaged(error)))?;
        let left = self.left.checked_sub(len as u64);
        self.left =
            left.ok_or_else(|| io::Error::other(damaged("a member is larger than it declares")))?;
        Ok(len)
    }
}
