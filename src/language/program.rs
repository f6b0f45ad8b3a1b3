//! A file that has been read, and found fit to run.

use std::{collections::BTreeSet, sync::Arc};

use rhai::{AST, ImmutableString};

use super::{
    declared::{CONSTANTS, Constants, Declared},
    interpreter,
    limits::FILE_BYTES,
    mistake::Mistake,
    survey::{Function, Survey},
    table::Table,
    tokens::{Kind, tokens},
    value::{Numbers, Vocabulary},
};
use crate::files::suggestion;

/// The functions that the engine calls, with their parameters.
const HOOKS: [(&str, &str); 4] = [
    ("wake", "me"),
    ("scramble", "me"),
    ("receive", "me, message"),
    ("act", "me"),
];

/// What Rhai has and a protocol may not, with the reason.
pub(super) const FORBIDDEN: [(&str, &str); 8] = [
    ("eval", "a protocol cannot write code"),
    ("sleep", "a protocol has no clock"),
    ("timestamp", "a protocol has no clock"),
    ("import", "a protocol is one file"),
    ("export", "a protocol is one file"),
    ("Fn", "functions are not values"),
    ("curry", "functions are not values"),
    ("call", "functions are not values"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Always,
    Finally,
    Each,
}

const CHECK_PREFIXES: [(&str, When, &str); 3] = [
    ("always_", When::Always, "world"),
    ("finally_", When::Finally, "world"),
    ("each_", When::Each, "particle"),
];

pub(super) struct Program {
    pub(super) ast: AST,
    pub(super) survey: Survey,
    pub(super) constants: Constants,
    pub(super) declared: Declared,
    pub(super) vocabulary: Vocabulary,
    pub(super) table: Table,
}

impl Function {
    /// If it is a check: when that is made, and its name.
    pub(super) fn check(&self) -> Option<(When, String)> {
        let read =
            |(prefix, when, _)| Some((when, self.name.strip_prefix(prefix)?.replace('_', "-")));
        CHECK_PREFIXES.into_iter().find_map(read)
    }
}

impl Program {
    pub(super) fn new(text: &str, numbers: Numbers) -> Result<Arc<Self>, Mistake> {
        let program = Self::read(text, numbers)?;
        if program.has("wake") || program.has("act") {
            Ok(program)
        } else {
            let words = "no particle would ever do anything. Write `fn wake(me)` or `fn act(me)`";
            Err(Mistake::on(1, words))
        }
    }

    /// The text of a task's checks.
    pub(super) fn of_checks(text: &str) -> Result<Arc<Self>, Mistake> {
        let program = Self::read(text, Numbers::Usual)?;
        let functions = &program.survey.functions;
        // It would be a check that is never made, and every hand-in would pass it.
        let is_unused =
            |one: &&Function| one.check().is_none() && program.survey.mentions(&one.name) == 1;
        let advice = "The name of a check begins with `each_`, `always_` or `finally_`";
        match functions.iter().find(is_unused) {
            Some(Function {
                name, first_line, ..
            }) => Err(Mistake::on(
                *first_line,
                format!("nothing calls `{name}`. {advice}"),
            )),
            None if functions.iter().all(|one| one.check().is_none()) => {
                Err(Mistake::on(1, format!("there is no check. {advice}")))
            }
            None => Ok(program),
        }
    }

    fn read(text: &str, numbers: Numbers) -> Result<Arc<Self>, Mistake> {
        check_size(text)?;
        check_tokens(text)?;
        let ast = interpreter::compile(text)?;
        let survey = Survey::new(text);
        check_functions(&ast, &survey)?;
        check_constants(&survey)?;
        let constants = interpreter::run_top_level(&ast)?;
        let mut vocabulary = vocabulary(text, numbers);
        let declared = Declared::read(&constants, &survey, &mut vocabulary)?;
        Ok(Arc::new(Self {
            ast,
            survey,
            constants,
            declared,
            vocabulary,
            table: Table::default(),
        }))
    }

    pub(super) fn has(&self, function: &str) -> bool {
        self.survey.functions.iter().any(|own| own.name == function)
    }
}

/// Rhai would refuse these too, but less plainly, or only when their line is run.
fn check_tokens(text: &str) -> Result<(), Mistake> {
    let tokens = tokens(text);
    for (place, token) in tokens.iter().enumerate() {
        let next = |ahead: usize| {
            tokens
                .get(place + ahead)
                .filter(|next| next.line == token.line)
        };
        let is_used = token.text.ends_with("port") || next(1).is_some_and(|next| next.text == "(");
        let is_own = || {
            tokens
                .windows(2)
                .any(|pair| pair[0].text == "fn" && pair[1].text == token.text)
        };
        if let Some((name, reason)) = FORBIDDEN.into_iter().find(|&(name, _)| name == token.text)
            && is_used
            && !is_own()
        {
            return Err(Mistake::on(
                token.line,
                format!("there is no `{name}`: {reason}"),
            ));
        }
        let has_fraction = next(1).is_some_and(|next| next.text == ".")
            && next(2).is_some_and(|next| next.kind == Kind::Number);
        if token.kind == Kind::Number && has_fraction {
            return Err(Mistake::on(token.line, "there are only whole numbers"));
        }
    }
    Ok(())
}

fn check_functions(ast: &AST, survey: &Survey) -> Result<(), Mistake> {
    for (place, function) in survey.functions.iter().enumerate() {
        let (name, refuse) = (function.name.as_str(), |words| {
            Err(Mistake::on(function.first_line, words))
        });
        let check = CHECK_PREFIXES
            .into_iter()
            .find(|(prefix, ..)| name.starts_with(prefix));
        let hook = HOOKS.into_iter().find(|&(hook, _)| hook == name);
        if let Some(parameters) = hook
            .map(|(_, parameters)| parameters)
            .or(check.map(|(.., parameter)| parameter))
        {
            let mut same_name = ast.iter_functions().filter(|other| other.name == name);
            if same_name.any(|one| one.params.len() != parameters.split(',').count()) {
                return refuse(format!("write this as `fn {name}({parameters})`"));
            }
        } else if survey.mentions(name) == 1 {
            // Nothing would ever run it.
            let advice = suggestion(name, HOOKS.map(|(hook, _)| hook));
            if advice.starts_with("Did") {
                return refuse(format!("nothing calls `{name}`. {advice}"));
            }
        }
        let Some((_, check)) = function.check() else {
            continue;
        };
        let is_twin = |other: &Function| other.check().is_some_and(|(_, other)| other == check);
        if check.is_empty() || survey.functions[..place].iter().any(is_twin) {
            return refuse("each check needs a name of its own".into());
        }
    }
    Ok(())
}

fn check_constants(survey: &Survey) -> Result<(), Mistake> {
    let is_missing = |wanted: &&str| survey.constants.iter().all(|(name, _)| name != wanted);
    for (name, line) in &survey.constants {
        let is_near =
            |wanted: &&str| strsim::damerau_levenshtein(&name.to_uppercase(), wanted) <= 1;
        let meant = CONSTANTS.into_iter().filter(is_missing).find(is_near);
        if let Some(meant) = meant.filter(|_| survey.mentions(name) == 1) {
            return Err(Mistake::on(
                *line,
                format!("nothing reads `{name}`. Did you mean `{meant}`?"),
            ));
        }
    }
    Ok(())
}

fn vocabulary(text: &str, numbers: Numbers) -> Vocabulary {
    let (mut words, mut keys) = (BTreeSet::new(), BTreeSet::new());
    for token in tokens(text) {
        match token.kind {
            Kind::Text => words.extend(interpreter::literal(token.text)),
            Kind::Name => keys.extend([ImmutableString::from(token.text)]),
            _ => {}
        }
    }
    keys.extend(words.iter().cloned());
    Vocabulary {
        words,
        keys,
        numbers,
    }
}

pub(crate) fn check_size(text: &str) -> Result<(), Mistake> {
    match text.len() {
        ..=FILE_BYTES => Ok(()),
        _ => Err(Mistake::on(
            1,
            format!("a protocol file may have at most {} KiB", FILE_BYTES >> 10),
        )),
    }
}
