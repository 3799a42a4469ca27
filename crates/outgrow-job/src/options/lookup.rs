//! The syntax of a look-up: `kind=city:16,town:13,12` by class, `people>=1000000:16,11` by
//! thresholds.

/// A look-up, with its keys and values still as text.
pub(crate) struct Lookup<'t> {
    pub(crate) column: &'t str,
    pub(crate) has_thresholds: bool,
    /// Each key with its value, or else the entry that has no key.
    pub(crate) entries: Vec<Result<(&'t str, &'t str), &'t str>>,
    pub(crate) default: Option<&'t str>,
}

impl<'t> Lookup<'t> {
    /// `None` if the text has no `=`. A class may hold colons.
    pub(crate) fn of(text: &'t str) -> Option<Self> {
        Self::split(text, |entry| entry.rsplit_once(':'))
    }

    /// A look-up of files, unless the text is one path. A path may hold colons.
    pub(crate) fn of_files(text: &'t str) -> Option<Self> {
        let lookup = Self::split(text, |entry| {
            entry
                .split_once(':')
                .filter(|(_, file)| !file.starts_with('\\'))
        });
        lookup.filter(|lookup| lookup.entries.first().is_some_and(Result::is_ok))
    }

    fn split(text: &'t str, pair: fn(&str) -> Option<(&str, &str)>) -> Option<Self> {
        let (column, list) = text.split_once('=')?;
        let mut entries: Vec<_> = (list.split(','))
            .map(|entry| pair(entry).ok_or(entry))
            .collect();
        let default = entries.pop_if(|last| last.is_err()).and_then(Result::err);
        Some(Self {
            column: column.strip_suffix('>').unwrap_or(column),
            has_thresholds: column.ends_with('>'),
            entries,
            default,
        })
    }

    /// All values, the default last.
    pub(crate) fn values(&self) -> impl Iterator<Item = &'t str> {
        let listed = self.entries.iter().flatten().map(|&(_, value)| value);
        listed.chain(self.default).map(str::trim)
    }
}
