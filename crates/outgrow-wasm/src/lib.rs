//! The WebAssembly inside the npm package `outgrow`. It holds no rule: it lends JavaScript's data to
//! [`outgrow_job`], and hands back what comes out.
//!
//! The [`exports`] take only numbers. All else crosses as messages, which each side copies, so neither
//! holds a pointer into the other and JavaScript frees nothing. `js/instance.js` is the other end.

#[macro_use]
pub mod exports;
mod failure;
mod host;
mod index;
mod job;
pub mod maplibre;
mod table;
