//! What an expression depends on, found by one walk over its tree.

use std::collections::BTreeSet;

use maplibre_expr::{Expr, Type, Value};

use crate::feature::Attributes;
use crate::zooms::Zooms;

/// Operators on numbers, whose arguments the type checker does not mark as such.
const ARITHMETIC: &str =
    "+ - * / % ^ abs ceil floor round ln log2 log10 sqrt min max number to-number";

/// The inputs of some expressions. While they stay the same, so does every result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reads {
    keys: BTreeSet<String>,
    /// Those of them that stand where a number is wanted.
    numeric: BTreeSet<String>,
    /// Whether a key is computed, so that any property may be read.
    any_key: bool,
    id: bool,
    pub(crate) geometry_type: bool,
    /// The whole zooms at which a result may differ from that of the zoom before.
    pub(crate) changes: Zooms,
    pub(crate) operators: BTreeSet<String>,
}

impl Reads {
    pub(crate) fn of(tree: &Expr) -> Self {
        let mut reads = Self::default();
        reads.walk(tree);
        reads
    }

    pub(crate) fn of_all<'r>(all: impl IntoIterator<Item = &'r Self>) -> Self {
        let mut sum = Self::default();
        for reads in all {
            sum.keys.extend(reads.keys.iter().cloned());
            sum.numeric.extend(reads.numeric.iter().cloned());
            sum.any_key |= reads.any_key;
            sum.id |= reads.id;
            sum.geometry_type |= reads.geometry_type;
            sum.changes = sum.changes | reads.changes;
            sum.operators.extend(reads.operators.iter().cloned());
        }
        sum
    }

    /// Those of a client that reads these properties, or any if there is no list.
    pub(crate) fn of_keys(keys: Option<impl IntoIterator<Item: Into<String>>>) -> Self {
        Self {
            any_key: keys.is_none(),
            keys: keys.into_iter().flatten().map(Into::into).collect(),
            ..Self::default()
        }
    }

    /// The properties that are read by name.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().map(String::as_str)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.any_key || self.keys.contains(key)
    }

    pub(crate) fn is_numeric(&self, key: &str) -> bool {
        self.numeric.contains(key)
    }

    /// Whether a feature's id is read, or names its state.
    pub(crate) fn needs_id(&self) -> bool {
        self.id || self.operators.contains("feature-state")
    }

    /// The part of a feature that is read. Features that agree on it give the same results.
    pub(crate) fn part_of(&self, attributes: &Attributes) -> Attributes {
        let read = (attributes.properties.iter()).filter(|(key, _)| self.has(key));
        Attributes {
            id: attributes.id.filter(|_| self.id),
            kind: attributes.kind,
            properties: read.cloned().collect(),
        }
    }

    fn walk(&mut self, tree: &Expr) {
        match tree {
            Expr::Literal(_) | Expr::Var(_) => {}
            Expr::Call { op, args } => {
                self.call(op, args);
                self.walk_all(args);
            }
            Expr::Let { bindings, body } => {
                self.walk_all(bindings.iter().map(|(_, value)| value).chain([&**body]));
            }
            Expr::Match {
                input,
                arms,
                default,
            } => self.walk_all(arms.iter().map(|arm| &arm.1).chain([&**input, default])),
            Expr::Step {
                input,
                output0,
                stops,
            } => {
                let steps = stops.iter().map(|stop| Zooms::only(stop.0.ceil() as u8));
                self.curve(input, steps.collect(), stops);
                self.walk(output0);
            }
            Expr::Interpolate { input, stops, .. } => {
                let [first, last] =
                    [stops.first(), stops.last()].map(|it| it.map_or(0.0, |it| it.0));
                self.curve(input, Zooms::meeting(&(first + 1.0..last + 1.0)), stops);
            }
            Expr::Format(sections) => {
                for section in sections {
                    let options = [&section.scale, &section.font, &section.text_color];
                    self.walk_all(options.into_iter().flatten().chain([&section.content]));
                }
            }
            Expr::NumberFormat {
                value,
                locale,
                currency,
                min_fraction_digits: least,
                max_fraction_digits: most,
                unit,
            } => {
                let options = [locale, currency, least, most, unit].into_iter().flatten();
                self.walk_all(options.chain([value]).map(AsRef::as_ref));
            }
            Expr::Assert(kind, inner) | Expr::Coerce(kind, inner) => {
                if *kind == Type::Number {
                    self.want_number(inner);
                }
                self.walk(inner);
            }
            Expr::Within(_) => self.call("within", &[]),
            Expr::Distance(_) => self.call("distance", &[]),
            Expr::Collator { .. } => self.call("collator", &[]),
        }
    }

    fn walk_all<'t>(&mut self, trees: impl IntoIterator<Item = &'t Expr>) {
        trees.into_iter().for_each(|tree| self.walk(tree));
    }

    /// A curve over the zoom changes only at the `changes` of its stops.
    fn curve(&mut self, input: &Expr, changes: Zooms, stops: &[(f64, Expr)]) {
        match input {
            Expr::Call { op, .. } if op == "zoom" => self.changes = self.changes | changes,
            _ => self.walk(input),
        }
        self.walk_all(stops.iter().map(|(_, output)| output));
    }

    fn want_number(&mut self, tree: &Expr) {
        let Expr::Call { op, args } = tree else {
            return;
        };
        match (op.as_str(), &args[..]) {
            ("get", [Expr::Literal(Value::String(key))]) => drop(self.numeric.insert(key.clone())),
            ("coalesce", _) => args.iter().for_each(|option| self.want_number(option)),
            _ => {}
        }
    }

    fn call(&mut self, operator: &str, arguments: &[Expr]) {
        let is_number = |tree: &Expr| matches!(tree, Expr::Literal(Value::Number(_)));
        if ARITHMETIC.split(' ').any(|it| it == operator)
            || ["<", "<=", ">", ">="].contains(&operator) && arguments.iter().any(is_number)
        {
            arguments.iter().for_each(|tree| self.want_number(tree));
        }
        match (operator, arguments) {
            ("get" | "has", [Expr::Literal(Value::String(key))]) => {
                self.keys.insert(key.clone());
            }
            ("get" | "has", [_]) | ("properties", _) => self.any_key = true,
            ("id", _) => self.id = true,
            ("geometry-type", _) => self.geometry_type = true,
            ("zoom", _) => self.changes = Zooms::ALL,
            _ => {}
        }
        self.operators.insert(operator.into());
    }
}
