//! Reports give the names of protocols and checks as `&'static str`, so a file's names are kept for
//! good. Each is kept once, and their number has a bound. Nothing else outlives a file.

use std::{
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

use super::limits::NAME_LETTERS;
use crate::words::printable;

const MOST: usize = 50_000;

static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());

/// The error says that there is no room for another.
pub(super) fn intern(name: &str) -> Result<&'static str, &'static str> {
    let name = short_name(name);
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name.as_str()) {
        return Ok(known);
    } else if names.len() == MOST {
        return Err(
            "more than 50,000 names have been used since the program began; start it again",
        );
    }
    let name = &*name.leak();
    names.insert(name);
    Ok(name)
}

/// As it will be shown.
pub(crate) fn short_name(name: &str) -> String {
    name.chars().take(NAME_LETTERS).map(printable).collect()
}
