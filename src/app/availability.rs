//! Which commands apply now, and which switches are on. Each plugin says so for its own.

use std::collections::HashSet;

use bevy::prelude::*;

use super::command::Command;

#[derive(Resource, Default)]
pub(super) struct Availability {
    refused: HashSet<Command>,
    on: HashSet<Command>,
}

impl Availability {
    pub(super) fn can(&self, command: Command) -> bool {
        !self.refused.contains(&command)
    }

    pub(super) fn is_on(&self, command: Command) -> bool {
        self.on.contains(&command)
    }

    pub(super) fn allow(&mut self, commands: impl IntoIterator<Item = Command>, can: bool) {
        for command in commands {
            include(&mut self.refused, command, !can);
        }
    }

    pub(super) fn switch(&mut self, command: Command, is_on: bool) {
        include(&mut self.on, command, is_on);
    }
}

fn include(set: &mut HashSet<Command>, command: Command, is_in: bool) {
    if is_in {
        set.insert(command);
    } else {
        set.remove(&command);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Availability>();
}
