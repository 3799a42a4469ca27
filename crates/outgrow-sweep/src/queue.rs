//! A short list that is filtered without branches: every item is written, and only the length tells
//! whether it was kept.

/// The most items that may be offered to a queue between two refills.
pub(crate) const BATCH: usize = 256;

pub(crate) struct Queue<T> {
    items: [T; BATCH],
    len: usize,
}

impl<T: Copy + Default> Queue<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            items: [T::default(); BATCH],
            len: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub(crate) fn items(&self) -> &[T] {
        &self.items[..self.len]
    }

    /// Empties the queue, and lets it be filled again.
    #[inline(always)]
    pub(crate) fn refill(&mut self) -> Writer<'_, T> {
        Writer {
            queue: self,
            len: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let len = self.len;
        let mut writer = self.refill();
        for at in 0..len {
            let mut item = writer.queue.items[at % BATCH];
            let kept = keep(&mut item);
            writer.push_if(item, kept);
        }
    }
}

/// Holds the length apart from the items, so that it can stay in a register.
pub(crate) struct Writer<'a, T> {
    queue: &'a mut Queue<T>,
    len: usize,
}

impl<T> Writer<'_, T> {
    #[inline(always)]
    pub(crate) fn push_if(&mut self, item: T, kept: bool) {
        // The remainder changes nothing, and saves a check of the bound.
        self.queue.items[self.len % BATCH] = item;
        self.len += usize::from(kept);
    }
}

impl<T> Drop for Writer<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        self.queue.len = self.len;
    }
}
