//! The ranges of a label's values. A label that passes makes valid shapes in every position.

use crate::error::LabelError;
use crate::label::{Content, Label};
use crate::limits::MAX_PIXELS;
use crate::look::Look;
use crate::projection::Projection;

type Checked = Result<(), LabelError>;

fn within(least: f64, value: f64, error: fn(f64) -> LabelError) -> Checked {
    match (least..=MAX_PIXELS).contains(&value) {
        true => Ok(()),
        false => Err(error(value)),
    }
}

impl Label<'_> {
    /// All but its design and looks, which many labels share.
    #[inline]
    pub(crate) fn check_own(&self, projection: Projection) -> Checked {
        projection.check(self.position)?;
        for site in self.sites {
            projection.check(site.point)?;
            let [x, y] = site.room;
            if !(x.is_finite() && y.is_finite()) || site.is_along && [x, y] == [0.0; 2] {
                return Err(LabelError::Room(site.room));
            }
        }
        self.check_content(self.content)?;
        self.short
            .map_or(Ok(()), |short| self.check_content(short))?;
        match self.range {
            [from, _] if from.is_nan() || from == f64::INFINITY => Err(LabelError::ShowFrom(from)),
            [_, until] if until.is_nan() || until == f64::NEG_INFINITY => {
                Err(LabelError::ShowUntil(until))
            }
            [from, until] if until < from => Err(LabelError::Range { from, until }),
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_content(&self, content: Content<'_>) -> Checked {
        match content {
            Content::Text(_) => {
                within(0.0_f64.next_up(), self.font_size, LabelError::FontSize)?;
                within(-MAX_PIXELS, self.letter_spacing, LabelError::LetterSpacing)?;
                within(0.0, self.line_height, LabelError::LineHeight)
            }
            Content::Disk(radius) => within(0.0, radius, LabelError::Radius),
            Content::Rect([width, height]) => {
                within(0.0, width, LabelError::Width)?;
                within(0.0, height, LabelError::Height)
            }
        }
    }

    /// Its design, in a layout with so many `fonts`.
    pub(crate) fn check_design(&self, fonts: usize) -> Checked {
        let design = &self.design;
        within(-MAX_PIXELS, design.offset[0], LabelError::OffsetX)?;
        within(-MAX_PIXELS, design.offset[1], LabelError::OffsetY)?;
        within(0.0, design.icon[0], LabelError::IconWidth)?;
        within(0.0, design.icon[1], LabelError::IconHeight)?;
        within(-MAX_PIXELS, design.gap.unwrap_or(0.0), LabelError::Gap)?;
        within(0.0, design.padding.unwrap_or(0.0), LabelError::Padding)?;
        within(0.0, design.repeat, LabelError::Repeat)?;
        within(0.0, design.fit, LabelError::Fit)?;
        match design.latest {
            _ if design.font >= fonts => Err(LabelError::Font(design.font)),
            _ if design.is_disk && self.has_any_icon() => Err(LabelError::IconOnDisk),
            _ if !Look::are_valid(self.looks) => Err(LabelError::Looks),
            zoom if zoom.is_nan() => Err(LabelError::Latest(zoom)),
            _ => Ok(()),
        }
    }
}
