//! Limits on one geometry, which bound the memory and the stack that parsing it can claim.

/// Positions and parts together. As many positions make 64 MiB of WKB.
const MAX_ITEMS: usize = 1 << 22;

const MAX_DEPTH: usize = 32;

/// What a parser has used so far.
#[derive(Default)]
pub(crate) struct Allowance {
    items: usize,
}

impl Allowance {
    pub(crate) fn spend(&mut self, items: usize) -> Result<(), String> {
        self.items = self.items.saturating_add(items);
        if self.items > MAX_ITEMS {
            return Err(format!("it has more than {MAX_ITEMS} positions and parts"));
        }
        Ok(())
    }
}

pub(crate) fn deeper(depth: usize) -> Result<usize, String> {
    if depth == MAX_DEPTH {
        return Err(format!("it is nested more than {MAX_DEPTH} levels deep"));
    }
    Ok(depth + 1)
}
