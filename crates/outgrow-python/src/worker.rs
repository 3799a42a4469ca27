//! Running work beside the interpreter.
//!
//! The work gets threads of its own that end with it, so a forked process inherits no pool whose
//! threads are gone. They never touch Python: what they need of it, they ask of the calling thread.
//! That thread waits without the GIL and wakes for signals. When it leaves early, as on Ctrl-C, it
//! leaves at once, and the work stops at its next checkpoint.

use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadBuilder, ThreadPoolBuilder};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// The calling thread, as the work sees it.
pub(crate) struct Caller<Q, A> {
    questions: Sender<(Q, Sender<A>)>,
    presence: Weak<()>,
}

impl<Q, A> Caller<Q, A> {
    /// The caller's answer, unless it has left.
    pub(crate) fn ask(&self, question: Q) -> Option<A> {
        let (reply, answer) = channel();
        self.questions.send((question, reply)).ok()?;
        answer.recv().ok()
    }

    /// Whether anyone still waits for the work.
    pub(crate) fn checkpoint(&self) -> ControlFlow<()> {
        match self.presence.strong_count() {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }
}

/// Runs `work` on `threads` threads, or on one a core for 0, and gives its questions to `answer`.
pub(crate) fn run<Q: Send + 'static, A: Send + 'static, T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    answer: impl Fn(Q) -> PyResult<A>,
    work: impl FnOnce(&Caller<Q, A>) -> T + Send + 'static,
) -> PyResult<T> {
    let (questions, mut asked) = channel();
    let presence = Arc::new(());
    let caller = Caller {
        questions,
        presence: Arc::downgrade(&presence),
    };
    let worker = thread::Builder::new().spawn(move || {
        let pool = ThreadPoolBuilder::new().num_threads(threads);
        pool.build_scoped(ThreadBuilder::run, |pool| pool.install(|| work(&caller)))
    })?;
    loop {
        let asked = &mut asked;
        match py.detach(move || asked.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok((question, reply)) => drop(reply.send(answer(question)?)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        py.check_signals()?;
    }
    let failure = match py.detach(|| worker.join()) {
        Ok(Ok(result)) => return Ok(result),
        Ok(Err(error)) => format!("can't start the threads: {error}"),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            format!("a fault in outgrow itself: {}", text.unwrap_or("unknown"))
        }
    };
    Err(PyRuntimeError::new_err(failure))
}
