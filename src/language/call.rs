//! One call of a file's function: all that it can read, and all that it does. The first fixes the
//! second, apart from coins.

use super::{
    mistake::Mistake,
    state::{Message, State},
};
use crate::{
    grid::{Port, PortSet},
    protocol::{Half, Move, Received},
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Hook {
    Scramble,
    Wake,
    Receive(Received<Message>),
    Act,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) hook: Hook,
    pub(super) state: State,
    pub(super) occupied: PortSet,
    /// Only with memory or movement.
    pub(super) around: Option<Box<Around>>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Around {
    pub(super) tail: Option<Port>,
    pub(super) tail_ports: PortSet,
    pub(super) free: PortSet,
    /// By the ports of the head, and of the tail. Only with memory.
    pub(super) edges: [[Option<Edge>; 6]; 2],
    /// An expanded neighbour may lie behind several edges, and is here once.
    pub(super) neighbours: Vec<State>,
}

/// A neighbour as it is met over one edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    /// Its place in [`Around::neighbours`].
    pub(super) neighbour: usize,
    pub(super) port: Port,
    pub(super) tail: Option<Port>,
    pub(super) half: Half,
}

pub(super) struct Effect {
    pub(super) state: State,
    /// By their places in [`Around::neighbours`].
    pub(super) writes: Vec<(usize, State)>,
    pub(super) sent: Vec<(Port, Message)>,
    /// Each with its line.
    pub(super) moves: Vec<(Move, usize)>,
    /// By their places in the description.
    pub(super) events: Vec<usize>,
    pub(super) printed: Vec<String>,
    /// In rising order.
    pub(super) lines: Vec<usize>,
    /// The functions that these lines are in, by their places in the file.
    pub(super) functions: Vec<usize>,
    pub(super) operations: u64,
    /// With one, nothing is changed, sent or moved.
    pub(super) mistake: Option<Mistake>,
    /// It asked for a coin. If it was given no dice, it went no further.
    pub(super) tosses: bool,
    /// It changes, sends, tosses or moves anything, or meets a mistake.
    pub(super) does_something: bool,
}

impl Effect {
    pub(super) fn none(state: &State) -> Self {
        Self {
            state: state.clone(),
            writes: Vec::new(),
            sent: Vec::new(),
            moves: Vec::new(),
            events: Vec::new(),
            printed: Vec::new(),
            lines: Vec::new(),
            functions: Vec::new(),
            operations: 0,
            mistake: None,
            tosses: false,
            does_something: false,
        }
    }
}
