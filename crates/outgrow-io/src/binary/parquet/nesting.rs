//! Structs, lists and maps, put together again from their leaves as JSON.
//!
//! This is Dremel's record assembly. All the leaves under a node agree on whether it is null, empty
//! or continued, so the first is asked, and a null or an empty list takes one entry from each.

use std::ops::Range;

use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::Type as Declared;

use super::leaf::Leaf;
use super::scalar::Meaning;
use crate::binary::cells::too_large;
use crate::cell::{Cell, Type};
use crate::error::Error;
use crate::limits::MAX_RECORD_BYTES;
use crate::syntax::json::push_string;

#[derive(Clone)]
pub(super) struct Node {
    pub(super) form: Form,
    pub(super) leaves: Range<usize>,
    /// An entry with a lower definition makes it null.
    definition: i16,
}

#[derive(Clone)]
pub(super) enum Form {
    Scalar(Meaning, Type),
    Struct(Vec<(String, Node)>),
    /// The ordinates of a GeoArrow position, written as an array.
    Position(Vec<(String, Node)>),
    /// A map's item is a struct of the key and the value.
    List {
        item: Box<Node>,
        repetition: i16,
        is_map: bool,
    },
}

/// The levels of a node's parent.
#[derive(Clone, Copy, Default)]
struct Levels {
    definition: i16,
    repetition: i16,
}

/// A node for each column of the schema.
pub(super) fn columns(root: &Declared) -> Vec<(String, Node)> {
    children(root, Levels::default(), &mut 0)
}

fn children(group: &Declared, levels: Levels, leaf: &mut usize) -> Vec<(String, Node)> {
    let named =
        |child: &std::sync::Arc<Declared>| (child.name().to_owned(), node(child, levels, leaf));
    group.get_fields().iter().map(named).collect()
}

fn repetition(declared: &Declared) -> Repetition {
    let info = declared.get_basic_info();
    if info.has_repetition() {
        info.repetition()
    } else {
        Repetition::REQUIRED
    }
}

fn node(declared: &Declared, mut levels: Levels, leaf: &mut usize) -> Node {
    match repetition(declared) {
        Repetition::REPEATED => {
            return list(levels, false, |levels| content(declared, levels, leaf));
        }
        Repetition::OPTIONAL => levels.definition += 1,
        Repetition::REQUIRED => {}
    }
    content(declared, levels, leaf)
}

fn list(levels: Levels, is_map: bool, item: impl FnOnce(Levels) -> Node) -> Node {
    let inner = Levels {
        definition: levels.definition + 1,
        repetition: levels.repetition + 1,
    };
    let item = Box::new(item(inner));
    let leaves = item.leaves.clone();
    Node {
        form: Form::List {
            item,
            repetition: inner.repetition,
            is_map,
        },
        leaves,
        definition: levels.definition,
    }
}

/// The node, once `levels` count its own repetition.
fn content(declared: &Declared, levels: Levels, leaf: &mut usize) -> Node {
    let first = *leaf;
    let form = if declared.is_primitive() {
        *leaf += 1;
        let meaning = Meaning::of(declared);
        Form::Scalar(meaning, meaning.cell_type(declared.get_physical_type()))
    } else {
        let annotation = declared.get_basic_info().converted_type();
        if let [entry] = declared.get_fields()
            && repetition(entry) == Repetition::REPEATED
            && annotation != ConvertedType::NONE
        {
            let fields = if entry.is_group() {
                entry.get_fields()
            } else {
                &[]
            };
            // In the lists of old writers the repeated group is itself the item.
            let is_item = entry.name() == "array" || entry.name().ends_with("_tuple");
            let is_map = annotation != ConvertedType::LIST && fields.len() == 2;
            return list(levels, is_map, |levels| match fields {
                [item] if !is_item => node(item, levels, leaf),
                _ => content(entry, levels, leaf),
            });
        }
        Form::Struct(children(declared, levels, leaf))
    };
    Node {
        form,
        leaves: first..*leaf,
        definition: levels.definition,
    }
}

impl Node {
    pub(super) fn cell_type(&self) -> Type {
        match self.form {
            Form::Scalar(_, kind) => kind,
            _ => Type::Json,
        }
    }

    /// The member at a dotted path, if only structs lie on the way.
    pub(super) fn member(&self, path: &str) -> Option<&Self> {
        let Form::Struct(members) = &self.form else {
            return None;
        };
        members
            .iter()
            .find_map(|(name, member)| match path.strip_prefix(name.as_str())? {
                "" => Some(member),
                rest => member.member(rest.strip_prefix('.')?),
            })
    }

    /// Takes the structs at the bottom of its lists for positions.
    pub(super) fn hold_positions(&mut self) {
        match &mut self.form {
            Form::List { item, .. } => item.hold_positions(),
            Form::Struct(members) => self.form = Form::Position(std::mem::take(members)),
            _ => {}
        }
    }
}

/// Cursors on the leaves of one column, of which the first has the number `first`.
pub(super) struct Assembler<'a> {
    pub(super) leaves: &'a mut [Leaf],
    pub(super) first: usize,
    pub(super) out: &'a mut Vec<u8>,
}

impl Assembler<'_> {
    /// Appends the node's next value.
    pub(super) fn json(&mut self, node: &Node) -> Result<(), Error> {
        if self.out.len() > MAX_RECORD_BYTES {
            return Err(too_large("the value", MAX_RECORD_BYTES));
        }
        let own = node.leaves.start - self.first..node.leaves.end - self.first;
        let definition = self.leaves[own.clone()]
            .first()
            .map_or(-1, Leaf::definition);
        let mut nothing = |json: &[u8]| {
            self.out.extend(json);
            self.leaves[own.clone()]
                .iter_mut()
                .try_for_each(|leaf| leaf.next().map(drop))
        };
        match &node.form {
            _ if definition < node.definition => nothing(b"null"),
            Form::List { is_map, .. } if definition == node.definition => {
                nothing(if *is_map { b"{}" } else { b"[]" })
            }
            Form::Scalar(meaning, _) => {
                let mut text = String::new();
                let cell = self.leaves[own.start]
                    .next()?
                    .map(|value| meaning.cell(value, &mut text));
                push_cell(self.out, cell.transpose()?.unwrap_or(Cell::Null));
                Ok(())
            }
            Form::Struct(members) => self.members(members, *b"{}", |out, _, name| {
                push_string(out, name);
                out.push(b':');
            }),
            Form::Position(members) => self.members(members, *b"[]", |out, index, name| {
                if (index, name) == (2, "m") {
                    out.extend(b"NaN,");
                }
            }),
            Form::List {
                item,
                repetition,
                is_map,
            } => {
                let [open, close] = if *is_map { *b"{}" } else { *b"[]" };
                self.out.push(open);
                loop {
                    match &item.form {
                        Form::Struct(pair) if *is_map => self.entry(&pair[0].1, &pair[1].1)?,
                        _ => self.json(item)?,
                    }
                    if self.leaves[own.start].repetition() != *repetition {
                        self.out.push(close);
                        return Ok(());
                    }
                    self.out.push(b',');
                }
            }
        }
    }

    fn members(
        &mut self,
        members: &[(String, Node)],
        [open, close]: [u8; 2],
        introduce: fn(&mut Vec<u8>, usize, &str),
    ) -> Result<(), Error> {
        self.out.push(open);
        for (index, (name, member)) in members.iter().enumerate() {
            self.out.extend((index > 0).then_some(b','));
            introduce(self.out, index, name);
            self.json(member)?;
        }
        self.out.push(close);
        Ok(())
    }

    /// A key that is not a text becomes the text of its JSON.
    fn entry(&mut self, key: &Node, value: &Node) -> Result<(), Error> {
        let start = self.out.len();
        self.json(key)?;
        if self.out[start] != b'"' {
            let key = self.out.split_off(start);
            push_string(self.out, &String::from_utf8_lossy(&key));
        }
        self.out.push(b':');
        self.json(value)
    }
}

fn push_cell(out: &mut Vec<u8>, cell: Cell<'_>) {
    match cell {
        Cell::Null => out.extend(b"null"),
        Cell::Float(value) if !value.is_finite() => out.extend(b"null"),
        Cell::Json(json) => out.extend(json.as_bytes()),
        Cell::Bool(_) | Cell::Int(_) | Cell::UInt(_) | Cell::Float(_) => {
            out.extend(cell.text().as_bytes())
        }
        _ => push_string(out, &cell.text()),
    }
}
