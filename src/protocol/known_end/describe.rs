//! The state and the messages in words.

use std::fmt;

use super::{Answer, Ends, KnownEnd, Message, State};
use crate::protocol::{
    Field, MessageKind, Protocol, Sentence, Setter, common_direction::CommonDirection,
    describe::ports,
};

pub(super) const FIELDS: &[Field<State>] = &[
    Field {
        section: "State",
        name: "Answer",
        show: |me, _| Some(ANSWERS[me.answer.map_or(0, |answer| answer as usize + 1)].into()),
    },
    Field {
        section: "Tree",
        name: "Parent",
        show: |me, _| me.grey.tree.parent.map(|port| format!("port {port}")),
    },
    Field {
        section: "Tree",
        name: "Children",
        show: |me, _| {
            me.grey
                .has_label()
                .then(|| ports(me.grey.tree.children.iter()))
        },
    },
    Field {
        section: "Dark-blue edges",
        name: "Ends below",
        show: |me, _| me.has_reported.then(|| me.ends.to_string()),
    },
    Field {
        section: "Dark-blue edges",
        name: "Share",
        show: |me, _| me.share().map(|[x, y]| format!("{x} East, {y} up")),
    },
];
const ANSWERS: [&str; 4] = ["none yet", "I lead", "another leads", "several edges"];

impl KnownEnd {
    pub(crate) const SETTERS: &[Setter<State>] = &[Setter {
        field: "Answer",
        values: &ANSWERS,
        set: |me, place| {
            me.answer = [
                None,
                Some(Answer::Leader),
                Some(Answer::Follower),
                Some(Answer::Several),
            ][place]
        },
    }];
}

impl State {
    /// While the test is under way.
    pub(crate) fn share(&self) -> Option<[i8; 2]> {
        (self.test.has_begun() && self.answer.is_none()).then_some(self.test.share)
    }
}

const PAPER: &[MessageKind] = CommonDirection::MESSAGE_KINDS;
pub(super) const KINDS: &[MessageKind] = &[
    PAPER[0],
    PAPER[1],
    PAPER[2],
    PAPER[3],
    MessageKind {
        name: "count of ends",
        letter: 'C',
    },
    MessageKind {
        name: "edge test",
        letter: '+',
    },
    MessageKind {
        name: "answer",
        letter: 'A',
    },
];

pub(super) fn kind(message: &Message) -> usize {
    match message {
        Message::Grey(message) => CommonDirection::kind(message),
        Message::Count(_) | Message::Only => 4,
        Message::Wave | Message::Sum(_) | Message::Inner => 5,
        Message::Done | Message::Several => 6,
    }
}

pub(super) fn explain(message: Option<&Message>) -> Sentence {
    let predicate = match message {
        None => return CommonDirection::explain(None),
        Some(Message::Grey(message)) => return CommonDirection::explain(Some(message)),
        Some(Message::Count(_)) => "hears how many ends of dark-blue edges lie below a child",
        Some(Message::Only) => "hears of a component that has only one end",
        Some(Message::Wave) => "is asked to halve its share of the way between the two ends",
        Some(Message::Sum(_)) => "takes a child's remainder",
        Some(Message::Inner) => "hears that the component's two ends share one edge",
        Some(Message::Done) => "hears that there is a leader",
        Some(Message::Several) => "hears that there are several dark-blue edges",
    };
    Sentence {
        predicate,
        procedure: "Our rules for a known end",
    }
}

impl fmt::Display for Ends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [west, east] = [self.west, self.east].map(|count| ["0", "1", "2+"][usize::from(count)]);
        write!(f, "{west} West, {east} East")
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grey(message) => message.fmt(f),
            Self::Count(ends) => write!(f, "Count {ends}"),
            Self::Sum(sum) => write!(
                f,
                "Carry {} and {}{}",
                sum.carry[0],
                sum.carry[1],
                if sum.more { ", more" } else { "" }
            ),
            Self::Only | Self::Wave | Self::Inner | Self::Done | Self::Several => {
                write!(f, "{self:?}")
            }
        }
    }
}
