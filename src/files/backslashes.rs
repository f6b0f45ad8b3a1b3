//! TeX in the strings of a RON file, where a backslash means something else.

const HINT: &str =
    r"Write `\\` for a backslash. TeX is not typeset, so type the sign itself, such as ≠ or Θ.";

/// The commands that begin as an escape does, and that nobody means as one.
const COMMANDS: &str = "nabla natural nearrow neg neq newline nexists ngeq nleq nmid noindent notin \
     nsubseteq nwarrow rangle rbrace rceil ref rfloor rho right rightarrow rightarrowtail \
     rm rvert tan tau text textbf textit textrm textsc texttt tfrac therefore theta tilde \
     times to top triangle";
/// These may well be a line break and a word, unless they stand between dollars.
const SHORT_COMMANDS: [&str; 4] = ["ne", "ni", "not", "nu"];

/// Each backslash of a string that is not itself escaped: its place, what follows, and whether
/// dollars enclose it.
fn escapes(string: &str) -> impl Iterator<Item = (usize, &str, bool)> {
    let (mut is_escaped, mut is_maths) = (false, false);
    string
        .bytes()
        .enumerate()
        .filter_map(move |(offset, byte)| {
            is_maths ^= byte == b'$';
            is_escaped = byte == b'\\' && !is_escaped;
            is_escaped.then(|| (offset, &string[offset + 1..], is_maths))
        })
}

/// The word after a backslash, or else the one sign.
fn command(after: &str) -> &str {
    let length = after
        .find(|letter: char| !letter.is_ascii_alphabetic())
        .unwrap_or(after.len());
    &after[..after.ceil_char_boundary(length.clamp(1, 20))]
}

/// The first backslash in a string that RON would refuse: its place, the cause and the remedy.
pub(super) fn fault(string: &str) -> Option<(usize, String, &'static str)> {
    let is_escape = |after: &str| match after.as_bytes() {
        [b'x', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [b'u', b'{', ..] | [b'\'' | b'"' | b'\\' | b'n' | b'r' | b't' | b'0', ..] => true,
        _ => false,
    };
    let (offset, after, _) = escapes(string).find(|&(_, after, _)| !is_escape(after))?;
    Some((
        offset,
        format!(r"`\{}` means nothing in a text", command(after)),
        HINT,
    ))
}

/// The commands in a string that RON takes for a line break or a tab and some letters, each with
/// its place.
pub(super) fn misread(string: &str) -> impl Iterator<Item = (usize, &str)> {
    escapes(string).filter_map(|(offset, after, is_maths)| {
        let name = command(after);
        let is_tex = COMMANDS.split(' ').any(|known| known == name)
            || (is_maths && SHORT_COMMANDS.contains(&name));
        is_tex.then_some((offset, name))
    })
}

/// Of commands that were misread, the first of which is on this line.
pub(super) fn warning(line: usize, names: &[&str]) -> String {
    let names: Vec<_> = names.iter().map(|name| format!(r"`\{name}`")).collect();
    let (names, place) = (
        names.join(", "),
        if names.len() == 1 { "On" } else { "From" },
    );
    format!("{place} line {line}, the start of {names} is read as a line break or a tab. {HINT}")
}
