//! From unsorted columns to minzooms, a MapLibre style with its features, and a viewer page.
//!
//! It writes into the folder that its argument names, or else into the current one.

use std::error::Error;
use std::fs::{self, File};
use std::path::PathBuf;

use outgrow_job::{Frame, Job, Options};
use outgrow_web::{PropertyValue, Source, Style, StyleFiles, TileRules, Viewer};
use serde_json::{Map, Value, json};

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or(".".into()));
    let name = ["Versailles", "Paris", "Orléans", "Saint-Denis", "Reims"];
    let population = [85e3, 2.1e6, 116e3, 113e3, 180e3];
    let lon = [2.13, 2.35, 1.91, 2.36, 4.03];
    let lat = [48.80, 48.86, 47.90, 48.94, 49.26];
    let mut places = Frame::new()
        .with_column("name", &name[..])?
        .with_column("population", &population[..])?
        .with_column("lon", &lon[..])?
        .with_column("lat", &lat[..])?;

    let options = Options::new()
        .with("priority", "population")?
        .with("icon", "6")?
        .with("anchor", "auto")?;
    Style::check(&options)?;
    let map = Job::new(&options).label_map(&mut places, true)?;
    for rank in (0..map.rows()).filter_map(|row| map.rank(row)) {
        let label = map.label(rank);
        println!(
            "{:12} from zoom {:.2}, anchor {}",
            label.text, label.minzoom, label.anchor
        );
    }

    fs::create_dir_all(&folder)?;
    let rules = TileRules::new(&map, TileRules::DEFAULT_MAX_ZOOM);
    let features: Value = (0..map.len()).map(|rank| feature(&rules, rank)).collect();
    let collection = json!({ "type": "FeatureCollection", "features": features });
    fs::write(folder.join("labels.geojson"), collection.to_string())?;
    let url = "labels.geojson".into();
    let style = Style::new(&map, Source::GeoJson { url });
    for (path, bytes) in StyleFiles::new(style, &folder.join("style.json"))?.files {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(path, bytes)?;
    }
    let page = File::create(folder.join("map.html"))?;
    Ok(Viewer::new(&map).with_title("Around Paris").write(page)?)
}

fn feature(rules: &TileRules<'_>, rank: usize) -> Value {
    let properties = rules.values(rank).map(|(property, value)| {
        let value = match value {
            PropertyValue::Number(number) => json!(number),
            PropertyValue::Text(text) => json!(text),
        };
        (property.name().into(), value)
    });
    json!({
        "type": "Feature",
        "geometry": { "type": "Point", "coordinates": rules.point(rank) },
        "properties": properties.collect::<Map<_, _>>(),
    })
}
