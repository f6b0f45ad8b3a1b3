//! A protocol file as a list of tokens.
//!
//! Rhai has a lexer, but it stops at the first mistake and drops comments. This one takes any text,
//! so it also serves an editor in which the text is half typed.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Comment,
    /// A name or a keyword.
    Name,
    Number,
    /// With its quotation marks.
    Text,
    /// Any other single character.
    Sign,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) bytes: Range<usize>,
    /// From 1.
    pub(crate) line: usize,
}

pub(crate) fn tokens(source: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let (mut start, mut line) = (0, 1);
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let (kind, length) = if rest.starts_with("//") {
            (Kind::Comment, rest.find('\n').unwrap_or(rest.len()))
        } else if rest.starts_with("/*") {
            (Kind::Comment, comment_length(rest))
        } else if matches!(first, '"' | '\'' | '`') {
            (Kind::Text, quoted_length(rest, first))
        } else if is_in_name(first) {
            let kind = if first.is_ascii_digit() {
                Kind::Number
            } else {
                Kind::Name
            };
            (
                kind,
                rest.find(|letter| !is_in_name(letter))
                    .unwrap_or(rest.len()),
            )
        } else {
            (Kind::Sign, first.len_utf8())
        };
        let (text, bytes) = (&rest[..length], start..start + length);
        if !first.is_whitespace() {
            tokens.push(Token {
                kind,
                text,
                bytes,
                line,
            });
        }
        line += text.matches('\n').count();
        start += length;
    }
    tokens
}

pub(crate) fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Block comments nest.
fn comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => depth += 1,
            b"*/" if depth == 1 => return at + 2,
            b"*/" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    text.len()
}

/// Only text in backticks goes on past the end of its line.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((at, letter)) = letters.next() {
        match letter {
            '\\' if quote != '`' => {
                letters.next();
            }
            '\n' if quote != '`' => return at,
            _ if letter == quote => return at + 1,
            _ => {}
        }
    }
    text.len()
}

impl<'a> Token<'a> {
    /// What stands between double quotation marks, as it is written.
    pub(super) fn word(&self) -> Option<&'a str> {
        self.text.strip_prefix('"')?.strip_suffix('"')
    }
}
