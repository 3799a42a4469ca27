//! A projection in the terms of the EPSG dataset, for the definitions that we write.
//!
//! `proj-wkt` puts the names of WKT 1 into PROJJSON and WKT 2. PROJ refuses some of those there, and
//! takes others for a projection whose parameters are all 0.

use proj_core::ProjectionMethod;
use serde_json::{Value, json};

#[derive(Clone, Copy)]
enum Unit {
    Degree,
    Metre,
    Unity,
}

pub(super) struct Conversion {
    code: u32,
    name: &'static str,
    /// Each with its code.
    parameters: Vec<(u32, f64)>,
}

fn parameter(code: u32) -> (&'static str, Unit) {
    use Unit::{Degree, Metre, Unity};
    match code {
        1036 => ("Co-latitude of cone axis", Degree),
        1039 => ("Projection plane origin height", Metre),
        8801 => ("Latitude of natural origin", Degree),
        8802 => ("Longitude of natural origin", Degree),
        8805 => ("Scale factor at natural origin", Unity),
        8806 => ("False easting", Metre),
        8807 => ("False northing", Metre),
        8811 => ("Latitude of projection centre", Degree),
        8812 => ("Longitude of projection centre", Degree),
        8813 => ("Azimuth at projection centre", Degree),
        8814 => ("Angle from Rectified to Skew Grid", Degree),
        8815 => ("Scale factor at projection centre", Unity),
        8816 => ("Easting at projection centre", Metre),
        8817 => ("Northing at projection centre", Metre),
        8818 => ("Latitude of pseudo standard parallel", Degree),
        8819 => ("Scale factor on pseudo standard parallel", Unity),
        8821 => ("Latitude of false origin", Degree),
        8822 => ("Longitude of false origin", Degree),
        8823 => ("Latitude of 1st standard parallel", Degree),
        8824 => ("Latitude of 2nd standard parallel", Degree),
        8826 => ("Easting at false origin", Metre),
        8827 => ("Northing at false origin", Metre),
        8832 => ("Latitude of standard parallel", Degree),
        8833 => ("Longitude of origin", Degree),
        _ => unreachable!("no method has the parameter {code}"),
    }
}

impl Conversion {
    /// `None` for a rare method.
    #[rustfmt::skip]
    pub(super) fn of(method: ProjectionMethod) -> Option<Self> {
        use ProjectionMethod as M;
        const ORIGIN: &[u32] = &[8801, 8802, 8806, 8807];
        const SCALED: &[u32] = &[8801, 8802, 8805, 8806, 8807];
        const SECANT: &[u32] = &[8821, 8822, 8823, 8824, 8826, 8827];
        const CYLINDER: &[u32] = &[8823, 8802, 8806, 8807];
        let new = |code, name, codes: &[u32], values: &[f64]| {
            let parameters = codes.iter().copied().zip(values.iter().copied()).collect();
            Some(Self { code, name, parameters })
        };
        match method {
            M::WebMercator =>
                new(1024, "Popular Visualisation Pseudo Mercator", ORIGIN, &[0.0; 4]),
            M::TransverseMercator { lat0, lon0, k0, false_easting: e, false_northing: n } =>
                new(9807, "Transverse Mercator", SCALED, &[lat0, lon0, k0, e, n]),
            M::ObliqueStereographic { lat0, lon0, k0, false_easting: e, false_northing: n } =>
                new(9809, "Oblique Stereographic", SCALED, &[lat0, lon0, k0, e, n]),
            M::LambertConformalConic { lat0, lon0, lat1, lat2, k0, false_easting: e, false_northing: n }
                if lat1 == lat2 && lat0 == lat1 =>
                new(9801, "Lambert Conic Conformal (1SP)", SCALED, &[lat0, lon0, k0, e, n]),
            M::LambertConformalConic { lat0, lon0, lat1, lat2, k0: 1.0, false_easting: e, false_northing: n } =>
                new(9802, "Lambert Conic Conformal (2SP)", SECANT, &[lat0, lon0, lat1, lat2, e, n]),
            M::AlbersEqualArea { lat0, lon0, lat1, lat2, false_easting: e, false_northing: n } =>
                new(9822, "Albers Equal Area", SECANT, &[lat0, lon0, lat1, lat2, e, n]),
            M::LambertAzimuthalEqualArea { lat0, lon0, false_easting: e, false_northing: n } =>
                new(9820, "Lambert Azimuthal Equal Area", ORIGIN, &[lat0, lon0, e, n]),
            M::CassiniSoldner { lat0, lon0, false_easting: e, false_northing: n } =>
                new(9806, "Cassini-Soldner", ORIGIN, &[lat0, lon0, e, n]),
            M::AmericanPolyconic { lat0, lon0, false_easting: e, false_northing: n } =>
                new(9818, "American Polyconic", ORIGIN, &[lat0, lon0, e, n]),
            M::AzimuthalEquidistant { lat0, lon0, false_easting: e, false_northing: n } =>
                new(1125, "Azimuthal Equidistant", ORIGIN, &[lat0, lon0, e, n]),
            M::ColombiaUrban { lat0, lon0, h0, false_easting: e, false_northing: n } =>
                new(1052, "Colombia Urban", &[8801, 8802, 8806, 8807, 1039], &[lat0, lon0, e, n, h0]),
            M::PolarStereographic { lat_ts, lon0, k0, false_easting: e, false_northing: n }
                if lat_ts.abs() == 90.0 =>
                new(9810, "Polar Stereographic (variant A)", SCALED, &[lat_ts, lon0, k0, e, n]),
            M::PolarStereographic { lat_ts, lon0, k0: 1.0, false_easting: e, false_northing: n } =>
                new(9829, "Polar Stereographic (variant B)", &[8832, 8833, 8806, 8807], &[lat_ts, lon0, e, n]),
            M::Mercator { lat_ts: 0.0, lon0, k0, false_easting: e, false_northing: n } =>
                new(9804, "Mercator (variant A)", SCALED, &[0.0, lon0, k0, e, n]),
            M::Mercator { lat_ts, lon0, k0: 1.0, false_easting: e, false_northing: n } =>
                new(9805, "Mercator (variant B)", CYLINDER, &[lat_ts, lon0, e, n]),
            M::EquidistantCylindrical { lat_ts, lon0, false_easting: e, false_northing: n } =>
                new(1028, "Equidistant Cylindrical", CYLINDER, &[lat_ts, lon0, e, n]),
            M::EqualEarth { lon0, false_easting: e, false_northing: n } =>
                new(1078, "Equal Earth", &[8802, 8806, 8807], &[lon0, e, n]),
            M::HotineObliqueMercator {
                latc, lonc, azimuth, rectified_grid_angle, k0, false_easting: e, false_northing: n, variant_b,
            } => {
                let (code, name, [east, north]) = match variant_b {
                    true => (9815, "Hotine Oblique Mercator (variant B)", [8816, 8817]),
                    false => (9812, "Hotine Oblique Mercator (variant A)", [8806, 8807]),
                };
                let codes = [8811, 8812, 8813, 8814, 8815, east, north];
                new(code, name, &codes, &[latc, lonc, azimuth, rectified_grid_angle, k0, e, n])
            }
            M::KrovakNorthOrientated {
                lat0, lon0, co_latitude_cone_axis: axis, lat_pseudo_standard_parallel: parallel, k0,
                false_easting: e, false_northing: n,
            } => {
                let codes = [8811, 8833, 1036, 8818, 8819, 8806, 8807];
                new(1041, "Krovak (North Orientated)", &codes, &[lat0, lon0, axis, parallel, k0, e, n])
            }
            _ => None,
        }
    }

    pub(super) fn projjson(&self) -> Value {
        let id = |code: u32| json!({ "authority": "EPSG", "code": code });
        let parameters = self.parameters.iter().map(|&(code, value)| {
            let (name, unit) = parameter(code);
            let unit = match unit {
                Unit::Degree => "degree",
                Unit::Metre => "metre",
                Unit::Unity => "unity",
            };
            json!({ "name": name, "value": value, "unit": unit, "id": id(code) })
        });
        json!({
            "name": "unnamed",
            "method": { "name": self.name, "id": id(self.code) },
            "parameters": Value::from_iter(parameters),
        })
    }

    pub(super) fn wkt(&self) -> String {
        let Self { code, name, .. } = self;
        let parameters = self.parameters.iter().map(|&(code, value)| {
            let (name, unit) = parameter(code);
            let unit = match unit {
                Unit::Degree => r#"ANGLEUNIT["degree",0.0174532925199433]"#,
                Unit::Metre => r#"LENGTHUNIT["metre",1]"#,
                Unit::Unity => r#"SCALEUNIT["unity",1]"#,
            };
            format!(r#",PARAMETER["{name}",{value},{unit},ID["EPSG",{code}]]"#)
        });
        let parameters: String = parameters.collect();
        format!(r#"CONVERSION["unnamed",METHOD["{name}",ID["EPSG",{code}]]{parameters}]"#)
    }
}
