//! From a call's request to a [`Job`], and from its outcome to the reply.

use outgrow_job::{Job, NewColumn, Note, Options, Outcome, Spelling};
use outgrow_map::Font;
use serde_json::Value;

use crate::failure::Failure;
use crate::host::{self, Message, reply_json};
use crate::table::{Heading, Table};

/// All that a job needs.
pub(crate) struct Call {
    pub(crate) options: Options,
    pub(crate) table: Table,
    fonts: Vec<Font>,
}

impl Call {
    /// Reads the buffers that `js/job.js` queues. `expected` gives the names that the job looks for,
    /// with those of the coordinates first.
    pub(crate) fn receive(expected: fn(&Options) -> Vec<&str>) -> Result<Self, Failure> {
        let (heading, mut options) = (Heading::receive(), Options::new());
        for name in host::receive_strings() {
            options.set_all(&name, &host::receive_strings())?;
        }
        if options.solver.is_some_and(|solver| solver.name() != "fast") {
            return Err(Failure::usage(
                "`solver` can only be fast here; all solvers give the same result",
            ));
        }
        let rulers = host::receive::<u32>()[0];
        let ruler = |font| Font::from_ruler(move |line| ask_canvas(font, line));
        let mut fonts: Vec<Font> = (0..rulers).map(ruler).collect();
        if cfg!(feature = "fonts") && rulers == 0 {
            for name in options.font_files() {
                let refuse = |error| Failure::usage(format!("`font`, {name}: {error}"));
                fonts.push(Font::from_bytes(host::receive()).map_err(refuse)?);
            }
        }
        let names = expected(&options);
        Ok(Self {
            table: Table::new(heading, [names[0], names[1]]),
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

fn ask_canvas(font: u32, line: &str) -> [f64; 3] {
    host::send(Message::Measure, format!("{font} {line}").as_bytes());
    let ems = host::receive::<f64>();
    [ems[0], ems[1], ems[2]]
}

pub(crate) fn reply_with(outcome: &Outcome) {
    for (name, column) in outcome.columns() {
        match column {
            NewColumn::Numbers(numbers) => host::reply(name, Message::Floats, numbers),
            NewColumn::Rows(numbers) | NewColumn::Ranks(numbers) => {
                host::reply(name, Message::Integers, numbers);
            }
            NewColumn::Texts(texts) => reply_json(name, &Value::from_iter(texts.iter())),
            _ => unreachable!("the column {name} is of a kind that JavaScript is not given yet"),
        }
    }
}
