//! The state and the messages in words.

use std::fmt;

use super::{BoundaryTrees, Message, State};
use crate::protocol::{
    Field, MessageKind, Protocol, Sentence, Setter,
    common_chirality::{self, CommonChirality},
    describe::ports,
};

pub(super) const FIELDS: &[Field<State>] = &[
    Field {
        section: "State",
        name: "Terminated",
        show: |me, _| Some(NO_YES[usize::from(me.terminated)].into()),
    },
    Field {
        section: "State",
        name: "Has won",
        show: |me, _| {
            me.has_won
                .map(|has_won| NO_YES[usize::from(has_won)].into())
        },
    },
    Field {
        section: "State",
        name: "Column",
        show: |me, _| column(me),
    },
    Field {
        section: "Tree",
        name: "Parent",
        show: |me, _| BoundaryTrees::parent(me).map(|port| format!("port {port}")),
    },
    Field {
        section: "Tree",
        name: "Children",
        show: |me, _| me.tree.map(|tree| ports(tree.children.iter())),
    },
    Field {
        section: "Tree",
        name: "Label",
        show: BoundaryTrees::label,
    },
    Field {
        section: "Tree",
        name: "Agents",
        show: |me, _| Some(me.ring?.in_words(me.tree?)),
    },
    Field {
        section: "Boundary positions",
        name: "Boundaries",
        show: |me, _| common_chirality::positions(&me.boundary).filter(|_| me.tree.is_none()),
    },
];
const NO_YES: [&str; 2] = ["no", "yes"];

impl BoundaryTrees {
    pub(crate) const SETTERS: &[Setter<State>] = &[
        Setter {
            field: "Terminated",
            values: &NO_YES,
            set: |me, place| me.terminated = place == 1,
        },
        Setter {
            field: "Has won",
            values: &NO_YES,
            set: |me, place| me.has_won = Some(place == 1),
        },
    ];
}

fn column(me: &State) -> Option<String> {
    let (_, heads) = me.heads().next().filter(|_| me.tree.is_some())?;
    let slot = |slot| {
        let letter = me
            .column
            .slot(slot)
            .map_or("empty".into(), |letter| letter.to_string());
        format!(
            "{slot}: {letter}{}",
            if me.column.is_alive(slot) {
                ""
            } else {
                ", out"
            }
        )
    };
    Some(Vec::from_iter((0..heads.into()).map(slot)).join("\n"))
}

pub(super) const KINDS: &[MessageKind] = &[
    CommonChirality::MESSAGE_KINDS[0],
    CommonChirality::MESSAGE_KINDS[1],
    CommonChirality::MESSAGE_KINDS[2],
    MessageKind {
        name: "growing a tree",
        letter: 'G',
    },
    MessageKind {
        name: "label in transit",
        letter: 'L',
    },
    MessageKind {
        name: "credit for a label",
        letter: '+',
    },
    MessageKind {
        name: "label shown",
        letter: '?',
    },
];

pub(super) fn kind(message: &Message) -> usize {
    match message {
        Message::Boundary(message) => CommonChirality::kind(message),
        Message::LastCall { .. } => 1,
        Message::Terminate => 2,
        Message::Invite | Message::Echo => 3,
        Message::Label(_) => 4,
        Message::Credit => 5,
        Message::Show(_) => 6,
    }
}

pub(super) fn explain(message: Option<&Message>) -> Sentence {
    let predicate = match message {
        None => return CommonChirality::explain(None),
        Some(Message::Boundary(message)) => return CommonChirality::explain(Some(message)),
        Some(Message::Invite) => "is invited into a head's tree",
        Some(Message::Echo) => "hears that the tree below one child is complete",
        Some(Message::Label(_)) => "takes a label on its way to the root",
        Some(Message::Credit) => "hears that there is room for another label",
        Some(Message::Show(_)) => "gets a label that one head shows to the next",
        Some(Message::LastCall { .. }) => "gets a winner's last call round the heads",
        Some(Message::Terminate) => "hears that the election is over",
    };
    Sentence {
        predicate,
        procedure: "Our rules for boundary trees",
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boundary(message) => message.fmt(f),
            Self::Label(label) => write!(f, "Label {label}"),
            Self::Show(letter) => write!(f, "Show {letter}"),
            Self::LastCall { left } => write!(f, "Last call, {left} left"),
            Self::Invite | Self::Echo | Self::Credit | Self::Terminate => write!(f, "{self:?}"),
        }
    }
}
