//! `outgrow restyle`.
