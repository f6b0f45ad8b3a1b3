//! A scene or a saved run, with the flags that choose what runs on it.

use std::error::Error;

use super::{
    ProtocolChoice,
    choices::{Scheduling, Turning, changes},
    console,
    input::Input,
};
use crate::{
    history::{SavedRun, Script, Timeline},
    observe::{Execution, Setup},
    opened::Opened,
};

#[derive(clap::Args)]
pub(super) struct Subject {
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    protocol: ProtocolChoice,
    #[command(flatten)]
    turning: Turning,
}

impl Subject {
    /// The help for a command that takes a saved run too.
    pub(super) fn or_run(scene: clap::Arg) -> clap::Arg {
        scene
            .value_name("SCENE or RUN")
            .help("A scene, or a saved run with its own protocol and schedule")
    }

    /// The run of a scene or a saved run, and the step up to which it is to be followed.
    pub(super) fn timeline(
        &self,
        document: Opened,
        scheduling: &Scheduling,
        budget: usize,
    ) -> Result<(Timeline, u64), Box<dyn Error>> {
        match document {
            Opened::Run(run) if !self.agrees_with(&run, scheduling) => {
                let error = self
                    .input
                    .error("a saved run has its own protocol, chiralities, scheduler and seed");
                Err(error
                    .remedy("Leave those flags out, or make another run with them by `run --save`.")
                    .into())
            }
            Opened::Run(run) => {
                let timeline = run.restore(budget);
                let length = Some(timeline.length()).filter(|&length| length > 0);
                Ok((timeline, length.unwrap_or(u64::MAX)))
            }
            document => Ok((
                Timeline::scripted(self.start(document, scheduling)?, Script::default(), budget),
                u64::MAX,
            )),
        }
    }

    /// Whether any flag is given, with whatever value.
    pub(super) fn has_choices(&self, scheduling: &Scheduling) -> bool {
        self.protocol.is_given()
            || self.turning != Turning::default()
            || *scheduling != Scheduling::default()
    }

    /// Whether the flags ask only for what a run has from its start to its end.
    pub(super) fn agrees_with(&self, run: &SavedRun, scheduling: &Scheduling) -> bool {
        let is_kept = |(_, old)| {
            self.turning
                .schedule_over(old, scheduling)
                .is_ok_and(|new| new == *old)
        };
        self.over(run.setup.clone(), scheduling)
            .is_ok_and(|new| changes(&run.setup, &new).is_empty())
            && run.script().schedules().all(is_kept)
    }

    /// With no intervention.
    pub(super) fn start(
        &self,
        document: Opened,
        scheduling: &Scheduling,
    ) -> Result<Execution, Box<dyn Error>> {
        let setup = self
            .input
            .setup(document, |old| self.over(old, scheduling))?;
        warn_of_objection(&setup);
        Ok(Execution::new(setup).map_err(|cause| self.input.error(cause))?)
    }

    fn over(&self, old: Setup, scheduling: &Scheduling) -> Result<Setup, Box<dyn Error>> {
        Ok(self.turning.over(
            Setup {
                algorithm: self.protocol.over(&old.algorithm)?,
                ..old
            },
            scheduling,
        )?)
    }
}

pub(super) fn warn_of_objection(setup: &Setup) {
    if let Some(objection) = setup.algorithm.objection(&setup.scene) {
        let remedy = match setup.algorithm.minds_chiralities_of(&setup.scene) {
            true => ". With --chirality same they do.",
            false => "",
        };
        console::say(format!("warning: {objection}{remedy}"));
    }
}
