//! Sends a file to the disk while it is being written, so that little is left to wait for at the end.
//!
//! Advice to write the pages out is not enough: a disk, above all a virtual one, may keep them in a
//! cache of its own until it is told to flush. That blocks, so a thread does it.

use std::fs::File;
use std::io;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

/// Dropping it ends its thread after at most two more flushes.
#[derive(Debug)]
pub(crate) struct Flusher {
    requests: SyncSender<()>,
    thread: JoinHandle<io::Result<()>>,
}

impl Flusher {
    /// `None` if there is no thread or no handle to spare.
    pub(crate) fn start(file: &File) -> Option<Self> {
        let (file, (requests, received)) = (file.try_clone().ok()?, sync_channel(1));
        let flush = move || received.iter().try_for_each(|()| file.sync_data());
        let thread = thread::Builder::new().stack_size(64 << 10).spawn(flush);
        let thread = thread.ok()?;
        Some(Self { requests, thread })
    }

    /// Asks for all that has been written to be flushed, and does not wait.
    pub(crate) fn request(&self) {
        // This fails if a request is waiting anyway, or after an error, which `finish` returns.
        let _ = self.requests.try_send(());
    }

    /// Waits for what was asked for. The system reports a failure only once, so it must not be lost.
    pub(crate) fn finish(self) -> io::Result<()> {
        drop(self.requests);
        (self.thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_failure_on_the_thread_reaches_the_caller() {
        let flush = |file: File| {
            let flusher = Flusher::start(&file).unwrap();
            (0..3).for_each(|_| flusher.request());
            flusher.finish().map_err(|error| error.kind())
        };
        assert_eq!(flush(tempfile::tempfile().unwrap()), Ok(()));
        let pipe = std::os::fd::OwnedFd::from(io::pipe().unwrap().1);
        assert_eq!(flush(pipe.into()), Err(io::ErrorKind::InvalidInput));
    }
}
