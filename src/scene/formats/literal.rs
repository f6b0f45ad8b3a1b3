//! Nested brackets as JSON, Python and NumPy write them. No one crate reads all three, and a list
//! of cells needs little: words, names and groups, each with its place.

use super::collector::too_many;
use crate::{
    files::ron_text::{after_comments, quoted_length},
    files::{FileError, MAX_DEPTH, Source, offset_in},
    scene::MAX_PARTICLES,
};

/// Enough words and groups for the largest scene with every detail, in all and side by side.
const MAX_TOKENS: usize = 24 * MAX_PARTICLES;
const MAX_ITEMS: usize = 5 * MAX_PARTICLES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    /// With any name before it, as in `set(`.
    Open,
    Close,
    Comma,
    /// A colon or an equals sign.
    Names,
    /// With its quotes, if it has any.
    Word,
    /// A quote or a comment that is not closed.
    Cut,
}

/// Each token and its text.
pub(super) fn tokens(mut rest: &str) -> impl Iterator<Item = (Token, &str)> {
    std::iter::from_fn(move || {
        loop {
            let Some(after) = after_comments(rest) else {
                return Some((Token::Cut, std::mem::take(&mut rest)));
            };
            rest = after;
            if !rest.starts_with('#') {
                break;
            }
            rest = rest.trim_start_matches(|letter| letter != '\n');
        }
        let (token, length) = match rest.chars().next()? {
            '(' | '[' | '{' => (Token::Open, 1),
            ')' | ']' | '}' => (Token::Close, 1),
            ',' | ';' => (Token::Comma, 1),
            ':' | '=' => (Token::Names, 1),
            quote @ ('"' | '\'') => quoted_length(rest, quote)
                .map_or((Token::Cut, rest.len()), |length| (Token::Word, length)),
            _ => match rest
                .find(|letter: char| letter.is_whitespace() || "()[]{},;:=#".contains(letter))
            {
                Some(end)
                    if rest[end..].starts_with('(') && rest.starts_with(char::is_alphabetic) =>
                {
                    (Token::Open, end + 1)
                }
                end => (Token::Word, end.unwrap_or(rest.len())),
            },
        };
        let (text, after) = rest.split_at(length);
        rest = after;
        Some((token, text))
    })
}

#[derive(Clone)]
pub(super) struct Item<'a> {
    pub(super) name: Option<&'a str>,
    /// The word, or the bracket that opens the group.
    pub(super) text: &'a str,
    /// `None` for a word.
    pub(super) group: Option<Vec<Item<'a>>>,
}

pub(super) fn unquoted(word: &str) -> &str {
    word.trim_matches(['"', '\''])
}

impl Item<'_> {
    pub(super) fn is_named(&self, name: &str) -> bool {
        self.name.is_some_and(|own| own.eq_ignore_ascii_case(name))
    }
}

pub(super) fn named<'i, 'a>(items: &'i [Item<'a>], name: &str) -> Option<&'i Item<'a>> {
    items.iter().find(|item| item.is_named(name))
}

/// The items from a place in the source to its end.
pub(super) fn parse(source: &Source, start: usize) -> Result<Vec<Item<'_>>, FileError> {
    let mut tokens = tokens(&source.text[start..]).peekable();
    // The groups that are open: each one's name, bracket and the items before it.
    let mut open: Vec<(Option<&str>, &str, Vec<Item>)> = Vec::new();
    let (mut items, mut name, mut total, mut previous) = (Vec::new(), None, 0, Token::Open);
    while let Some((token, text)) = tokens.next() {
        let offset = offset_in(&source.text, text);
        let misplaced = || {
            source
                .error_at(offset, format!("`{text}` is out of place"))
                .remedy("Write a list such as [(0, 0), (1, 0)].")
        };
        match token {
            Token::Word
                if name.is_none()
                    && tokens.next_if(|&(next, _)| next == Token::Names).is_some() =>
            {
                name = Some(unquoted(text));
            }
            Token::Word => items.push(Item {
                name: name.take(),
                text,
                group: None,
            }),
            Token::Open if open.len() == MAX_DEPTH => return Err(source.too_deep(offset)),
            Token::Open => open.push((name.take(), text, std::mem::take(&mut items))),
            Token::Close => {
                let fits = |(_, bracket, _): &(_, &str, _)| {
                    name.is_none()
                        && bracket.ends_with(if text == ")" {
                            '('
                        } else if text == "]" {
                            '['
                        } else {
                            '{'
                        })
                };
                let (name, bracket, before) = open.pop().filter(fits).ok_or_else(misplaced)?;
                let group = std::mem::replace(&mut items, before);
                items.push(match group[..] {
                    // As in `np.int64(3)`.
                    [
                        Item {
                            name: None,
                            text,
                            group: None,
                        },
                    ] if bracket.len() > 1 => Item {
                        name,
                        text,
                        group: None,
                    },
                    _ => Item {
                        name,
                        text: bracket,
                        group: Some(group),
                    },
                });
            }
            Token::Comma if name.is_none() && matches!(previous, Token::Word | Token::Close) => {}
            Token::Comma | Token::Names => return Err(misplaced()),
            Token::Cut => return Err(source.truncated()),
        }
        previous = token;
        total += usize::from(matches!(token, Token::Word | Token::Open));
        if total > MAX_TOKENS || items.len() > MAX_ITEMS {
            return Err(too_many(source, offset, "particles"));
        }
    }
    if open.is_empty() && name.is_none() {
        Ok(items)
    } else {
        Err(source.truncated())
    }
}
