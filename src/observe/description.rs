//! All that a protocol says about itself. The commands and the window ask it, and name no protocol.

use std::{
    any::Any,
    sync::{Arc, LazyLock},
};

use super::{Check, EventKind, RareCase};
use crate::{
    engine::Digest,
    protocol::{
        Assumptions, Field, FieldId, FlawKind, Goal, KindId, MessageKind, MovingProtocol, Outline,
        Parameter, Powers, Protocol, Role,
    },
};

/// It owns its words, so it can be made while the program runs, and dropped. Only names are
/// `'static`, since reports give them so.
#[derive(Clone)]
pub(crate) struct Description {
    pub(crate) name: &'static str,
    /// Whose idea it is, and what has been changed.
    pub(crate) source: String,
    /// What the particles must do, to follow the word "must".
    pub(crate) task: String,
    pub(crate) assumes: Assumptions,
    pub(crate) powers: Powers,
    /// One particle knows from the start that it is singled out.
    pub(crate) needs_seed: bool,
    /// Its numbers have no bound, so its memory is not constant.
    pub(crate) has_counters: bool,
    pub(crate) goal: Goal,
    /// Nobody acts unless told to, so its silence is only a pause.
    pub(crate) is_by_hand: bool,
    /// If it is a protocol file.
    pub(crate) file: Option<Code>,
    /// Whether it claims that each particle comes to know that its part is final, which is then
    /// checked; `None` if it does not say.
    pub(crate) terminates: Option<bool>,
    /// The roles by which a particle says so.
    pub(crate) answers: &'static [Role],
    pub(crate) fields: Vec<FieldName>,
    pub(crate) message_kinds: Vec<KindName>,
    pub(crate) outline: Outline,
    /// The names of the stages that each particle goes through. Any after these are numbered
    /// rounds.
    pub(crate) stages: Vec<String>,
    /// Its own. [`Algorithm`](super::Algorithm) adds the checks and events that all protocols have.
    pub(crate) checks: Vec<Check>,
    pub(crate) events: Vec<EventKind>,
    pub(crate) rare_cases: Vec<RareCase>,
    /// The event that answers "Why does it lead?".
    pub(crate) decider: Option<EventKind>,
    /// What a sweep measures apart, besides the whole run.
    pub(crate) phases: Vec<Phase>,
    /// If it never ends, the event up to which a sweep measures it, and the verb for getting there.
    pub(crate) aim: Option<(EventKind, &'static str)>,
    /// What the legend calls a candidate, if it is to expect any.
    pub(crate) candidate: Option<&'static str>,
    /// Words for roles that have no sign, and so get colours in this order.
    pub(crate) own_roles: Vec<String>,
    /// The legend expects arrows to parents.
    pub(crate) grows_trees: bool,
    /// Those that it can have.
    pub(crate) flaws: Vec<FlawKind>,
    pub(crate) parameters: Vec<Parameter>,
    /// What the legend calls the cells that it tints.
    pub(crate) ground: Option<&'static str>,
    /// Its own overlays and diagrams, which [`Description::with_pictures`] sets. Only `figure`
    /// knows their type, since it stands above this module.
    pub(crate) pictures: Arc<dyn Any + Send + Sync>,
}

/// A protocol file has two identities.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    /// This is what is saved.
    pub(crate) text: Arc<str>,
    /// Of the text without its comments and layout. Results hold for as long as this does.
    pub(crate) behaviour: Digest,
    /// The file of the task that it answers, whose checks then stand in for its own.
    pub(crate) task: Option<Arc<str>>,
}

/// Particles pass through phases at their own pace, so one is taken to last until the slowest has
/// left it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Phase {
    pub(crate) name: &'static str,
    /// It ends with the last such event, or else with the run.
    pub(crate) until: Option<EventKind>,
    /// The exponent of n in the paper's bound on its activation units.
    pub(crate) bound: Option<u8>,
}

/// What a description keeps of a [`Field`].
#[derive(Clone, Debug)]
pub(crate) struct FieldName {
    pub(crate) section: String,
    pub(crate) name: String,
    /// As a condition or an intervention writes it.
    pub(crate) spelling: String,
}

impl FieldName {
    /// For a protocol in Rust, whose "East edge" is spelt `east_edge`.
    pub(crate) fn new(section: &str, name: &str) -> Self {
        let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        Self {
            section: section.into(),
            name: name.into(),
            spelling: words.join("_").to_lowercase(),
        }
    }
}

/// What a description keeps of a [`MessageKind`].
#[derive(Clone, Debug)]
pub(crate) struct KindName {
    pub(crate) name: String,
    pub(crate) letter: char,
}

impl Description {
    /// Of an election among still particles that assumes nothing, and says nothing more of itself.
    pub(crate) fn new(name: &'static str) -> Self {
        Self {
            name,
            source: String::new(),
            task: "elect a leader".into(),
            assumes: Assumptions {
                common_direction: false,
                common_chirality: false,
                no_holes: false,
            },
            powers: Powers::NONE,
            needs_seed: false,
            has_counters: false,
            file: None,
            goal: Goal::Leader,
            is_by_hand: false,
            terminates: None,
            answers: &[Role::Leader, Role::Follower, Role::Withdrawn, Role::Retired],
            fields: Vec::new(),
            message_kinds: Vec::new(),
            outline: Outline::default(),
            stages: vec!["Election".into()],
            checks: Vec::new(),
            events: Vec::new(),
            rare_cases: Vec::new(),
            decider: None,
            phases: Vec::new(),
            aim: None,
            candidate: None,
            own_roles: Vec::new(),
            grows_trees: false,
            flaws: Vec::new(),
            parameters: Vec::new(),
            ground: None,
            pictures: Arc::new(()),
        }
    }

    /// From the constants of a [`Protocol`].
    pub(crate) fn of_still<P: Protocol>(name: &'static str) -> Self {
        Self {
            assumes: P::ASSUMES,
            fields: field_names(P::FIELDS),
            message_kinds: kind_names(P::MESSAGE_KINDS),
            outline: Outline::new(P::OUTLINE),
            ..Self::new(name)
        }
    }

    /// From the constants of a [`MovingProtocol`]. Each chapter of its outline is a stage.
    pub(crate) fn of_moving<P: MovingProtocol>(name: &'static str, protocol: &P) -> Self {
        let titles = P::OUTLINE.iter().map(|chapter| {
            chapter
                .procedures
                .first()
                .map_or("Run", |first| first.title)
        });
        let stages = match (P::GOAL, P::OUTLINE.len()) {
            (Goal::Leader, 0 | 1) => vec!["Election".into()],
            (_, 0) => vec!["Run".into()],
            _ => titles.map(String::from).collect(),
        };
        Self {
            source: P::SOURCE.into(),
            task: protocol.task().into(),
            assumes: P::ASSUMES,
            powers: P::POWERS,
            goal: P::GOAL,
            fields: field_names(P::FIELDS),
            message_kinds: kind_names(P::MESSAGE_KINDS),
            outline: Outline::new(P::OUTLINE),
            stages,
            ..Self::new(name)
        }
    }

    /// All that it assumes, in a word or two each.
    pub(crate) fn needs(&self) -> Vec<&'static str> {
        let needs = [
            (self.assumes.common_direction, "common East"),
            (self.assumes.common_chirality, "common chirality"),
            (self.assumes.no_holes, "no holes"),
            (self.powers.no_obstacles, "no obstacles"),
            (self.powers.sequential, "sequential scheduler"),
            (self.powers.memory, "shared memory"),
            (self.powers.movement, "movement"),
            (self.powers.coins, "coins"),
            (self.needs_seed, "a seed"),
            (self.has_counters, "counters"),
        ];
        needs
            .into_iter()
            .filter_map(|(is_needed, words)| is_needed.then_some(words))
            .collect()
    }

    pub(crate) fn stage_name(&self, stage: usize) -> String {
        self.stages
            .get(stage)
            .cloned()
            .unwrap_or_else(|| format!("Round {}", stage + 1 - self.stages.len()))
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = (FieldId, &FieldName)> + Clone {
        (0..).map(FieldId).zip(&self.fields)
    }

    pub(crate) fn field_named(&self, name: &str) -> Option<FieldId> {
        self.fields
            .iter()
            .position(|field| field.name == name || field.spelling == name)
            .map(FieldId)
    }

    pub(crate) fn field_name(&self, field: FieldId) -> &str {
        self.fields.get(field.0).map_or("", |field| &field.name)
    }

    pub(crate) fn message_kinds(&self) -> impl Iterator<Item = (KindId, &KindName)> + Clone {
        (0..).map(KindId).zip(&self.message_kinds)
    }

    /// A user's protocol may give a place that its list does not have.
    pub(crate) fn message_kind(&self, kind: KindId) -> &KindName {
        static OTHERS: LazyLock<Vec<KindName>> = LazyLock::new(|| {
            kind_names(&[
                MessageKind {
                    name: "change seen",
                    letter: '•',
                },
                MessageKind {
                    name: "unlisted",
                    letter: '?',
                },
            ])
        });
        self.message_kinds
            .get(kind.0)
            .unwrap_or_else(|| &OTHERS[usize::from(kind != KindId::CHANGE)])
    }

    pub(crate) fn kind_named(&self, name: &str) -> Option<KindId> {
        self.message_kinds
            .iter()
            .position(|kind| kind.name == name)
            .map(KindId)
    }
}

fn field_names<State>(fields: &[Field<State>]) -> Vec<FieldName> {
    fields
        .iter()
        .map(|field| FieldName::new(field.section, field.name))
        .collect()
}

fn kind_names(kinds: &[MessageKind]) -> Vec<KindName> {
    kinds
        .iter()
        .map(|kind| KindName {
            name: kind.name.into(),
            letter: kind.letter,
        })
        .collect()
}
