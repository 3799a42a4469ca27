//! Names of projections and parameters, as `proj-wkt` wants them.

/// ESRI's and GDAL's names that the parser lacks, each with one that it has.
const ESRI_NAMES: [[&str; 2]; 11] = [
    ["Albers_Conic_Equal_Area", "Albers_Equal_Area"],
    ["Equirectangular", "Equidistant_Cylindrical"],
    ["Albers", "Albers_Equal_Area"],
    ["Gauss_Kruger", "Transverse_Mercator"],
    [
        "Hotine_Oblique_Mercator_Azimuth_Center",
        "Hotine_Oblique_Mercator_Variant_B",
    ],
    [
        "Hotine_Oblique_Mercator_Azimuth_Natural_Origin",
        "Hotine_Oblique_Mercator_Variant_A",
    ],
    [
        "Rectified_Skew_Orthomorphic_Center",
        "Hotine_Oblique_Mercator_Variant_B",
    ],
    [
        "Rectified_Skew_Orthomorphic_Natural_Origin",
        "Hotine_Oblique_Mercator_Variant_A",
    ],
    ["Stereographic_North_Pole", "Polar_Stereographic_Variant_B"],
    ["Stereographic_South_Pole", "Polar_Stereographic_Variant_B"],
    ["XY_Plane_Rotation", "Rectified_Grid_Angle"],
];

/// The dataset's names that the parser refuses or passes over, each with one that it heeds.
const EPSG_NAMES: [[&str; 2]; 4] = [
    ["Lambert Conic Conformal", "Lambert Conformal Conic"],
    ["Easting at false origin", "False easting"],
    ["Northing at false origin", "False northing"],
    ["Longitude of origin", "Longitude of natural origin"],
];

/// Whether a text is the PROJ string of a Lambert cone with no second parallel.
pub(super) fn has_one_parallel(text: &str) -> bool {
    text.starts_with('+') && text.contains("+proj=lcc") && !text.contains("+lat_2=")
}

pub(super) fn respelled(text: &str) -> String {
    let quoted = |name| format!("[\"{name}\"");
    let mut text = text.to_owned();
    for [esri, known] in ESRI_NAMES {
        text = text.replace(&quoted(esri), &quoted(known));
    }
    for [official, known] in EPSG_NAMES {
        text = text.replace(official, known);
    }
    // To PROJ a cone with one parallel touches there.
    if has_one_parallel(&text) && text.contains("+lat_0=") {
        let mut words = text.split_whitespace();
        let parallel = words.find_map(|word| word.strip_prefix("+lat_1="));
        text = format!("{text} +lat_2={}", parallel.unwrap_or("0"));
    }
    if text.contains("Polar_Stereographic_Variant_B") {
        text = text.replace(&quoted("Standard_Parallel_1"), &quoted("Standard_Parallel"));
    }
    text
}
