//! The one place that decides what labels are solved as: plain shapes where that says all about
//! them, since those have the faster solver, and figures otherwise.

use outgrow_geometry::{OffsetDisk, Rect, WrappedRect};
use outgrow_threads as threads;

use crate::centred::CentredBox;
use crate::figures::Cast;
use crate::footprint::Footprint;
use crate::groups::Group;
use crate::labels::Labels;
use crate::measured::PieceKind;

/// Work that is done on the labels of a group in either form.
pub(crate) trait Task {
    type Output;

    fn on_shapes<S: Footprint>(self, shapes: &[S]) -> Self::Output;

    fn on_figures(self, cast: &Cast<'_>) -> Self::Output;
}

impl Labels {
    pub(crate) fn lower<T: Task>(&self, group: Group<'_>, task: T) -> T::Output {
        let members = (0..group.len()).map(|place| group.label(place));
        if self.has_choices() {
            return task.on_figures(&Cast::new(self, members));
        }
        let has_disks = !self.is_empty() && self.get(0).style.design.is_disk;
        let is_centred = || match group {
            Group::All(_) => self
                .pages
                .iter()
                .flat_map(|page| &page.styles)
                .all(|style| style.is_centred()),
            Group::Of(_) => members
                .clone()
                .all(|label| self.get(label).style.is_centred()),
        };
        match self.ground.period() {
            _ if has_disks => task.on_shapes(&self.shapes::<OffsetDisk>(group)),
            Some(_) if is_centred() => task.on_shapes(&self.shapes::<CentredBox>(group)),
            Some(_) => task.on_shapes(&self.shapes::<WrappedRect>(group)),
            None => task.on_shapes(&self.shapes::<Rect<2>>(group)),
        }
    }

    fn shapes<S: Footprint>(&self, group: Group<'_>) -> Vec<S> {
        let period = self.ground.period();
        threads::tabulate(group.len(), |place| {
            let label = self.get(group.label(place));
            let outline = label.outline(PieceKind::Whole, 0, &label.style.looks[0].0);
            S::new(&outline.expect("a plain label has its one outline"), period)
        })
    }
}
