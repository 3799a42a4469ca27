//! Messages to and from JavaScript.
//!
//! A question makes JavaScript queue some buffers, which are then received in order. A reply is a
//! series of fields, each a name and then a value.

#![allow(unsafe_code, reason = "a foreign function is unsafe to declare")]

use serde_json::Value;

// SAFETY: `js/instance.js` defines these with the same signatures.
#[link(wasm_import_module = "outgrow")]
unsafe extern "C" {
    /// Reads `length` bytes from `start`, and keeps no view of them.
    fn tell(message: Message, start: *const u8, length: usize);
    /// The length of the next queued buffer.
    safe fn waiting() -> usize;
    /// Writes that buffer to `start`, and drops it from the queue.
    fn take(start: *mut u8);
}

/// In the order of `MESSAGES` in `js/instance.js`.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum Message {
    /// Asks for the cells of the column with this number.
    Column,
    /// Asks for this dotted path to become a column. The answer is empty if no row has it.
    Path,
    /// Asks the canvas for the size of this line.
    Measure,
    Field,
    Floats,
    Integers,
    Text,
    Json,
}

pub(crate) fn send(message: Message, bytes: &[u8]) {
    // SAFETY: the pointer and the length are those of a slice that outlives the call.
    unsafe { tell(message, bytes.as_ptr(), bytes.len()) }
}

pub(crate) fn receive() -> Vec<u8> {
    let mut bytes = vec![0; waiting()];
    // SAFETY: the queue has not changed since `waiting`, so the buffer fills `bytes` exactly.
    unsafe { take(bytes.as_mut_ptr()) };
    bytes
}

/// Receives a typed array, given the `from_le_bytes` of its elements.
pub(crate) fn receive_array<T, const N: usize>(read: impl Fn([u8; N]) -> T) -> Vec<T> {
    receive().as_chunks().0.iter().copied().map(read).collect()
}

pub(crate) fn reply(name: &str, message: Message, bytes: &[u8]) {
    send(Message::Field, name.as_bytes());
    send(message, bytes);
}

pub(crate) fn reply_json(name: &str, value: &Value) {
    reply(name, Message::Json, value.to_string().as_bytes());
}

pub(crate) fn reply_floats(name: &str, numbers: &[f64]) {
    let bytes = Vec::from_iter(numbers.iter().map(|number| number.to_le_bytes()));
    reply(name, Message::Floats, bytes.as_flattened());
}

/// JavaScript reads them as signed.
pub(crate) fn reply_integers(name: &str, numbers: impl Iterator<Item = u32>) {
    let bytes = Vec::from_iter(numbers.map(u32::to_le_bytes));
    reply(name, Message::Integers, bytes.as_flattened());
}
