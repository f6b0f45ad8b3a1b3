//! A fingerprint of every state and queue, the same on every machine.

use std::{
    fmt,
    hash::{Hash, Hasher},
};

use serde::{Deserialize, Serialize};

/// A hash of every state and queue. It prints as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Digest(u64);

impl Digest {
    pub(crate) fn of(value: &impl Hash) -> Self {
        let mut hasher = PortableHasher(0x243F_6A88_85A3_08D3);
        value.hash(&mut hasher);
        Self(hasher.finish())
    }
}

/// The standard hashers may change between releases, and take integers in the machine's own width
/// and byte order. This one widens each to 64 bits. Those in an array come as raw bytes, so a state
/// must hold no array of `usize`.
struct PortableHasher(u64);

macro_rules! widen {
    ($($method:ident: $integer:ty),*) => {
        $(fn $method(&mut self, value: $integer) {
            self.write_u64(value as u64);
        })*
    };
}

impl Hasher for PortableHasher {
    widen!(write_u8: u8, write_u16: u16, write_u32: u32, write_usize: usize, write_isize: isize);

    fn write_u64(&mut self, value: u64) {
        let mixed = (self.0 ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = (mixed ^ mixed >> 29).wrapping_add(1);
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes.iter() {
            self.write_u8(byte);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl From<Digest> for String {
    fn from(digest: Digest) -> Self {
        digest.to_string()
    }
}

impl TryFrom<String> for Digest {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        u64::from_str_radix(&text, 16)
            .map(Self)
            .map_err(|_| "a digest is 16 hexadecimal digits")
    }
}
