//! The options of a job as flags. They are made from the library's descriptions, so a new option
//! needs no line here.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};
use outgrow_job::{Arity, Descriptor, Options, Topic};

use crate::failure::Failure;

/// The flags that `-h` lists for a command on labels, which has many. `--help` lists all.
const FIRST: [&str; 11] = [
    "inputs",
    "priority",
    "text",
    "font_size",
    "max_width",
    "icon",
    "anchor",
    "lines",
    "show_from",
    "output",
    "style",
];

/// Puts the flags of these topics before those that `command` has.
pub(crate) fn add(command: Command, topics: &[Topic]) -> Command {
    let own: Vec<Arg> = command.get_arguments().cloned().collect();
    let options = Options::ALL
        .iter()
        .filter(|option| topics.contains(&option.topic));
    let command = command.args(options.map(flag));
    // A flag that is changed moves to the end, and headings are listed as they first occur.
    let command = own.iter().fold(command, |command, arg| {
        command.mut_arg(arg.get_id(), |arg| arg.display_order(None))
    });
    let has_many = topics.contains(&Topic::Labels);
    command.mut_args(|arg| {
        let is_later = has_many && !FIRST.contains(&arg.get_id().as_str());
        arg.hide_short_help(is_later)
    })
}

pub(crate) fn flag(option: &Descriptor) -> Arg {
    let heading = match option.topic {
        Topic::Rows => "Rows",
        Topic::Labels => "Labels",
        Topic::Shapes => "Shapes",
        Topic::Tiles => "Vector tiles",
        _ => "Output",
    };
    let arg = Arg::new(option.name)
        .long(option.name.replace('_', "-"))
        .help(option.help)
        .help_heading(heading);
    let arg = match option.arity {
        Arity::Switch => return arg.action(ArgAction::SetTrue),
        Arity::One => arg.action(ArgAction::Set),
        Arity::Many => arg.action(ArgAction::Append),
    };
    let arg = arg
        .value_name(option.placeholder)
        .allow_negative_numbers(true);
    match ((option.choices)(), option.placeholder) {
        (choices, _) if !choices.is_empty() => arg.value_parser(PossibleValuesParser::new(choices)),
        (_, "FILE") => arg.value_hint(ValueHint::FilePath),
        // A list of coordinates may start with a minus.
        (_, placeholder) => arg.allow_hyphen_values(placeholder.starts_with("X0,")),
    }
}

/// The options that the flags set.
pub(crate) fn options(matches: &ArgMatches) -> Result<Options, Failure> {
    let mut options = Options::new();
    for id in matches.ids().map(clap::Id::as_str) {
        if Options::ALL.iter().any(|option| option.name == id) {
            for value in matches.get_raw(id).into_iter().flatten() {
                options.set(id, &value.to_string_lossy())?;
            }
        }
    }
    Ok(options)
}
