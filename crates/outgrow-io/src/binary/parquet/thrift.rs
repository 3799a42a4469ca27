//! Just enough of Thrift's compact protocol to look at sizes before the decoder believes them.

const MAX_DEPTH: usize = 16;

pub(super) const I32: u8 = 5;

/// Every method gives `None` for bytes that are malformed or end too soon.
pub(super) struct Thrift<'a>(pub(super) &'a [u8]);

impl Thrift<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub(super) fn unsigned(&mut self) -> Option<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    pub(super) fn signed(&mut self) -> Option<i64> {
        self.unsigned()
            .map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }

    /// Moves `id` on to the next field of a struct, and gives its type, or 0 at the struct's end.
    pub(super) fn field(&mut self, id: &mut i64) -> Option<u8> {
        let byte = self.byte()?;
        *id = match byte {
            0 => 0,
            1..16 => self.signed()?,
            _ => id.checked_add((byte >> 4).into())?,
        };
        Some(byte & 15)
    }

    /// The length of a list, and the type of its items.
    pub(super) fn list(&mut self) -> Option<(u64, u8)> {
        let byte = self.byte()?;
        Some((
            if byte >> 4 == 15 {
                self.unsigned()?
            } else {
                (byte >> 4).into()
            },
            byte & 15,
        ))
    }

    /// Passes over the value of a field.
    pub(super) fn skip(&mut self, kind: u8, depth: usize) -> Option<()> {
        match kind {
            _ if depth > MAX_DEPTH => return None,
            1 | 2 => {}
            3 => drop(self.byte()?),
            4..=6 => drop(self.unsigned()?),
            7 => self.0 = self.0.get(8..)?,
            8 => {
                let len = self.unsigned()?.try_into().ok()?;
                self.0 = self.0.get(len..)?;
            }
            9 | 10 => {
                let (len, item) = self.list()?;
                // In a list, a boolean takes a byte.
                (0..len).try_for_each(|_| self.skip(item.max(3), depth + 1))?;
            }
            12 => {
                let mut id = 0;
                while let kind @ 1.. = self.field(&mut id)? {
                    self.skip(kind, depth + 1)?;
                }
            }
            _ => return None,
        }
        Some(())
    }
}
