//! Laying out the RON that is written, so that people can read and change it.

use serde::Serialize;

use super::ron_text::options;

/// For `skip_serializing_if`.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// One value on one line.
pub(crate) fn inline(value: &impl Serialize) -> String {
    with_depth(value, 0)
}

/// One value, with a line for each field or entry down to this depth.
pub(crate) fn with_depth(value: &impl Serialize, depth: usize) -> String {
    let style = ron::ser::PrettyConfig::new()
        .depth_limit(depth)
        .new_line("\n");
    options()
        .to_string_pretty(value, style)
        .expect("the stored types are all plain data")
}

/// A list with an entry a line. The stored files need this and [`record`], since `ron` breaks lines
/// at one depth throughout a value, and writes an empty list as `[]` where a scene or a draft has
/// two lines.
pub(crate) fn list(entries: impl IntoIterator<Item = String>) -> String {
    format!("[{}\n]", indented(entries))
}

/// A struct with a line for each field that has a value.
pub(crate) fn record<const N: usize>(fields: [(&str, Option<String>); N]) -> String {
    format!(
        "({}\n)",
        indented(
            fields
                .into_iter()
                .filter_map(|(name, value)| Some(format!("{name}: {}", value?)))
        )
    )
}

fn indented(entries: impl IntoIterator<Item = String>) -> String {
    entries.into_iter().fold(String::new(), |text, entry| {
        text + "\n    " + &entry.replace('\n', "\n    ") + ","
    })
}
