//! Markdown tables that print row by row, and the way numbers are written in them.

/// A table whose first column is text and whose others are figures.
#[derive(Debug)]
pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    /// Prints `caption` and the header.
    pub fn new(caption: &str, header: &[impl AsRef<str>]) -> Self {
        let mut widths: Vec<_> = header
            .iter()
            .map(|title| title.as_ref().chars().count().max(9))
            .collect();
        widths[0] = 40;
        let table = Self { widths };
        println!("{caption}\n");
        table.row(header[0].as_ref(), &header[1..]);
        let rules: Vec<_> = table
            .widths
            .iter()
            .map(|width| "-".repeat(width - 1) + ":")
            .collect();
        table.row(&rules[0].replace(':', "-"), &rules[1..]);
        table
    }

    /// Prints one row.
    pub fn row(&self, name: &str, figures: &[impl AsRef<str>]) {
        print!("| {name:<0$} |", self.widths[0]);
        for (figure, width) in figures.iter().zip(&self.widths[1..]) {
            print!(" {:>width$} |", figure.as_ref());
        }
        println!();
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        println!();
    }
}

/// Three significant digits, and all those before the point.
fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

/// In the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let (scale, unit) = match seconds {
        ..1e-6 => (1e9, "ns"),
        1e-6..1e-3 => (1e6, "µs"),
        1e-3..1.0 => (1e3, "ms"),
        _ => (1.0, "s"),
    };
    format!("{} {unit}", rounded(scale * seconds))
}

/// With a multiplication sign.
pub fn multiple(ratio: f64) -> String {
    format!("{}×", rounded(ratio))
}

/// With commas between the thousands.
pub fn count(n: usize) -> String {
    match n {
        ..1000 => n.to_string(),
        _ => format!("{},{:03}", count(n / 1000), n % 1000),
    }
}
