//! From a call's request to a [`Job`], and from its outcome to the reply.

use outgrow_geo::Crs;
use outgrow_job::{Job, NewColumn, Note, Options, Outcome, Spelling};
use outgrow_map::Font;
use serde::Deserialize;
use serde_json::Value;

use crate::failure::Failure;
use crate::host::{self, Message, reply_json};
use crate::table::{Heading, Table};

const IS_FULL: bool = cfg!(feature = "full");

/// The first buffer of a call. The font files follow it.
#[derive(Deserialize)]
struct Request {
    heading: Heading,
    options: Vec<(String, Vec<String>)>,
    fonts: usize,
    canvas: bool,
}

/// All that a job needs.
pub(crate) struct Call {
    pub(crate) options: Options,
    pub(crate) table: Table,
    fonts: Vec<Font>,
}

impl Call {
    /// `expected` gives the names that the job looks for, with those of the coordinates first.
    pub(crate) fn receive(expected: fn(&Options) -> Vec<&str>) -> Result<Self, Failure> {
        let request: Request = serde_json::from_slice(&host::receive()).map_err(Failure::usage)?;
        let mut options = Options::new();
        for (name, texts) in &request.options {
            options.set_all(name, texts)?;
        }
        let systems = [&options.crs, &request.heading.crs];
        let is_small = request.fonts == 0
            && options.solver.is_none_or(|solver| solver.name() == "fast")
            && systems
                .into_iter()
                .flatten()
                .all(|crs| Crs::parse(crs).is_ok());
        if !IS_FULL && !is_small {
            return Err(Failure::NeedsFull);
        }
        let mut fonts = Vec::from_iter(request.canvas.then(|| Font::from_ruler(ask_canvas)));
        if IS_FULL {
            for place in 0..request.fonts {
                let refuse = |error| Failure::usage(format!("--font, file {place}: {error}"));
                fonts.push(Font::from_bytes(host::receive()).map_err(refuse)?);
                options.font.push(place.to_string());
            }
        }
        let names = expected(&options);
        Ok(Self {
            table: Table::new(request.heading, [names[0], names[1]]),
            options,
            fonts,
        })
    }

    /// Runs the job, and replies with its notes.
    pub(crate) fn run<T>(
        &mut self,
        work: impl FnOnce(&mut Job<'_>, &mut Table) -> Result<T, outgrow_job::Error>,
    ) -> Result<T, Failure> {
        let mut job = Job::new(&self.options).with_fonts(&self.fonts);
        let result = work(&mut job, &mut self.table)?;
        for (name, is_warning) in [("notes", false), ("warnings", true)] {
            let notes = job.notes().iter();
            let notes = notes.filter(|note| note.is_warning() == is_warning);
            let spelled = |note: &Note| Spelling::Camel.apply(&note.to_string());
            reply_json(name, &notes.map(spelled).collect());
        }
        Ok(result)
    }
}

fn ask_canvas(line: &str) -> [f64; 3] {
    host::send(Message::Measure, line.as_bytes());
    let ems = host::receive_array(f64::from_le_bytes);
    [ems[0], ems[1], ems[2]]
}

pub(crate) fn reply_with(outcome: &Outcome) {
    for (name, column) in outcome.columns() {
        match column {
            NewColumn::Numbers(numbers) => host::reply_floats(name, numbers),
            NewColumn::Rows(numbers) | NewColumn::Ranks(numbers) => {
                host::reply_integers(name, numbers.iter().copied());
            }
            NewColumn::Texts(texts) => reply_json(name, &Value::from_iter(texts.iter())),
            _ => unreachable!("the column {name} is of a kind that JavaScript is not given yet"),
        }
    }
}
