use outgrow_columns::{Axes, find, guess_geometry, guess_point, guess_priority, guess_text};

fn point(header: &str, axes: Axes) -> Result<String, String> {
    let names: Vec<&str> = header.split(',').collect();
    let found = guess_point(&names, axes).map_err(|error| error.to_string())?;
    Ok(found
        .map(|column| column.map_or("?", |column| names[column]))
        .join(","))
}

#[test]
fn position_is_the_best_pair_of_names_with_one_subject() {
    for (header, expected) in [
        ("x,y,Latitude,LNG", "LNG,Latitude"),
        ("x,y,stop_lon,stop_lat", "x,y"),
        (
            "lon,lat,geometry_lon,geometry_lat",
            "geometry_lon,geometry_lat",
        ),
        ("stop_id,stop_lat,stop_lon", "stop_lon,stop_lat"),
        ("X,latitude_deg,longitude_deg", "longitude_deg,latitude_deg"),
        ("@id,@lat,@lon", "@lon,@lat"),
        ("GEOID,INTPTLAT,INTPTLONG", "INTPTLONG,INTPTLAT"),
        ("INTPTLAT20,INTPTLON20", "INTPTLON20,INTPTLAT20"),
        (
            "verbatimLatitude,verbatimLongitude,decimalLatitude,decimalLongitude",
            "decimalLongitude,decimalLatitude",
        ),
        (
            "prim_lat_dms,prim_long_dms,prim_lat_dec,prim_long_dec,source_lat_dec,source_long_dec",
            "prim_long_dec,prim_lat_dec",
        ),
        ("OBJECTID,POINT_X,POINT_Y", "POINT_X,POINT_Y"),
        ("xcoord,ycoord", "xcoord,ycoord"),
        ("Latitude (N),Longitude (E)", "Longitude (E),Latitude (N)"),
        ("Easting,Northing", "Easting,Northing"),
        (
            "long_name,platform,max,may,name_x,name_y,min_lon,min_lat",
            "?,?",
        ),
        ("L,lat_dd", "?,lat_dd"),
    ] {
        assert_eq!(point(header, Axes::Globe).as_deref(), Ok(expected));
    }
    let plot = "lon,lat,offset_x,offset_y,umap_x,umap_y";
    assert_eq!(point(plot, Axes::Plane).as_deref(), Ok("umap_x,umap_y"));
}

#[test]
fn equally_likely_candidates_are_both_named() {
    let error = point("start_lat,start_lng,end_lat,end_lng", Axes::Globe).unwrap_err();
    assert!(
        error.contains("start_lng") && error.contains("end_lng"),
        "{error}"
    );
    let error = guess_text(&["name_de", "name_fr"]).unwrap_err().to_string();
    assert!(
        error.contains("name_de") && error.contains("name_fr"),
        "{error}"
    );
}

#[test]
fn text_is_the_name_of_the_place_itself() {
    for (header, expected) in [
        ("label,NAME", Some("NAME")),
        ("stop_id,stop_name", Some("stop_name")),
        ("city,admin_name", Some("city")),
        ("city,school_name", Some("school_name")),
        (
            "verbatimScientificName,scientificName,locality",
            Some("scientificName"),
        ),
        ("NAMELSAD20,NAME20", Some("NAME20")),
        ("feature_name,state_name,county_name", Some("feature_name")),
        (",x,y,label_text", Some("")),
        ("id,x,y", None),
    ] {
        let names: Vec<&str> = header.split(',').collect();
        assert_eq!(
            guess_text(&names).unwrap().map(|column| names[column]),
            expected
        );
    }
}

#[test]
fn geometry_priority_and_numbered_columns_are_found() {
    assert_eq!(guess_geometry(&["geometry_type", "the_geom"]), Ok(Some(1)));
    assert_eq!(guess_geometry(&["WKT", "name"]), Ok(Some(0)));
    assert_eq!(
        guess_priority(&["popup", "pop_rank", "POP_MAX", "POP_MIN"]),
        Some(2)
    );
    assert_eq!(find(&["field_1", "field_2"], "2"), Ok(Some(1)));
    assert_eq!(find(&["a", "b"], "2"), Ok(None));
}
