//! What a field or a message can hold. Constant memory is enforced on the way in.

use std::{
    collections::BTreeSet,
    fmt,
    hash::{Hash, Hasher},
};

use rhai::{Array, Dynamic, ImmutableString, Map};

use super::limits::NESTING;
use crate::words::excerpt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Nothing,
    Truth(bool),
    Number(i64),
    Word(ImmutableString),
    List(Vec<Value>),
    /// In the order of the keys.
    Map(Vec<(ImmutableString, Value)>),
}

/// What one file may keep.
pub(super) struct Vocabulary {
    /// Its quoted words.
    pub(super) words: BTreeSet<ImmutableString>,
    /// Those and its names, which may be the keys of a map.
    pub(super) keys: BTreeSet<ImmutableString>,
    pub(super) numbers: Numbers,
}

/// The numbers that a field or a message may hold.
#[derive(Clone, Copy)]
pub(super) enum Numbers {
    /// Those of a byte, unless the file declares counters.
    Usual,
    Any,
    /// A task has set these, and no declaration widens them.
    Set {
        least: i64,
        most: i64,
    },
}

impl Numbers {
    pub(super) const BYTE: Self = Self::Set {
        least: i8::MIN as i64,
        most: i8::MAX as i64,
    };

    fn admit(self, number: i64) -> Result<Value, String> {
        match self {
            Self::Usual if i8::try_from(number).is_err() => Err(format!(
                "{number}, which is not from −128 to 127. For larger numbers, add \"counters\" to \
                 NEEDS"
            )),
            Self::Set { least, most } if !(least..=most).contains(&number) => Err(format!(
                "{number}, since the task allows only numbers from −{} to {most}",
                -least
            )),
            _ => Ok(Value::Number(number)),
        }
    }
}

impl Vocabulary {
    /// The error says why it cannot be kept, as in "keeps …".
    pub(super) fn admit(&self, value: &Dynamic) -> Result<Value, String> {
        self.admit_within(value, NESTING)
    }

    fn admit_within(&self, value: &Dynamic, nesting: usize) -> Result<Value, String> {
        let known = |among: &BTreeSet<ImmutableString>, word: &str| {
            let error = || {
                format!(
                    "the word \"{}\", which does not stand in the file",
                    excerpt(word)
                )
            };
            among.get(word).cloned().ok_or_else(error)
        };
        let inner = |value| match nesting {
            0 => Err(format!(
                "lists or maps that are nested more than {NESTING} deep"
            )),
            _ => self.admit_within(value, nesting - 1),
        };
        if value.is_unit() {
            Ok(Value::Nothing)
        } else if let Ok(truth) = value.as_bool() {
            Ok(Value::Truth(truth))
        } else if let Ok(number) = value.as_int() {
            self.numbers.admit(number)
        } else if let Some(word) = value.read_lock::<ImmutableString>() {
            known(&self.words, &word).map(Value::Word)
        } else if let Some(list) = value.read_lock::<Array>() {
            list.iter()
                .map(inner)
                .collect::<Result<_, _>>()
                .map(Value::List)
        } else if let Some(map) = value.read_lock::<Map>() {
            let entry =
                |(key, value): (&rhai::Identifier, _)| Ok((known(&self.keys, key)?, inner(value)?));
            map.iter()
                .map(entry)
                .collect::<Result<_, _>>()
                .map(Value::Map)
        } else if let Ok(letter) = value.as_char() {
            Err(format!("'{letter}'. Write it as a word, in double quotes"))
        } else {
            Err("something that is not (), a truth value, a number, a word, a list or a map".into())
        }
    }
}

impl Value {
    pub(super) fn size(&self) -> usize {
        1 + match self {
            Self::List(list) => list.iter().map(Self::size).sum(),
            Self::Map(map) => map.iter().map(|(_, value)| value.size()).sum(),
            _ => 0,
        }
    }

    pub(super) fn to_dynamic(&self) -> Dynamic {
        match self {
            Self::Nothing => Dynamic::UNIT,
            &Self::Truth(truth) => truth.into(),
            &Self::Number(number) => number.into(),
            Self::Word(word) => word.clone().into(),
            Self::List(list) => Dynamic::from_array(list.iter().map(Self::to_dynamic).collect()),
            Self::Map(map) => Dynamic::from_map(to_map(map)),
        }
    }

    pub(super) fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Nothing => serde_json::Value::Null,
            &Self::Truth(truth) => truth.into(),
            &Self::Number(number) => number.into(),
            Self::Word(word) => word.as_str().into(),
            Self::List(list) => list.iter().map(Self::to_json).collect(),
            Self::Map(map) => map
                .iter()
                .map(|(key, value)| (key.as_str(), value.to_json()))
                .collect(),
        }
    }
}

pub(super) fn to_map(entries: &[(ImmutableString, Value)]) -> Map {
    entries
        .iter()
        .map(|(key, value)| (key.as_str().into(), value.to_dynamic()))
        .collect()
}

/// Saved runs hold digests, so this is written out, and depends on neither Rust's version nor
/// Rhai's.
impl Hash for Value {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let mut begin = |tag: u8, number: u64| (tag, number).hash(hasher);
        match self {
            Self::Nothing => begin(0, 0),
            &Self::Truth(truth) => begin(1, truth.into()),
            &Self::Number(number) => begin(2, number as u64),
            Self::Word(word) => {
                begin(3, word.len() as u64);
                hasher.write(word.as_bytes());
            }
            Self::List(list) => {
                begin(4, list.len() as u64);
                list.iter().for_each(|value| value.hash(hasher));
            }
            Self::Map(map) => {
                begin(5, map.len() as u64);
                for (key, value) in map {
                    (Self::Word(key.clone()), value).hash(hasher);
                }
            }
        }
    }
}

/// With no quotation marks, to be short.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("()"),
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => f.write_str(&excerpt(word)),
            Self::List(list) => {
                let values: Vec<_> = list.iter().map(Self::to_string).collect();
                write!(f, "[{}]", values.join(" "))
            }
            Self::Map(map) => write!(f, "{{{}}}", entries_in_words(map)),
        }
    }
}

pub(super) fn entries_in_words(map: &[(ImmutableString, Value)]) -> String {
    let entries: Vec<_> = map
        .iter()
        .map(|(key, value)| format!("{}: {value}", excerpt(key)))
        .collect();
    entries.join(", ")
}
