//! How a front end respells the options that a message names.

use crate::options::{Descriptor, Options};

/// How a front end spells options. Errors and notes name them as the fields of [`Options`] in
/// backticks, and an option with a value as `` `projection: plane` ``.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// `font_size`
    Snake,
    /// `fontSize`
    Camel,
    /// `--font-size`
    Flags,
}

impl Spelling {
    /// An option's name in this spelling.
    pub fn name(self, option: &Descriptor) -> String {
        match self {
            Self::Snake => option.name.into(),
            Self::Flags => format!("--{}", option.name.replace('_', "-")),
            Self::Camel => {
                let mut words = option.name.split('_');
                let first = words.next().unwrap_or_default().to_owned();
                words.fold(first, |name, word| {
                    name + &word[..1].to_ascii_uppercase() + &word[1..]
                })
            }
        }
    }

    /// Respells the options in a message. What stands in quotes is a user's text, and stays.
    ///
    /// ```
    /// # use outgrow_job::Spelling;
    /// let message = r#"`font_size` can't be "`icon`" with `projection: plane`"#;
    /// assert_eq!(Spelling::Flags.apply(message), r#"--font-size can't be "`icon`" with --projection plane"#);
    /// assert!(Spelling::Camel.apply(message).starts_with("`fontSize`"));
    /// ```
    pub fn apply(self, message: &str) -> String {
        let (mut spelled, mut rest) = (String::new(), message);
        while let Some((before, after)) = rest.split_once('`') {
            spelled += before;
            let quotes = spelled.matches('"').count() - spelled.matches("\\\"").count();
            let mention = after.split_once('`').filter(|_| quotes % 2 == 0);
            match mention.and_then(|(mention, after)| Some((self.mention(mention)?, after))) {
                Some((mention, after)) => (spelled, rest) = (spelled + &mention, after),
                None => (spelled, rest) = (spelled + "`", after),
            }
        }
        spelled + rest
    }

    fn mention(self, text: &str) -> Option<String> {
        let (name, value) = (text.split_once(": ")).map_or((text, None), |(a, b)| (a, Some(b)));
        let name = self.name(Options::ALL.iter().find(|option| option.name == name)?);
        Some(match (self, value) {
            (Self::Flags, None) => name,
            (Self::Flags, Some(value)) => format!("{name} {value}"),
            (_, None) => format!("`{name}`"),
            (_, Some(value)) => format!("`{name}: {value}`"),
        })
    }
}
