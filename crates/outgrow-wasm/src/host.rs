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
    /// JavaScript reads them as signed.
    Integers,
    Text,
    Json,
    /// The numbers of labels, which are read where they lie. Their texts have come before.
    Labels,
}

/// Sends bytes or numbers as they lie in memory, which is how a typed array reads them.
pub(crate) fn send<T: Into<f64>>(message: Message, items: &[T]) {
    // SAFETY: the pointer and the length are those of a slice that outlives the call.
    unsafe { tell(message, items.as_ptr().cast(), size_of_val(items)) }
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

/// Receives what `joined` of `js/cells.js` makes: texts with a character between them, and their
/// lengths in UTF-16.
pub(crate) fn receive_texts<T>(collect: fn(&mut dyn Iterator<Item = &str>) -> T) -> T {
    let joined = String::from_utf8(receive()).expect("a TextEncoder gives UTF-8");
    let mut rest = joined.chars();
    let next = |length: u32| {
        let (start, mut units) = (rest.as_str(), 0);
        while units < length as usize {
            units += rest.next().map_or(1, char::len_utf16);
        }
        let text = &start[..start.len() - rest.as_str().len()];
        rest.next();
        text
    };
    collect(&mut receive_array(u32::from_le_bytes).into_iter().map(next))
}

pub(crate) fn receive_strings() -> Vec<String> {
    receive_texts(|texts| texts.map(String::from).collect())
}

pub(crate) fn reply<T: Into<f64>>(name: &str, message: Message, items: &[T]) {
    send(Message::Field, name.as_bytes());
    send(message, items);
}

pub(crate) fn reply_json(name: &str, value: &Value) {
    reply(name, Message::Json, value.to_string().as_bytes());
}
