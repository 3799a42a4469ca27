//! Writing FlatGeobuf. There is no spatial index, because that would reorder the rows.
//!
//! The header states the geometries' kind and extent, so the table is scanned twice.

use std::any::Any;
use std::io::Write;

use bumpalo::Bump;
use flatbuffers::FlatBufferBuilder;
use flatgeobuf::{
    Column, ColumnArgs, Crs, CrsArgs, Feature, FeatureArgs, GeometryType, Header, HeaderArgs,
};

use super::geometry::encode;
use super::read::{Features, column_type};
use crate::binary::positions::Summary;
use crate::cell::{Cell, Type};
use crate::error::Error;
use crate::export::Export;
use crate::export::typed::Typed;

const SIGNATURE: &[u8] = b"fgb\x03fgb\x01";

pub(in crate::binary) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let (typed, mut summary) = (Typed::new(export, &export.layout), Summary::default());
    let summarise = |block, arena: &Bump| {
        let mut part = Summary::default();
        export.scan(block, (&[], true), arena, |[_, index], _, shape| {
            (export.geometry(index, shape)).map(|found| part.add(found.as_ref()))
        })?;
        Ok(part)
    };
    export.rows.stream(summarise, |part| {
        summary.merge(part);
        Ok(())
    })?;
    out.write_all(SIGNATURE)?;
    out.write_all(&header(export, &typed.types, &summary))?;
    let features = |block, arena: &Bump| {
        let (mut builder, mut properties, mut bytes) =
            (FlatBufferBuilder::new(), Vec::new(), Vec::new());
        typed.scan(block, true, arena, |index, values, shape| {
            builder.reset();
            properties.clear();
            (values.iter())
                .for_each(|&(place, cell)| push_property(&mut properties, place as u16, cell));
            let geometry = export.geometry(index, shape)?;
            let feature = FeatureArgs {
                geometry: geometry.map(|found| encode(&mut builder, &found, summary.z_and_m())),
                properties: Some(builder.create_vector(&properties)),
                columns: None,
            };
            let feature = Feature::create(&mut builder, &feature);
            builder.finish_size_prefixed(feature, None);
            bytes.extend_from_slice(builder.finished_data());
            Ok(())
        })?;
        Ok(bytes)
    };
    (export.rows).stream(features, |bytes| Ok(out.write_all(&bytes)?))
}

fn header(export: &Export<'_>, types: &[Type], summary: &Summary) -> Vec<u8> {
    let mut builder = FlatBufferBuilder::new();
    let names = export.unique_names(&export.layout);
    let columns = Vec::from_iter(names.iter().zip(types).map(|(name, &kind)| {
        let (name, type_) = (Some(builder.create_string(name)), column_type(kind));
        Column::create(
            &mut builder,
            &ColumnArgs {
                name,
                type_,
                ..Default::default()
            },
        )
    }));
    let crs = export
        .crs()
        .or(summary.could_be_degrees().then_some("EPSG:4326"))
        .map(|text| {
            let mut crs = CrsArgs::default();
            match outgrow_geo::Crs::stated_code(text).and_then(|code| i32::try_from(code).ok()) {
                Some(code) => (crs.org, crs.code) = (Some(builder.create_string("EPSG")), code),
                None => {
                    let wkt = outgrow_geo::Crs::to_wkt(text);
                    crs.wkt = Some(builder.create_string(wkt.as_deref().unwrap_or(text)));
                }
            }
            Crs::create(&mut builder, &crs)
        });
    let input = (&**export.rows.reader as &dyn Any).downcast_ref::<Features>();
    let about = input.map(|input| input.about.clone()).unwrap_or_default();
    let [name, title, description, metadata] =
        about.map(|text| Some(builder.create_string(&text?)));
    let [first, last] =
        [summary.kinds.first(), summary.kinds.last()].map(|kind| kind.map_or(0, |kind| kind.code));
    let header = HeaderArgs {
        name,
        title,
        description,
        metadata,
        columns: Some(builder.create_vector(&columns)),
        envelope: summary.extent.map(|extent| builder.create_vector(&extent)),
        geometry_type: GeometryType(if first == last { first as u8 } else { 0 }),
        features_count: export.len() as u64,
        index_node_size: 0,
        has_z: summary.z_and_m()[0],
        has_m: summary.z_and_m()[1],
        crs,
        ..Default::default()
    };
    let header = Header::create(&mut builder, &header);
    builder.finish_size_prefixed(header, None);
    builder.finished_data().to_vec()
}

/// A second geometry becomes WKT.
fn push_property(out: &mut Vec<u8>, column: u16, cell: Cell<'_>) {
    out.extend(column.to_le_bytes());
    let mut sized = |bytes: &[u8]| {
        out.extend((bytes.len() as u32).to_le_bytes());
        out.extend_from_slice(bytes);
    };
    match cell {
        Cell::Bool(value) => out.push(value.into()),
        Cell::Int(value) => out.extend(value.to_le_bytes()),
        Cell::UInt(value) => out.extend(value.to_le_bytes()),
        Cell::Float(value) => out.extend(value.to_le_bytes()),
        Cell::Bytes(bytes) => sized(bytes),
        _ => sized(cell.text().as_bytes()),
    }
}
