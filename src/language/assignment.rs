//! Lets a file write `me.at(port).field = value`.
//!
//! Rhai assigns to nothing that has a call on its way, though it does through an index. So such a
//! statement is handed to it as `me[port].field = value`, and one with `at_tail` as
//! `me[[port]].field = value`. Every line keeps its number.

use super::tokens::{Kind, Token, tokens};

pub(super) fn through_indexes(text: &str) -> String {
    let mut code = tokens(text);
    code.retain(|token| token.kind != Kind::Comment);
    let closers = closers(&code);
    let mut written: Vec<&str> = code.iter().map(|token| token.text).collect();
    for (place, call) in code.windows(3).enumerate() {
        let (open, close) = match [call[0].text, call[1].text, call[2].text] {
            [".", "at", "("] => ("[", "]"),
            [".", "at_tail", "("] => ("[[", "]]"),
            _ => continue,
        };
        if let Some(end) = closers[place + 2]
            && is_assigned(&code, &closers, end + 1)
        {
            written[place..place + 3].copy_from_slice(&["", "", open]);
            written[end] = close;
        }
    }
    let (mut result, mut copied) = (String::new(), 0);
    for (token, written) in code.iter().zip(written) {
        let padding = " ".repeat(token.text.len().saturating_sub(written.len()));
        result.extend([&text[copied..token.bytes.start], written, &padding]);
        copied = token.bytes.end;
    }
    result + &text[copied..]
}

/// For each opening bracket, the place of the one that closes it.
fn closers(code: &[Token]) -> Vec<Option<usize>> {
    let (mut closers, mut open) = (vec![None; code.len()], Vec::new());
    for (place, token) in code.iter().enumerate() {
        match token.text {
            "(" | "[" => open.push(place),
            ")" | "]" if let Some(start) = open.pop() => closers[start] = Some(place),
            _ => {}
        }
    }
    closers
}

/// Whether fields and indexes follow from this place on, and then `=` or the like of `+=`.
fn is_assigned(code: &[Token], closers: &[Option<usize>], mut place: usize) -> bool {
    let text = |place: usize| code.get(place).map_or("", |token| token.text);
    loop {
        place = match (text(place), text(place + 1)) {
            (".", _) => place + 2,
            ("[", _) if let Some(end) = closers[place] => end + 1,
            ("=", next) => return !matches!(next, "=" | ">"),
            ("+" | "-" | "*" | "/" | "%" | "&" | "|" | "^", "=") => return true,
            _ => return false,
        };
    }
}
