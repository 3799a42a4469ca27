//! Tables that the example `tables` derives from the Noto fonts.

#[rustfmt::skip]
pub(crate) mod estimates;
#[rustfmt::skip]
pub(crate) mod noto_sans;
