use outgrow_geo::Crs;

#[test]
fn positions_agree_with_proj_to_a_centimetre() {
    for line in include_str!("proj.tsv").lines().skip(1) {
        let (definition, numbers) = line.split_once('\t').unwrap();
        let numbers: Vec<f64> = numbers.split('\t').map(|n| n.parse().unwrap()).collect();
        let crs = Crs::parse(definition).unwrap();
        let [lon, lat] = crs.to_wgs84([numbers[0], numbers[1]]).unwrap();
        let degrees = (lon - numbers[2]).hypot(lat - numbers[3]);
        assert!(degrees < 1e-7, "{}: {lon} {lat}", crs.name());
    }
}

#[test]
fn wgs84_is_known_by_all_its_names() {
    for name in [
        "EPSG:4326",
        "OGC:CRS84",
        "urn:ogc:def:crs:EPSG::4326",
        "http://www.opengis.net/def/crs/OGC/1.3/CRS84",
        r#"{"name": "WGS 84", "id": {"authority": "OGC", "code": "CRS84"}}"#,
        r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
           PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#,
    ] {
        assert!(Crs::parse(name).unwrap().is_wgs84(), "{name}");
    }
}

#[test]
fn a_urn_is_east_first_like_its_code() {
    let [code, urn] =
        ["EPSG:4258", "urn:ogc:def:crs:EPSG:9.9:4258"].map(|name| Crs::parse(name).unwrap());
    assert_eq!(urn.name(), "EPSG:4258");
    assert_eq!(urn.to_wgs84([8.0, 50.0]), code.to_wgs84([8.0, 50.0]));
}

#[test]
fn only_the_outermost_code_names_a_definition() {
    let text = r#"PROJCS["Mine",GEOGCS["WGS 84",AUTHORITY["EPSG","4326"]],PROJECTION["Bonne"]]"#;
    assert_eq!(Crs::stated_code(text), None);
    assert!(
        Crs::parse(text)
            .unwrap_err()
            .to_string()
            .contains("\"Mine\"")
    );
}

#[test]
fn what_is_unknown_is_refused_by_name() {
    for name in ["EPSG:1", "ESRI:54009", "EPSG:4978", "the moon"] {
        assert!(Crs::parse(name).unwrap_err().to_string().contains(name));
    }
    assert!(Crs::parse(&"PROJCS[".repeat(5000)).is_err());
}

#[test]
fn a_position_outside_the_system_is_an_error() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let crs = shared(Crs::parse("EPSG:3035").unwrap());
    for position in [[1e30, 0.0], [f64::NAN, 0.0]] {
        assert!(
            crs.to_wgs84(position)
                .unwrap_err()
                .to_string()
                .contains("EPSG:3035")
        );
    }
}

#[test]
fn a_written_definition_has_the_datasets_names_and_reads_back_alike() {
    for line in include_str!("proj.tsv").lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let place = |text: &str| {
            let position = [cells[1], cells[2]].map(|number| number.parse().unwrap());
            Crs::parse(text).unwrap().to_wgs84(position).unwrap()
        };
        let projjson = Crs::to_projjson(cells[0]).unwrap();
        assert!(!projjson.contains("false_easting"), "{projjson}");
        let ([a, b], [c, d]) = (place(cells[0]), place(&projjson));
        assert!((a - c).hypot(b - d) < 1e-9, "{projjson}");
    }
    let swiss = Crs::to_wkt("EPSG:2056").unwrap();
    assert!(swiss.contains(r#"METHOD["Hotine Oblique Mercator (variant B)",ID["EPSG",9815]]"#));
}

/// A `.prj` text on WGS 84.
fn prj(name: &str, projection: &str, rest: &str) -> String {
    let globe = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],
        PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]]"#;
    format!(r#"PROJCS["{name}",{globe},PROJECTION["{projection}"],UNIT["Meter",1]{rest}]"#)
}

#[track_caller]
fn assert_places(definition: &str, position: [f64; 2], expected: [f64; 2]) {
    let [lon, lat] = Crs::parse(definition).unwrap().to_wgs84(position).unwrap();
    assert!(
        (lon - expected[0]).hypot(lat - expected[1]) < 1e-7,
        "{lon} {lat}: {definition}"
    );
}

#[test]
fn old_spellings_of_web_mercator_are_web_mercator() {
    let extension = r#",EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0.0 +lon_0=0.0
        +x_0=0.0 +y_0=0 +k=1.0 +units=m +nadgrids=@null +wktext +no_defs"]"#;
    for definition in [
        &prj("WGS_84_Pseudo_Mercator", "Mercator", ""),
        &prj("Google Maps Global Mercator", "Mercator_1SP", extension),
        "EPSG:900913",
        "ESRI:102100",
    ] {
        assert_places(definition, [1_113_194.908, 6_446_275.841], [10.0, 50.0]);
    }
    assert_places(
        &prj("World", "Mercator", ""),
        [1_113_194.908, 6_413_524.594],
        [10.0, 50.0],
    );
}

#[test]
fn what_cannot_be_honoured_in_full_is_refused() {
    let sphere = r#",PARAMETER["Auxiliary_Sphere_Type",2]"#;
    for (definition, cause) in [
        (prj("A", "Stereographic", ""), "stereographic"),
        (prj("A", "Mercator_Spherical", ""), "mercatorspherical"),
        (prj("Google Mercator", "Mercator_1SP", ""), "EPSG:3857"),
        (
            prj("A", "Mercator_Auxiliary_Sphere", sphere),
            "auxiliaryspheretype",
        ),
        (
            prj("A", "Mercator", r#",PARAMETER["latitude_of_origin",41]"#),
            "latitudeoforigin",
        ),
        (
            prj("A", "Albers", r#",PARAMETER["Scale_Factor",1.01]"#),
            "scalefactor",
        ),
        (
            prj("A", "Mercator", r#",EXTENSION["PROJ4_GRIDS","a.gsb"]"#),
            "PROJ4_GRIDS",
        ),
        (
            prj("A", "Mercator", r#",EXTENSION["PROJ4","+proj=robin"]"#),
            "robin",
        ),
        ("+proj=eqc +lat_0=30 +datum=WGS84".into(), "lat"),
    ] {
        let message = Crs::parse(&definition).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_text_that_contradicts_its_code_holds() {
    let rest = r#",PARAMETER["central_meridian",10],PARAMETER["scale_factor",0.9996],
        PARAMETER["false_easting",500000],AUTHORITY["EPSG","32632"]"#;
    assert_places(
        &prj("UTM", "Transverse_Mercator", rest),
        [5e5, 0.0],
        [10.0, 0.0],
    );
}

#[test]
fn a_cone_with_one_parallel_touches_there() {
    let cone = "+proj=lcc +lat_1=45 +lat_0=45 +lon_0=10 +datum=WGS84";
    assert!(
        Crs::parse(&cone.replace("+lat_0=45", ""))
            .unwrap_err()
            .to_string()
            .contains("add +lat_0")
    );
    let spelled_out = Crs::parse(&format!("{cone} +lat_2=45")).unwrap();
    assert_places(cone, [0.0; 2], [10.0, 45.0]);
    assert_places(cone, [3e5; 2], spelled_out.to_wgs84([3e5; 2]).unwrap());
}

#[test]
fn cassini_is_refused_where_its_series_fails() {
    let crs = Crs::parse(&prj("World_Cassini", "Cassini", "")).unwrap();
    assert!(crs.to_wgs84([1e5, 2e6]).is_ok() && crs.to_wgs84([4e6, 2e6]).is_err());
}
