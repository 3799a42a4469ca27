//! Why a call has no result.

use std::fmt::Display;

use outgrow_job::{ErrorKind, Spelling};
use serde_json::json;

use crate::host::reply_json;

pub(crate) enum Failure {
    /// Only the full module can do this.
    NeedsFull,
    Error {
        kind: ErrorKind,
        message: String,
        row: Option<usize>,
    },
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Error {
            kind: ErrorKind::Usage,
            message: message.to_string(),
            row: None,
        }
    }

    pub(crate) fn reply(self) {
        let Self::Error { kind, message, row } = self else {
            return reply_json("needs_full", &true.into());
        };
        let kind = match kind {
            ErrorKind::Usage => "usage",
            ErrorKind::Memory => "memory",
            _ => "data",
        };
        let message = Spelling::Camel.apply(&message);
        let error = json!({ "kind": kind, "message": message, "row": row });
        reply_json("error", &error);
    }
}

impl From<outgrow_job::Error> for Failure {
    fn from(error: outgrow_job::Error) -> Self {
        Self::Error {
            kind: error.kind(),
            message: error.to_string(),
            row: error.row(),
        }
    }
}
