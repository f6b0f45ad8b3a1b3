//! Text that takes its numbers and labels from the run: "Its label is {=label 2,0}."

use super::fact::Fact;
use crate::words::excerpt;

const OPENING: &str = "{=";
/// Some facts take a pass over the whole scene.
pub(super) const MAX_FACTS: usize = 200;

/// The text with each fact replaced by what `value` makes of it.
pub(super) fn fill(text: &str, mut value: impl FnMut(Fact) -> String) -> Result<String, String> {
    let (mut filled, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once(OPENING) {
        filled += before;
        if let Some(after) = after.strip_prefix('=') {
            filled += OPENING;
            rest = after;
            continue;
        }
        let (fact, after) = after
            .split_once('}')
            .ok_or_else(|| format!("`{{={}` has no `}}`", excerpt(after)))?;
        filled += &value(fact.parse()?);
        rest = after;
    }
    Ok(filled + rest)
}

/// Text that [`fill`] gives back as it is.
pub(super) fn literal(text: &str) -> String {
    text.replace(OPENING, "{==")
}

/// The fact, if the text is one and nothing else.
pub(super) fn sole_fact(text: &str) -> Option<Fact> {
    text.trim()
        .strip_prefix(OPENING)?
        .strip_suffix('}')?
        .parse()
        .ok()
}
