//! Why a call has no result.

use std::fmt::Display;

use outgrow_job::{ErrorKind, Spelling};
use serde_json::json;

use crate::host::reply_json;

pub(crate) struct Failure {
    kind: ErrorKind,
    message: String,
    row: Option<usize>,
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self {
            kind: ErrorKind::Usage,
            message: message.to_string(),
            row: None,
        }
    }

    pub(crate) fn reply(self) {
        let kind = match self.kind {
            ErrorKind::Usage => "usage",
            _ => "data",
        };
        let message = Spelling::Camel.apply(&self.message);
        let error = json!({ "kind": kind, "message": message, "row": self.row });
        reply_json("error", &error);
    }
}

impl From<outgrow_job::Error> for Failure {
    fn from(error: outgrow_job::Error) -> Self {
        Self {
            kind: error.kind(),
            message: error.to_string(),
            row: error.row(),
        }
    }
}
