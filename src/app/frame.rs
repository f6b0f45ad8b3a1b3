//! The order of a frame. Every system of the window is in one of these sets.

use std::time::Duration;

use bevy::{
    ecs::schedule::{ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
};

/// Runs once a frame, inside egui's pass.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct EachFrame;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    /// Turns keys, the pointer and dropped files into requests.
    Input,
    /// Hands each request in turn to the observers of the plugin that it belongs to.
    Apply,
    /// Advances or seeks the protocol, and collects what was done in the background.
    Drive,
    /// Mirrors what is in sight as entities, and what is unsaved on disk.
    Sync,
    /// Draws the panels. They only read, and queue requests.
    Show,
}

/// The order within [`Phase::Show`]. Each panel takes its room from what those before have left.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Begin,
    TopBar,
    Time,
    Caption,
    /// A lesson's text, or the hint for a drawing tool.
    Guidance,
    Warnings,
    WideDrawer,
    Side,
    SideContent,
    Drawer,
    Canvas,
    /// What features lay over the picture.
    Marks,
    Legend,
    Dialogs,
    End,
}

/// Runs after each request and after [`Phase::Drive`], so that the next request finds all in order.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Settle;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Settling {
    StartRun,
    /// Says whether the document or its run is another now.
    Announce,
    CatchUp,
    /// Says which commands apply.
    Availability,
}

#[derive(Resource, Deref)]
pub(super) struct Egui(pub(super) egui::Context);

/// The time since the last frame.
#[derive(Resource, Default)]
pub(super) struct Elapsed(pub(super) Duration);

impl Elapsed {
    /// How long a frame may spend on work that the user waits for, where there are no threads. It
    /// grows with the frames, so that a slow renderer does not starve the work.
    pub(super) fn share_of_awaited_work(&self) -> Duration {
        (self.0 * 2 / 3).clamp(Duration::from_millis(40), Duration::from_millis(300))
    }
}

/// The page is hidden, and may be ended without warning. Nothing that is to be stored may wait.
#[derive(Resource, Default)]
pub(super) struct MayBeLastFrame(pub(super) bool);

/// When the next frame is needed if the user does nothing.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NextFrame {
    #[default]
    Never,
    /// To look whether another program has changed a file.
    Later,
    /// To look in on background work, without taking the processor from it.
    Soon,
    Now,
}

impl NextFrame {
    pub(super) fn at_latest(&mut self, when: Self) {
        *self = when.max(*self);
    }
}

pub(super) fn plugin(app: &mut App) {
    use Part::*;
    let panels = (
        Begin,
        TopBar,
        Time,
        Caption,
        Guidance,
        Warnings,
        WideDrawer,
        Side,
        SideContent,
        Drawer,
        Canvas,
        Marks,
        Legend,
        Dialogs,
        End,
    );
    app.init_resource::<Elapsed>()
        .init_resource::<NextFrame>()
        .init_resource::<MayBeLastFrame>()
        .configure_sets(
            EachFrame,
            (
                Phase::Input,
                Phase::Apply,
                Phase::Drive,
                Phase::Sync,
                Phase::Show,
            )
                .chain(),
        )
        .configure_sets(EachFrame, panels.chain().in_set(Phase::Show))
        .configure_sets(
            Settle,
            (
                Settling::StartRun,
                Settling::Announce,
                Settling::CatchUp,
                Settling::Availability,
            )
                .chain(),
        );
    // The systems are short, and most wait for the one before.
    for label in [EachFrame.intern(), Settle.intern()] {
        app.edit_schedule(label, |schedule| {
            schedule.set_executor(SingleThreadedExecutor::new());
        });
    }
}
