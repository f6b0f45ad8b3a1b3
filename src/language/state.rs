//! The states and messages of a protocol file. Their size follows the file, and a copy is only a
//! pointer.

use std::{
    fmt,
    hash::{Hash, Hasher},
    ops::Deref,
    sync::Arc,
};

use rhai::{Dynamic, ImmutableString};

use super::{
    mistake::Mistake,
    value::{Value, entries_in_words, to_map},
};
use crate::{
    engine::Digest,
    protocol::{KindId, Received},
    words::excerpt,
};

pub(super) type State = Shared<Memory>;
pub(super) type Message = Shared<Letter>;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Memory {
    /// In the order of `STATE`.
    pub(super) fields: Vec<Value>,
    /// `wake` has yet to run.
    pub(super) is_asleep: bool,
    pub(super) is_seed: bool,
    /// What went wrong in `scramble`. The particle's first activation reports it.
    pub(super) mistake: Option<Mistake>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Letter {
    pub(super) kind: ImmutableString,
    /// Its place in the description, which follows from `kind`.
    pub(super) id: KindId,
    pub(super) fields: Vec<(ImmutableString, Value)>,
}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (u8::from(self.is_asleep), u8::from(self.is_seed)).hash(hasher);
        self.fields.iter().for_each(|value| value.hash(hasher));
    }
}

impl Hash for Letter {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (
            Value::Word(self.kind.clone()),
            Value::Map(self.fields.clone()),
        )
            .hash(hasher);
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&excerpt(&self.kind))?;
        if self.fields.is_empty() {
            Ok(())
        } else {
            write!(f, " ({})", entries_in_words(&self.fields))
        }
    }
}

/// A message as its taker reads it.
pub(super) fn as_read(received: &Received<Message>) -> Dynamic {
    let mut map = to_map(&received.message.fields);
    map.insert("kind".into(), received.message.kind.clone().into());
    map.insert("port".into(), (received.port.index() as i64).into());
    map.insert(
        "sender_port".into(),
        (received.sender_port.index() as i64).into(),
    );
    map.into()
}

/// A value with the digest of its content, so that hashing and comparing it take no time.
#[derive(Clone)]
pub(super) struct Shared<T>(Arc<(Digest, T)>);

impl<T: Hash> From<T> for Shared<T> {
    fn from(content: T) -> Self {
        Self(Arc::new((Digest::of(&content), content)))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.1
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.0.hash(hasher);
    }
}
