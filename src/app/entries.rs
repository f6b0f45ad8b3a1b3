//! The words and keys of the commands. One list feeds menus, buttons, shortcuts and help.

use std::sync::LazyLock;

use egui::{Key, KeyboardShortcut, Modifiers};

use super::{
    command::{Command, Heading, Mode, Panel, Stride, Tab, Tool},
    platform::IS_BROWSER,
};
use crate::{
    figure::{Diagram, Overlay},
    grid::Chirality,
};

/// A command with its words and its keys.
pub(super) struct Entry {
    pub(super) command: Command,
    pub(super) label: &'static str,
    pub(super) shortcut: Option<KeyboardShortcut>,
}

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
/// For the letters that a browser keeps for itself when they come with Ctrl.
const SPARE: Modifiers = if IS_BROWSER { ALT } else { CTRL };

const fn on(modifiers: Modifiers, key: Key, label: &'static str, command: Command) -> Entry {
    Entry {
        command,
        label,
        shortcut: Some(KeyboardShortcut::new(modifiers, key)),
    }
}

const fn keyless(label: &'static str, command: Command) -> Entry {
    Entry {
        command,
        label,
        shortcut: None,
    }
}

/// For what a protocol declares, which need not have a key.
fn declared(
    modifiers: Modifiers,
    key: Option<char>,
    label: &'static str,
    command: Command,
) -> Entry {
    let key = key.and_then(|key| Key::from_name(&key.to_string()));
    Entry {
        command,
        label,
        shortcut: key.map(|key| KeyboardShortcut::new(modifiers, key)),
    }
}

/// Menus, each as groups of entries.
pub(super) type Menu = (&'static str, &'static [&'static [Entry]]);

use Command as Do;
use Heading::{Back, Forward};

pub(super) const FILE: Menu = (
    "File",
    &[
        &[
            on(SPARE, Key::N, "New", Do::New),
            on(CTRL, Key::O, "Open…", Do::Open),
            on(PLAIN, Key::G, "Gallery…", Do::Gallery),
            on(SHIFT, Key::G, "Generate…", Do::Generate),
            on(
                SPARE.plus(SHIFT),
                Key::R,
                "Recover unsaved work",
                Do::Recover,
            ),
        ],
        &[
            on(CTRL, Key::S, "Save", Do::Save),
            on(CTRL_SHIFT, Key::S, "Save scene as…", Do::SaveAs),
            on(SPARE, Key::R, "Save run as…", Do::SaveRun),
            on(CTRL, Key::E, "Export…", Do::Export),
            on(SHIFT, Key::L, "Copy link…", Do::CopyLink),
        ],
        // A page ends with its tab.
        if IS_BROWSER {
            &[]
        } else {
            &[on(CTRL, Key::Q, "Quit", Do::Quit)]
        },
    ],
);

pub(super) const EDIT: Menu = (
    "Edit",
    &[
        &[
            on(CTRL, Key::Z, "Undo", Do::Undo),
            on(CTRL_SHIFT, Key::Z, "Redo", Do::Redo),
        ],
        &[
            on(CTRL, Key::X, "Cut", Do::Cut),
            on(CTRL, Key::C, "Copy", Do::Copy),
            on(CTRL, Key::V, "Paste", Do::Paste),
            on(CTRL, Key::A, "Select all", Do::SelectAll),
            on(PLAIN, Key::Delete, "Delete", Do::Delete),
        ],
        &[
            on(PLAIN, Key::R, "Rotate left", Do::Rotate(Forward)),
            on(SHIFT, Key::R, "Rotate right", Do::Rotate(Back)),
            on(PLAIN, Key::M, "Mirror", Do::Mirror),
            on(PLAIN, Key::Enter, "Place", Do::Place),
        ],
        &[
            on(
                PLAIN,
                Key::C,
                "All counter-clockwise",
                Do::SetChirality(Some(Chirality::CounterClockwise)),
            ),
            on(
                SHIFT,
                Key::C,
                "All clockwise",
                Do::SetChirality(Some(Chirality::Clockwise)),
            ),
            on(PLAIN, Key::X, "Random chiralities", Do::SetChirality(None)),
        ],
    ],
);

pub(super) const TOOLS: Menu = (
    "Drawing tools",
    &[
        &[
            on(PLAIN, Key::Num1, "Particle", Do::Tool(Tool::Particle)),
            on(PLAIN, Key::Num2, "Obstacle", Do::Tool(Tool::Obstacle)),
            on(PLAIN, Key::Num3, "Flip", Do::Tool(Tool::Flip)),
            on(PLAIN, Key::Num4, "Line", Do::Tool(Tool::Line)),
            on(PLAIN, Key::Num5, "Hexagon", Do::Tool(Tool::Hexagon)),
            on(PLAIN, Key::Num6, "Loop", Do::Tool(Tool::Ring)),
            on(PLAIN, Key::Num7, "Select", Do::Tool(Tool::Select)),
            on(PLAIN, Key::Num8, "Centre", Do::Tool(Tool::Centre)),
        ],
        &[on(PLAIN, Key::Y, "Next symmetry", Do::NextSymmetry)],
    ],
);

pub(super) const VIEW: Menu = (
    "View",
    &[
        &[
            on(PLAIN, Key::D, "Draw", Do::Mode(Mode::Draw)),
            on(SHIFT, Key::D, "Watch", Do::Mode(Mode::Run)),
            on(PLAIN, Key::F5, "Present", Do::Present),
        ],
        &[
            keyless("Controls", Do::Panel(Panel::Controls)),
            keyless("Details", Do::Panel(Panel::Details)),
        ],
        &[
            on(PLAIN, Key::F, "Fit", Do::Fit),
            on(PLAIN, Key::Plus, "Zoom in", Do::Zoom(Forward)),
            on(PLAIN, Key::Minus, "Zoom out", Do::Zoom(Back)),
            on(PLAIN, Key::Z, "Zoom timeline in", Do::ZoomTimeline(Forward)),
            on(SHIFT, Key::Z, "Zoom timeline out", Do::ZoomTimeline(Back)),
        ],
        &[
            on(
                CTRL,
                Key::Plus,
                "Larger interface",
                Do::ZoomInterface(Forward),
            ),
            on(
                CTRL,
                Key::Minus,
                "Smaller interface",
                Do::ZoomInterface(Back),
            ),
            on(PLAIN, Key::T, "Dark theme", Do::Theme),
            on(SHIFT, Key::A, "Animate steps", Do::Animate),
        ],
        &[
            on(PLAIN, Key::P, "Side by side", Do::PinBeside),
            on(CTRL_SHIFT, Key::O, "Open beside…", Do::OpenBeside),
            on(SHIFT, Key::P, "Swap sides", Do::SwapSides),
        ],
    ],
);

pub(super) static OVERLAYS: LazyLock<Menu> = LazyLock::new(|| {
    const COPIES: &[Entry] = &[
        on(PLAIN, Key::O, "Clockwise boundaries", Do::OtherDirection),
        on(SHIFT, Key::O, "Incoming label ring", Do::OtherRing),
    ];
    let overlays = Overlay::all()
        .iter()
        .map(|&one| declared(PLAIN, one.key, one.name, Do::Overlay(one)));
    (
        "Overlays",
        vec![Vec::from_iter(overlays).leak(), COPIES].leak(),
    )
});

pub(super) const TABS: &[Entry] = &[
    on(ALT, Key::Num0, "Algorithm", Do::Tab(Tab::Algorithm)),
    on(ALT, Key::Num1, "Particle", Do::Tab(Tab::Particle)),
    on(ALT, Key::Num2, "Events", Do::Tab(Tab::Events)),
    on(ALT, Key::Num3, "Breakpoints", Do::Tab(Tab::Breakpoints)),
    on(ALT, Key::Num4, "Checks", Do::Tab(Tab::Checks)),
    on(ALT, Key::Num5, "Branches", Do::Tab(Tab::Branches)),
];

pub(super) static PANELS: LazyLock<Menu> = LazyLock::new(|| {
    let diagrams =
        Diagram::in_drawer().map(|one| declared(ALT, one.key, one.title, Do::Diagram(one)));
    (
        "Tabs and diagrams",
        vec![TABS, Vec::from_iter(diagrams).leak()].leak(),
    )
});

pub(super) const TIME: Menu = (
    "Time",
    &[
        &[
            on(PLAIN, Key::Space, "Play or pause", Do::Play),
            on(SHIFT, Key::Space, "Play backwards", Do::PlayBackwards),
            on(PLAIN, Key::U, "Play as a story", Do::Story),
            on(PLAIN, Key::ArrowUp, "Faster", Do::Speed(Forward)),
            on(PLAIN, Key::ArrowDown, "Slower", Do::Speed(Back)),
        ],
        &[
            on(PLAIN, Key::ArrowRight, "Step on", Do::Step(Forward, None)),
            on(PLAIN, Key::ArrowLeft, "Step back", Do::Step(Back, None)),
            on(PLAIN, Key::S, "Change what they step by", Do::NextStride),
            on(PLAIN, Key::Home, "Go to the start", Do::Start),
            on(PLAIN, Key::End, "Go to the end", Do::End),
            on(SPARE, Key::L, "Go to step…", Do::GoTo),
        ],
        &[
            on(PLAIN, Key::B, "Bookmark this step", Do::Bookmark),
            on(PLAIN, Key::J, "Next bookmark", Do::ToBookmark(Forward)),
            on(SHIFT, Key::J, "Previous bookmark", Do::ToBookmark(Back)),
        ],
    ],
);

pub(super) const STRIDES: Menu = (
    "Step to",
    &[&[
        on(
            SHIFT,
            Key::ArrowRight,
            "Next activation unit",
            Do::Step(Forward, Some(Stride::Unit)),
        ),
        on(
            SHIFT,
            Key::ArrowLeft,
            "Previous activation unit",
            Do::Step(Back, Some(Stride::Unit)),
        ),
        on(
            CTRL,
            Key::ArrowRight,
            "Next event",
            Do::Step(Forward, Some(Stride::Event)),
        ),
        on(
            CTRL,
            Key::ArrowLeft,
            "Previous event",
            Do::Step(Back, Some(Stride::Event)),
        ),
        on(
            CTRL_SHIFT,
            Key::ArrowRight,
            "Next round",
            Do::Step(Forward, Some(Stride::Round)),
        ),
        on(
            CTRL_SHIFT,
            Key::ArrowLeft,
            "Previous round",
            Do::Step(Back, Some(Stride::Round)),
        ),
        on(
            ALT,
            Key::ArrowRight,
            "Particle's next activity",
            Do::Step(Forward, Some(Stride::Activity)),
        ),
        on(
            ALT,
            Key::ArrowLeft,
            "Particle's last activity",
            Do::Step(Back, Some(Stride::Activity)),
        ),
    ]],
);

pub(super) const DEBUG: Menu = (
    "Debug",
    &[
        &[
            on(PLAIN, Key::A, "Activate", Do::Activate),
            on(PLAIN, Key::H, "Hold back or release", Do::Hold),
            on(SHIFT, Key::S, "Next scheduler", Do::NextScheduler),
            on(PLAIN, Key::N, "Next seed", Do::NextSeed),
            on(PLAIN, Key::K, "Next branch", Do::NextBranch),
        ],
        &[
            on(PLAIN, Key::F9, "Break here", Do::BreakHere),
            on(PLAIN, Key::F8, "Next breakpoint", Do::ToBreakpoint(Forward)),
            on(
                SHIFT,
                Key::F8,
                "Previous breakpoint",
                Do::ToBreakpoint(Back),
            ),
            on(PLAIN, Key::W, "Why did it act?", Do::Why),
            on(PLAIN, Key::L, "Why did it win?", Do::Decider),
        ],
        &[
            on(SPARE, Key::T, "Try 100 schedules", Do::Trials),
            on(SPARE.plus(SHIFT), Key::T, "Measure a family…", Do::Sweep),
            on(CTRL, Key::K, "Compare elections…", Do::Compare),
        ],
    ],
);

pub(super) const LESSONS: Menu = (
    "Lessons",
    &[
        &[
            on(PLAIN, Key::F2, "First lesson", Do::FirstLesson),
            on(PLAIN, Key::F3, "Practise", Do::Practise),
            on(
                PLAIN,
                Key::PageDown,
                "Next stop or event",
                Do::Page(Forward),
            ),
            on(PLAIN, Key::PageUp, "Previous stop or event", Do::Page(Back)),
            on(
                PLAIN,
                Key::Backspace,
                "Return to the stop",
                Do::ReturnToStop,
            ),
            on(SPARE, Key::W, "Close the lesson", Do::CloseLesson),
        ],
        &[
            on(CTRL, Key::B, "Add this moment as a stop…", Do::AddStop),
            on(CTRL_SHIFT, Key::B, "Edit my lesson…", Do::EditLesson),
        ],
    ],
);

pub(super) const HELP: Menu = (
    "Help",
    &[&[
        on(PLAIN, Key::Questionmark, "Shortcuts", Do::Help),
        on(PLAIN, Key::Escape, "Close, stop or deselect", Do::Escape),
    ]],
);

pub(super) fn menus() -> [Menu; 11] {
    [
        FILE, EDIT, TOOLS, VIEW, *OVERLAYS, *PANELS, TIME, STRIDES, DEBUG, LESSONS, HELP,
    ]
}

/// Second keys: a clicker's pause button, and what other keyboards and habits reach for.
pub(super) const ALIASES: &[Entry] = &[
    on(PLAIN, Key::Period, "", Do::Play),
    on(SHIFT, Key::F5, "", Do::Present),
    on(CTRL, Key::Y, "", Do::Redo),
    on(PLAIN, Key::Equals, "", Do::Zoom(Forward)),
    on(CTRL, Key::Equals, "", Do::ZoomInterface(Forward)),
    on(PLAIN, Key::F1, "", Do::Help),
];

pub(super) fn entries() -> impl Iterator<Item = &'static Entry> {
    menus()
        .into_iter()
        .flat_map(|(_, groups)| groups)
        .copied()
        .flatten()
}

impl Command {
    pub(super) fn entry(self) -> &'static Entry {
        entries()
            .find(|entry| entry.command == self)
            .expect("every command is in a menu")
    }
}
