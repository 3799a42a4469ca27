//! What the text of a coordinate system states, found without a registry.
//!
//! WKT is read as a tree of bracketed lists, whatever its dialect, in one pass.

use std::ops::Range;

use serde_json::Value;

const MAX_DEPTH: usize = 32;

/// The codes that Web Mercator had before it got its own.
const WEB_MERCATOR: [&str; 3] = ["900913", "102100", "102113"];

/// The parts of a definition that we look at ourselves.
#[derive(Default)]
pub(super) struct Statement {
    pub(super) name: Option<String>,
    pub(super) epsg: Option<u32>,
}

/// A keyword of WKT with its list.
pub(super) struct Node<'a> {
    pub(super) keyword: &'a str,
    /// The numbers, words and texts in the list, each with its place in the whole text.
    pub(super) values: Vec<(&'a str, Range<usize>)>,
    pub(super) children: Vec<Node<'a>>,
}

impl Statement {
    /// An error says that the text is malformed, or nested too deeply to be handed to a parser.
    pub(super) fn of(text: &str) -> Result<Self, String> {
        if text.starts_with('{') {
            let json: Value = text.parse().map_err(|error| format!("{error}"))?;
            let id = json.get("id").unwrap_or(&json["ids"][0]);
            let number = id["code"]
                .as_str()
                .map_or(id["code"].to_string(), Into::into);
            return Ok(Self {
                name: json["name"].as_str().map(Into::into),
                epsg: id["authority"]
                    .as_str()
                    .and_then(|authority| code(authority, &number)),
            });
        }
        if text.contains(['[', '(']) {
            let root = Node::parse(text)?;
            return Ok(Self {
                name: root.value(0).map(Into::into),
                epsg: root.ids().find_map(|id| code(id.value(0)?, id.value(1)?)),
            });
        }
        // `EPSG:27700`, `urn:ogc:def:crs:EPSG::27700`, `http://www.opengis.net/def/crs/EPSG/0/27700`
        let parts = || text.split([':', '/', '#']).filter(|part| !part.is_empty());
        let count = |names: &[&str]| parts().filter(|part| is_one_of(part, names)).count();
        let epsg = if count(&["4326", "CRS84", "CRS84h", "84", "WGS84", "WGS 84"]) > 0 {
            Some(4326)
        } else if count(&WEB_MERCATOR) > 0 {
            Some(3857)
        } else if parts().count() == 1 || count(&["EPSG", "epsg.xml"]) == 1 {
            parts().rev().find_map(|part| code("EPSG", part))
        } else {
            None
        };
        Ok(Self { name: None, epsg })
    }
}

pub(super) fn is_one_of(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}

fn code(authority: &str, code: &str) -> Option<u32> {
    if is_one_of(code, &["CRS84", "CRS84h"]) {
        return Some(4326);
    }
    (code.trim().parse().ok()).filter(|_| authority.eq_ignore_ascii_case("EPSG"))
}

impl<'a> Node<'a> {
    /// The first node of a text.
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let (mut open, mut start, mut is_quoted) = (Vec::<Self>::new(), 0, false);
        for (at, byte) in text.bytes().enumerate() {
            is_quoted ^= byte == b'"';
            if is_quoted || !b"[(,)]".contains(&byte) {
                continue;
            }
            let (word, place) = (text[start..at].trim(), start..at);
            start = at + 1;
            if b"[(".contains(&byte) {
                if open.len() == MAX_DEPTH {
                    return Err(format!("it is nested more than {MAX_DEPTH} levels deep"));
                }
                open.push(Self {
                    keyword: word,
                    values: Vec::new(),
                    children: Vec::new(),
                });
                continue;
            }
            let mut node = open
                .pop()
                .ok_or("it does not start with a keyword and a bracket")?;
            node.values
                .extend((!word.is_empty()).then(|| (word.trim_matches('"'), place)));
            match (byte, open.last_mut()) {
                (b',', _) => open.push(node),
                (_, Some(parent)) => parent.children.push(node),
                (_, None) => return Ok(node),
            }
        }
        Err("it is cut short".into())
    }

    pub(super) fn value(&self, index: usize) -> Option<&'a str> {
        self.values.get(index).map(|(value, _)| *value)
    }

    /// The children that name it by an authority and a code.
    pub(super) fn ids(&self) -> impl Iterator<Item = &Self> {
        (self.children.iter()).filter(|child| is_one_of(child.keyword, &["ID", "AUTHORITY"]))
    }
}
