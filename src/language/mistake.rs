//! What can go wrong in a protocol file, in plain words.

use rhai::{Dynamic, EvalAltResult, ParseError, ParseErrorType, Position};

use super::{limits, program::Program, reference, tokens::tokens};
use crate::{
    files::suggestion,
    observe::{Check, POSSIBLE},
    words::{grouped, printable},
};

pub(super) const NO_MISTAKE: Check = Check::always(
    "no-mistake",
    "The file runs with no error, and within its limits.",
);
pub(super) const CONSTANT_MEMORY: Check = Check::always(
    "constant-memory",
    "Fields and messages hold only small numbers and the file's own words, and not too many.",
);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mistake {
    /// The one that it fails, if it is met in a run.
    pub(super) check: Check,
    /// From 1.
    pub(crate) line: usize,
    pub(super) column: usize,
    pub(crate) words: String,
}

pub(super) type Outcome<T> = Result<T, Box<EvalAltResult>>;

/// Raised as a termination, which a script cannot catch.
#[derive(Clone)]
struct Raised(Check, String);

pub(super) fn raise<T>(check: Check, words: impl Into<String>) -> Outcome<T> {
    let raised = Dynamic::from(Raised(check, words.into()));
    Err(EvalAltResult::ErrorTerminated(raised, Position::NONE).into())
}

pub(super) fn refuse<T>(words: impl Into<String>) -> Outcome<T> {
    raise(NO_MISTAKE, words)
}

pub(super) fn impossible(what: &str) -> Outcome<()> {
    raise(POSSIBLE, what)
}

pub(super) fn too_large() -> String {
    format!(
        "a list or a map has grown past {} entries, or a text past {} bytes",
        grouped(limits::ENTRIES as u64),
        grouped(limits::TEXT_BYTES as u64)
    )
}

/// What those who know another language write, and what to write here.
const HABITS: [(&str, &str); 16] = [
    ("and", "&&"),
    ("or", "||"),
    ("not", "!"),
    ("elif", "else if"),
    ("def", "fn"),
    ("function", "fn"),
    ("var", "let"),
    ("match", "switch"),
    ("null", "()"),
    ("nil", "()"),
    ("None", "()"),
    ("True", "true"),
    ("False", "false"),
    ("length", "len()"),
    ("++", "+= 1"),
    ("--", "-= 1"),
];

fn habit(word: &str) -> Option<String> {
    let (_, own) = HABITS.into_iter().find(|&(foreign, _)| foreign == word)?;
    Some(format!("there is no `{word}`. Write `{own}`"))
}

/// For a name that is none of the known ones.
pub(super) fn unknown<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let advice = suggestion(name, known.iter().copied());
    let is_helpful = advice.starts_with("Did") || (1..=12).contains(&known.len());
    format!(
        "there is no {what} `{name}`{}",
        if is_helpful {
            format!(". {advice}")
        } else {
            String::new()
        }
    )
}

impl Mistake {
    pub(super) fn on(line: usize, words: impl Into<String>) -> Self {
        // The words may quote anything that the file has made.
        let words: String = words.into().chars().take(300).map(printable).collect();
        let words = words.trim_end_matches('.').to_owned();
        Self {
            check: NO_MISTAKE,
            line,
            column: 1,
            words,
        }
    }

    fn at(position: Position, fallback: usize, words: String) -> Self {
        let mistake = Self::on(position.line().unwrap_or(fallback), words);
        Self {
            column: position.position().unwrap_or(1),
            ..mistake
        }
    }

    pub(super) fn of_parsing(ParseError(error, position): ParseError, text: &str) -> Self {
        let line = text
            .lines()
            .nth(position.line().unwrap_or(1) - 1)
            .unwrap_or_default();
        let rest: String = line
            .chars()
            .skip(position.position().unwrap_or(1) - 1)
            .collect();
        let words = match *error {
            _ if rest.starts_with('|') && !matches!(*error, ParseErrorType::ExprTooDeep) => {
                "there are no anonymous functions. Use a for loop".into()
            }
            _ if rest.starts_with(['“', '”', '„', '‘', '’']) => {
                "a word processor has curled this quotation mark. Write `\"`".into()
            }
            _ if rest.starts_with('\u{A0}') => "this is a no-break space. Type a plain one".into(),
            ParseErrorType::UnexpectedEOF => {
                "the file ends too soon. Close what is still open".into()
            }
            ParseErrorType::ExprTooDeep => {
                format!(
                    "this is nested more than {} deep. Split it up",
                    limits::EXPRESSION_DEPTH
                )
            }
            ParseErrorType::TooManyFunctions => {
                format!("a file may have at most {} functions", limits::FUNCTIONS)
            }
            _ if let Some(advice) = tokens(line).iter().find_map(|token| habit(token.text)) => {
                advice
            }
            ParseErrorType::UnknownOperator(sign) if let Some(advice) = habit(&sign) => advice,
            ParseErrorType::Reserved(word) => habit(&word)
                .unwrap_or_else(|| format!("`{word}` is a reserved word, and cannot be used here")),
            _ if rest.starts_with("= ") && line.contains("if ") => "to compare, write `==`".into(),
            ParseErrorType::VariableExpected if line.trim_start().starts_with("for") => {
                "write a loop as in `for port in me.ports { … }` or `for i in 0..6 { … }`".into()
            }
            ParseErrorType::MissingToken(token, _) if token == ";" && line.trim_start() == rest => {
                "`;` is missing at the end of the statement before this one".into()
            }
            ParseErrorType::MissingToken(token, purpose) => {
                format!("`{token}` is missing {purpose}")
            }
            error => in_lower_case(&error.to_string()),
        };
        Self::at(position, text.lines().count().max(1), words)
    }

    /// `line` is the last that was reached, for an error that has no place of its own.
    pub(super) fn of_running(
        error: &EvalAltResult,
        line: usize,
        program: Option<&Program>,
    ) -> Self {
        use EvalAltResult::*;
        let error = error.unwrap_inner();
        let own = || {
            program
                .into_iter()
                .flat_map(|program| &program.survey.functions)
                .map(|one| one.name.as_str())
        };
        let words = match error {
            ErrorTerminated(raised, position) => match raised.clone().try_cast::<Raised>() {
                Some(Raised(check, words)) => {
                    return Self {
                        check,
                        ..Self::at(*position, line, words)
                    };
                }
                None => format!(
                    "this takes more than {} operations. Is a loop endless?",
                    grouped(raised.as_int().unwrap_or(0) as u64)
                ),
            },
            ErrorStackOverflow(_) => {
                format!(
                    "functions call each other more than {} deep",
                    limits::CALL_DEPTH
                )
            }
            ErrorDataTooLarge(..) => too_large(),
            ErrorTooManyVariables(_) => {
                format!("there are more than {} variables", limits::VARIABLES)
            }
            ErrorVariableNotFound(name, _) if let Some(advice) = habit(name) => advice,
            ErrorVariableNotFound(name, _) => {
                let fields = program
                    .into_iter()
                    .flat_map(|program| &program.declared.fields);
                match fields.into_iter().any(|field| field == name) {
                    true => {
                        format!("there is no variable `{name}`. For the field, write me.{name}")
                    }
                    false => format!(
                        "there is no variable `{name}`. Declare it with `let`, or quote it if \
                         it is a word"
                    ),
                }
            }
            ErrorPropertyNotFound(name, _) => format!("this message or map has no field `{name}`"),
            ErrorFunctionNotFound(call, _) => no_function(call, own().collect()),
            ErrorDotExpr(what, _) if what.contains("'()'") => {
                "this is (), which has no fields. Is there no neighbour at that port?".into()
            }
            ErrorDotExpr(what, _) => {
                let name = what.split('\'').nth(1).unwrap_or_default();
                habit(name).unwrap_or_else(|| format!("this value has no field `{name}`"))
            }
            ErrorArrayBounds(length, index, _) => {
                format!("a list of {length} has no entry {index}")
            }
            ErrorMismatchDataType(wanted, found, _) => {
                format!(
                    "this is {}, and must be {}",
                    type_name(found),
                    type_name(wanted)
                )
            }
            ErrorFor(_) => "a for loop needs a list or a range".into(),
            ErrorRuntime(thrown, _) => format!("the file throws {thrown}"),
            other => {
                let text = other.to_string();
                in_lower_case(text.split(" (line ").next().unwrap_or_default())
            }
        };
        Self::at(error.position(), line, words)
    }
}

/// `call` is as Rhai gives it: "send (me, (), string)".
fn no_function(call: &str, own: Vec<&str>) -> String {
    let Some((name, types)) = call.split_once(" (") else {
        // As when `sort` meets entries of different kinds.
        return in_lower_case(call);
    };
    let types = types
        .strip_suffix(')')
        .unwrap_or(types)
        .split(", ")
        .filter(|one| !one.is_empty());
    let types: Vec<_> = types.map(type_name).collect();
    let given = if types.is_empty() {
        "nothing".into()
    } else {
        types.join(" and ")
    };
    if own.contains(&name) {
        format!(
            "`{name}` is not declared with these arguments. Call it as it is declared, as in \
             {name}(me)"
        )
    } else if let Some(entry) = reference::ENTRIES.iter().find(|entry| entry.name() == name) {
        format!("`{name}` cannot be used on {given}. Write {}", entry.form)
    } else if let Some(advice) = habit(name) {
        advice
    } else if !name.starts_with(char::is_alphabetic) {
        format!("`{name}` cannot be used on {given}")
    } else {
        let known = own
            .into_iter()
            .chain(reference::ENTRIES.iter().map(|entry| entry.name()));
        let advice = Some(suggestion(name, known)).filter(|advice| advice.starts_with("Did"));
        format!(
            "there is no function `{name}` for {given}. {}",
            advice.unwrap_or_default()
        )
        .trim_end()
        .into()
    }
}

pub(super) fn type_name(rhai_name: &str) -> &str {
    match rhai_name {
        "i64" => "a number",
        "bool" => "a truth value",
        "array" => "a list",
        "map" => "a map",
        _ if rhai_name.to_lowercase().contains("string") => "a word",
        _ => rhai_name,
    }
}

fn in_lower_case(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_lowercase)
        .chain(letters)
        .collect()
}
