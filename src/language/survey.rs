//! What can be read from a file's tokens without running it: its functions, captions and words.

use std::collections::BTreeMap;

use super::tokens::{Kind, Token, tokens};
use crate::engine::Digest;

pub(super) struct Survey {
    /// From the `//!` comments.
    pub(super) description: String,
    pub(super) functions: Vec<Function>,
    /// Each `const` at the top level, with its line.
    pub(super) constants: Vec<(String, usize)>,
    /// The keys of `STATE`, in the order in which they are written.
    pub(super) field_order: Vec<String>,
    /// These three are in the order of their first use.
    pub(super) message_kinds: Vec<String>,
    pub(super) events: Vec<String>,
    pub(super) roles: Vec<String>,
    pub(super) words_of_field: BTreeMap<String, Vec<String>>,
    pub(super) behaviour: Digest,
    /// How often each name stands in it.
    mentions: BTreeMap<String, usize>,
}

pub(super) struct Function {
    pub(super) name: String,
    /// From its `///` comments.
    pub(super) caption: String,
    pub(super) first_line: usize,
    pub(super) last_line: usize,
}

impl Survey {
    pub(super) fn new(text: &str) -> Self {
        let all = tokens(text);
        let code: Vec<_> = all
            .iter()
            .filter(|token| token.kind != Kind::Comment)
            .cloned()
            .collect();
        let mut mentions = BTreeMap::new();
        for token in code.iter().filter(|token| token.kind == Kind::Name) {
            *mentions.entry(token.text.into()).or_default() += 1;
        }
        let mut survey = Self {
            mentions,
            description: join(
                all.iter()
                    .filter_map(|token| token.text.strip_prefix("//!")),
            ),
            functions: Vec::new(),
            constants: Vec::new(),
            field_order: Vec::new(),
            message_kinds: Vec::new(),
            events: Vec::new(),
            roles: Vec::new(),
            words_of_field: BTreeMap::new(),
            behaviour: Digest::of(&Vec::from_iter(code.iter().map(|token| token.text))),
        };
        let mut depth = 0;
        for (place, token) in code.iter().enumerate() {
            let rest = &code[place + 1..];
            match (token.text, rest.first()) {
                ("fn", Some(name)) if depth == 0 => survey.functions.push(Function {
                    name: name.text.into(),
                    caption: caption(&all, token),
                    first_line: token.line,
                    last_line: closing(rest, "{").map_or(token.line, |end| rest[end].line),
                }),
                ("const", Some(name)) if depth == 0 => {
                    survey.constants.push((name.text.into(), token.line));
                    if name.text == "STATE" {
                        let key =
                            |entry: &[Token]| Some(entry.first()?.text.trim_matches('"').into());
                        survey.field_order = parts(rest, "{").into_iter().filter_map(key).collect();
                    }
                }
                ("send", Some(next)) if next.text == "(" => {
                    add_words(&mut survey.message_kinds, parts(rest, "(").get(1))
                }
                ("event", Some(next)) if next.text == "(" => {
                    add_words(&mut survey.events, parts(rest, "(").first())
                }
                ("role", Some(next)) if matches!(next.text, "=" | ":") => {
                    let end = rest
                        .iter()
                        .position(|token| matches!(token.text, ";" | ","));
                    add_words(
                        &mut survey.roles,
                        Some(&&rest[..end.unwrap_or(rest.len()).min(40)]),
                    );
                }
                _ => {}
            }
            if rest
                .first()
                .is_some_and(|next| matches!(next.text, "=" | ":" | "!"))
            {
                survey.add_words_of_field(token.text, rest);
            }
            depth += nesting(token);
        }
        survey.add_kinds_that_are_read(&code);
        survey
    }

    /// A kind that is sent from a variable still shows where it is told from the others.
    fn add_kinds_that_are_read(&mut self, code: &[Token]) {
        for (place, _) in code
            .iter()
            .enumerate()
            .filter(|(_, token)| token.text == "kind")
        {
            match &code[place + 1..] {
                [one, other, word, ..] if one.text == "=" && other.text == "=" => {
                    add_words(&mut self.message_kinds, Some(&std::slice::from_ref(word)));
                }
                rest @ [open, ..] if open.text == "{" => {
                    for arm in parts(rest, "{") {
                        add_words(&mut self.message_kinds, Some(&&arm[..arm.len().min(1)]));
                    }
                }
                _ => {}
            }
        }
    }

    /// The words that a field is given or compared with.
    fn add_words_of_field(&mut self, name: &str, rest: &[Token]) {
        let value = rest
            .iter()
            .skip_while(|token| matches!(token.text, "=" | ":" | "!"));
        if let Some(word) = value.take(1).find(|token| token.word().is_some()) {
            let words = self.words_of_field.entry(name.into()).or_default();
            add_words(words, Some(&std::slice::from_ref(word)));
        }
    }

    pub(super) fn mentions(&self, name: &str) -> usize {
        self.mentions.get(name).copied().unwrap_or(0)
    }

    /// The line of a constant, or else the first.
    pub(super) fn line_of(&self, constant: &str) -> usize {
        self.constants
            .iter()
            .find(|(name, _)| name == constant)
            .map_or(1, |&(_, line)| line)
    }
}

fn nesting(token: &Token) -> i32 {
    match token.text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The place of the bracket that closes the first such one.
fn closing(tokens: &[Token], open: &str) -> Option<usize> {
    let (start, mut depth) = (tokens.iter().position(|token| token.text == open)?, 0);
    let closes = |token: &Token| {
        depth += nesting(token);
        depth == 0
    };
    Some(start + tokens[start..].iter().position(closes)?)
}

/// What stands between the commas within the first such bracket.
fn parts<'a>(tokens: &'a [Token<'a>], open: &str) -> Vec<&'a [Token<'a>]> {
    let Some(end) = closing(tokens, open) else {
        return Vec::new();
    };
    let start = tokens
        .iter()
        .position(|token| token.text == open)
        .unwrap_or(0);
    let mut depth = 0;
    let separates = |token: &Token| {
        depth += nesting(token);
        depth == 0 && token.text == ","
    };
    tokens[start + 1..end].split(separates).collect()
}

fn add_words(list: &mut Vec<String>, tokens: Option<&&[Token]>) {
    // Any more would not fit a legend.
    const MOST: usize = 60;
    for word in tokens
        .into_iter()
        .copied()
        .flatten()
        .filter_map(Token::word)
    {
        if list.len() < MOST && !list.iter().any(|known| known == word) {
            list.push(word.into());
        }
    }
}

fn caption(all: &[Token], keyword: &Token) -> String {
    let before = &all[..all.partition_point(|token| token.bytes.start < keyword.bytes.start)];
    let start = before
        .iter()
        .rposition(|token| !token.text.starts_with("///"))
        .map_or(0, |place| place + 1);
    join(
        before[start..]
            .iter()
            .map(|token| token.text.trim_start_matches('/')),
    )
}

/// The first paragraph, as one line.
fn join<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines
        .map(str::trim)
        .take_while(|line| !line.is_empty())
        .collect();
    lines
        .join(" ")
        .chars()
        .take(400)
        .map(crate::words::printable)
        .collect()
}
