//! A file's description, from its declarations, comments and words.

use std::sync::Arc;

use super::{
    judge::Judge,
    mistake::{CONSTANT_MEMORY, Mistake, NO_MISTAKE},
    names::intern,
    observer::ONE_LEADER,
    pictures,
    program::{Program, When},
    survey::Function,
};
use crate::{
    engine::Digest,
    observe::{Check, Code, Description, EventKind, FieldName, KindName, SOME_LEADER, Sign},
    protocol::{Assumptions, Goal, Heading, Listing, Outline, Powers, Role},
    words::{excerpt, printable},
};

const SIGNS: [Sign; 6] = [
    Sign::ArrowRight,
    Sign::Equals,
    Sign::JoinHexagon,
    Sign::Square,
    Sign::ArrowUp,
    Sign::GreenHexagon,
];
/// A file's check cannot have the name of one that it is given.
const GIVEN_CHECKS: [&str; 13] = [
    "answers-final",
    "all-terminate",
    "falls-silent",
    "few-messages",
    "few-units",
    "few-moves",
    "no-mistake",
    "constant-memory",
    "nothing-impossible",
    "bounded-queues",
    "legal-moves",
    "stay-connected",
    "step-limit",
];

pub(super) fn describe(name: &str, text: &str, program: &Program) -> Result<Description, Mistake> {
    let (survey, declared) = (&program.survey, &program.declared);
    let intern = |name: &str| intern(name).map_err(|words| Mistake::on(1, words));
    let lines: Vec<_> = text.lines().collect();
    let mut outline = Outline {
        chapters: vec![Heading {
            title: intern(name)?.into(),
            cost: String::new(),
        }],
        listings: Vec::new(),
    };
    let mut checks = Vec::new();
    for function in &survey.functions {
        // Two functions may share a line, which is then the first one's.
        let shown = outline
            .listings
            .last()
            .map_or(0, |last| last.lines_before + last.lines.len());
        let lines_before = shown.max(function.first_line - 1);
        let own = lines.iter().take(function.last_line).skip(lines_before);
        let mut listing = Listing {
            name: intern(&function.name)?,
            title: excerpt(&function.name),
            gist: function.caption.clone(),
            lines: own
                .map(|line| line.replace('\t', "    ").chars().map(printable).collect())
                .collect(),
            lines_before,
            ..Listing::default()
        };
        if let Some(check) = check_of(function)? {
            listing.checks.push(check.name);
            checks.push(check);
        }
        outline.listings.push(listing);
    }
    // A check of that name adds to what the goal asks.
    let asked = if declared.allows_ties {
        SOME_LEADER
    } else {
        ONE_LEADER
    };
    if declared.goal == Goal::Leader && checks.iter().all(|check| check.name != asked.name) {
        checks.push(asked);
    }
    checks.extend([NO_MISTAKE, CONSTANT_MEMORY]);

    let event = |(name, sign): (&String, Sign)| Ok(EventKind::new("", intern(name)?, sign, 50));
    let mut events = survey
        .events
        .iter()
        .zip(SIGNS.into_iter().cycle())
        .map(event)
        .collect::<Result<Vec<_>, _>>()?;
    events.extend(
        survey
            .roles
            .iter()
            .any(|role| role == "leader")
            .then_some(EventKind::LEADER),
    );
    let field = |name: &String| FieldName {
        section: "State".into(),
        name: name.clone(),
        spelling: name.clone(),
    };
    let description = Description {
        source: survey.description.clone(),
        task: if declared.goal == Goal::Leader {
            "elect a leader"
        } else {
            "run this file"
        }
        .into(),
        assumes: assumptions(|need| declared.needs(need)),
        powers: powers(program),
        needs_seed: declared.needs("seed"),
        has_counters: declared.needs("counters"),
        goal: declared.goal,
        terminates: declared.terminates,
        file: Some(Code {
            text: text.into(),
            behaviour: survey.behaviour,
            task: None,
        }),
        fields: declared.fields.iter().map(field).collect(),
        message_kinds: kinds(&survey.message_kinds),
        own_roles: survey
            .roles
            .iter()
            .filter(|role| Role::named(role).is_none())
            .cloned()
            .collect(),
        stages: vec!["Run".into()],
        outline,
        checks,
        events,
        ..Description::new(intern(name)?)
    };
    Ok(description.with_pictures(pictures::all()))
}

pub(super) fn check_of(function: &Function) -> Result<Option<Check>, Mistake> {
    let Some((when, name)) = function.check() else {
        return Ok(None);
    };
    let refuse = |words: &str| Mistake::on(function.first_line, words);
    if GIVEN_CHECKS.contains(&name.as_str()) {
        return Err(refuse(&format!(
            "there is a built-in check `{name}`. Give this one another name"
        )));
    }
    let claim = match function.caption.as_str() {
        "" => format!("The function {} gives true.", excerpt(&function.name)),
        caption => caption.into(),
    };
    Ok(Some(Check {
        name: intern(&name).map_err(refuse)?,
        claim: claim.into(),
        paper: None,
        at_silence: when == When::Finally,
    }))
}

/// The task says what must hold, and on which scenes. The file still says how it takes its steps.
pub(super) fn put_under(judge: &Judge, description: &mut Description) {
    description.checks = judge.checks();
    description.checks.extend([NO_MISTAKE, CONSTANT_MEMORY]);
    for listing in &mut description.outline.listings {
        listing.checks.clear();
    }
    description.goal = Goal::Silence;
    description.terminates = None;
    description.assumes = assumptions(|need| judge.allows(need));
    description.needs_seed = judge.allows("seed");
    if let Some(code) = &mut description.file {
        code.behaviour = Digest::of(&(code.behaviour, judge.task()));
        code.task = Some(Arc::clone(judge.task()));
    }
}

fn assumptions(has: impl Fn(&str) -> bool) -> Assumptions {
    Assumptions {
        common_direction: has("common direction"),
        common_chirality: has("common chirality"),
        no_holes: has("no holes"),
    }
}

fn powers(program: &Program) -> Powers {
    let needs = |need| program.declared.needs(need);
    Powers {
        memory: needs("memory"),
        movement: needs("movement"),
        coins: needs("coins"),
        sequential: needs("sequential"),
        no_obstacles: false,
    }
}

/// Each gets the first of its letters that no earlier one has.
fn kinds(names: &[String]) -> Vec<KindName> {
    let mut kinds: Vec<KindName> = Vec::new();
    for name in names {
        let own = name
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .map(|letter| letter.to_ascii_uppercase());
        let letter = own
            .chain('A'..='Z')
            .find(|&letter| kinds.iter().all(|kind| kind.letter != letter));
        kinds.push(KindName {
            name: excerpt(name),
            letter: letter.unwrap_or('?'),
        });
    }
    kinds
}
