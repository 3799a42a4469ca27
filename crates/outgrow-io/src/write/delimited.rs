//! Writing CSV and TSV. A line that is already in the output's form is copied whole.

use std::io::Write;

use crate::cell::Cell;
use crate::dataset::Role;
use crate::error::Error;
use crate::export::Export;
use crate::format::Format;
use crate::note::Note;
use crate::syntax::formula::is_formula;
use crate::syntax::json::Json;

pub(crate) fn write(export: &Export<'_>, out: &mut dyn Write) -> Result<Option<Note>, Error> {
    let (layout, width) = (&export.layout[..], export.rows.written_fields().len());
    let keeps_lines = export.is_literal() && layout.iter().copied().take(width).eq(0..width);
    let geometry = export.rows.with_role(&Role::Geometry);
    let separator = if export.format == Format::Tsv {
        b'\t'
    } else {
        b','
    };
    let sheet = |room| Sheet {
        bytes: Vec::with_capacity(room),
        separator,
        verbatim: export.verbatim,
        guarded: 0,
    };

    let mut header = sheet(0);
    (layout.iter()).for_each(|&column| header.push_text(export.name(column), false));
    header.end_row();
    out.write_all(&header.bytes)?;

    let mut guarded = header.guarded;
    export.rows.stream(
        |block, arena| {
            let mut sheet = sheet(16 * layout.len().min(16) * export.rows_of(block).len());
            export.scan(block, (layout, false), arena, |_, row, _| {
                let needs_guard = |(_, cell)| matches!(cell, Cell::Field(text) if is_formula(text));
                let mut rest = layout;
                if let Some((line, own)) = row.line
                    && keeps_lines
                    && own == separator
                    && (export.verbatim || !row.cells().any(needs_guard))
                {
                    sheet.bytes.extend_from_slice(line.as_bytes());
                    sheet.bytes.push(separator);
                    rest = &layout[width..];
                }
                for &column in rest {
                    sheet.push_cell(match row.get(column) {
                        // Or a feature that has nothing else would become an empty row.
                        Cell::Json("null") if geometry == Some(column) => Cell::Text("null"),
                        cell => cell,
                    });
                }
                // Cells beyond the header go last, where they cannot be taken for a result.
                row.surplus.iter().for_each(|&cell| sheet.push_cell(cell));
                sheet.end_row();
                Ok(())
            })?;
            Ok(sheet)
        },
        |sheet| {
            guarded += sheet.guarded;
            Ok(out.write_all(&sheet.bytes)?)
        },
    )?;
    Ok((guarded > 0).then_some(Note::GuardedFormulas(guarded)))
}

/// Output in the making. Every cell is followed by a separator, and the last becomes the line end.
struct Sheet {
    bytes: Vec<u8>,
    separator: u8,
    verbatim: bool,
    guarded: usize,
}

impl Sheet {
    #[inline]
    fn push_cell(&mut self, cell: Cell<'_>) {
        match cell {
            Cell::Absent | Cell::Null => {}
            Cell::Float(value) if !value.is_finite() => self.bytes.extend(cell.text().as_bytes()),
            Cell::Float(_) | Cell::Int(_) | Cell::UInt(_) => cell.push_json(&mut self.bytes, true),
            Cell::Json(json) if Json(json).is_nested() => {
                return self.push_text(&cell.json(false), false);
            }
            _ => return self.push_text(&cell.text(), matches!(cell, Cell::Quoted(_))),
        }
        self.bytes.push(self.separator);
    }

    fn push_text(&mut self, text: &str, was_quoted: bool) {
        let is_special = |byte| byte == self.separator || matches!(byte, b'"' | b'\n' | b'\r');
        let quote = (was_quoted || text.bytes().any(is_special)).then_some(b'"');
        self.bytes.extend(quote);
        if !self.verbatim && is_formula(text) {
            self.bytes.push(b'\'');
            self.guarded += 1;
        }
        match quote.is_some() && text.contains('"') {
            true => self.bytes.extend(text.replace('"', "\"\"").as_bytes()),
            false => self.bytes.extend(text.as_bytes()),
        }
        self.bytes.extend(quote);
        self.bytes.push(self.separator);
    }

    fn end_row(&mut self) {
        self.bytes.pop();
        self.bytes.push(b'\n');
    }
}
