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
    /// Asks the canvas for the size of a line, which follows a font's number and a space.
    Measure,
    Field,
    Floats,
    /// JavaScript reads them as signed.
    Integers,
    Bytes,
    Text,
    Json,
    /// The numbers of labels, which are read where they lie. Their texts have come before.
    Labels,
}

/// What a typed array holds. It has no padding, and any bytes are one.
pub(crate) trait Element: Copy + Default {}

impl Element for u8 {}
impl Element for u32 {}
impl Element for f64 {}

pub(crate) fn send<T: Element>(message: Message, items: &[T]) {
    // SAFETY: the pointer and the length are those of a slice that outlives the call.
    unsafe { tell(message, items.as_ptr().cast(), size_of_val(items)) }
}

pub(crate) fn receive<T: Element>() -> Vec<T> {
    let mut items = vec![T::default(); waiting().div_ceil(size_of::<T>())];
    // SAFETY: the queue has not changed since `waiting`, so the buffer fits, and any bytes are valid.
    unsafe { take(items.as_mut_ptr().cast()) };
    items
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
    collect(&mut receive::<u32>().into_iter().map(next))
}

pub(crate) fn receive_strings() -> Vec<String> {
    receive_texts(|texts| texts.map(String::from).collect())
}

pub(crate) fn reply<T: Element>(name: &str, message: Message, items: &[T]) {
    send(Message::Field, name.as_bytes());
    send(message, items);
}

pub(crate) fn reply_json(name: &str, value: &Value) {
    reply(name, Message::Json, value.to_string().as_bytes());
}
