//! Everything that the user can do by name.

use bevy::prelude::{Event, Resource};
use serde::{Deserialize, Serialize};

use crate::{
    figure::{Diagram, Overlay},
    grid::Chirality,
};

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Draw,
    #[default]
    Run,
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Tab {
    #[default]
    Algorithm,
    Particle,
    Events,
    Breakpoints,
    Checks,
    Branches,
}

/// A part of the window that is away until it is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Panel {
    /// The menus, the choice of what runs, the overlays' switches, the buttons of time and the
    /// diagrams' names.
    Controls,
    /// The tabs at the side.
    Details,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Tool {
    #[default]
    Particle,
    Obstacle,
    Flip,
    Line,
    Hexagon,
    Ring,
    Select,
    /// Moves the centre of symmetry.
    Centre,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Heading {
    Forward,
    Back,
}

impl Heading {
    pub(super) const BOTH: [Self; 2] = [Self::Forward, Self::Back];

    pub(super) fn sign(self) -> i32 {
        if self == Self::Forward { 1 } else { -1 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Stride {
    #[default]
    Step,
    Unit,
    Event,
    Round,
    Activity,
}

impl Stride {
    pub(super) const ALL: [Self; 5] = [
        Self::Step,
        Self::Unit,
        Self::Event,
        Self::Round,
        Self::Activity,
    ];

    pub(super) fn name(self) -> &'static str {
        [
            "Step",
            "Activation unit",
            "Event",
            "Round",
            "Particle's activity",
        ][self as usize]
    }
}

/// The entry after one in a list, going round.
pub(super) fn after<T: Copy + PartialEq>(list: &[T], entry: T) -> T {
    list[list
        .iter()
        .position(|&other| other == entry)
        .map_or(0, |place| (place + 1) % list.len())]
}

/// Each is carried out by one plugin's observer.
#[derive(Event, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Command {
    New,
    Open,
    Gallery,
    Generate,
    Save,
    SaveAs,
    SaveRun,
    Export,
    CopyLink,
    Recover,
    Quit,

    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    SelectAll,
    Delete,
    Rotate(Heading),
    Mirror,
    Place,
    /// `None` throws a coin for each particle.
    SetChirality(Option<Chirality>),
    Tool(Tool),
    NextSymmetry,

    Mode(Mode),
    Fit,
    Zoom(Heading),
    ZoomTimeline(Heading),
    ZoomInterface(Heading),
    Theme,
    Animate,
    Present,
    Tab(Tab),
    /// Opens or shuts it.
    Panel(Panel),
    /// Opens the drawer on it, or shuts the drawer.
    Diagram(Diagram),
    Overlay(Overlay),
    OtherDirection,
    OtherRing,
    PinBeside,
    OpenBeside,
    SwapSides,

    Play,
    PlayBackwards,
    /// `None` is whatever "Step by" says.
    Step(Heading, Option<Stride>),
    NextStride,
    Start,
    End,
    GoTo,
    Speed(Heading),
    /// Switches between the story's pace and a fixed speed.
    Story,
    Bookmark,
    ToBookmark(Heading),

    Activate,
    Hold,
    NextScheduler,
    NextSeed,
    NextBranch,
    BreakHere,
    ToBreakpoint(Heading),
    Why,
    Decider,
    Trials,
    Sweep,
    Compare,

    /// A slide clicker's two buttons.
    Page(Heading),
    FirstLesson,
    Practise,
    ReturnToStop,
    CloseLesson,
    AddStop,
    EditLesson,
    Help,
    Escape,
}

impl Command {
    /// Whether it only looks at the run. An embedded view has no way back from any other.
    pub(super) fn only_looks(self) -> bool {
        use Command::*;
        let moves_time = matches!(
            self,
            Play | PlayBackwards | Step(..) | Start | End | GoTo | ToBookmark(_) | Page(_)
        );
        let sets_pace = matches!(self, Speed(_) | Story | NextStride | ReturnToStop);
        let frames = matches!(
            self,
            Fit | Zoom(_) | ZoomTimeline(_) | ZoomInterface(_) | Present | Theme | Escape
        );
        let shows = matches!(
            self,
            Overlay(_) | OtherDirection | OtherRing | Diagram(_) | Why | Decider
        );
        moves_time || sets_pace || frames || shows
    }

    /// Whether holding its key does it again and again.
    pub(super) fn repeats(self) -> bool {
        use Command::*;
        matches!(
            self,
            Step(..) | Speed(_) | Zoom(_) | ZoomTimeline(_) | ZoomInterface(_) | Undo | Redo
        )
    }
}
