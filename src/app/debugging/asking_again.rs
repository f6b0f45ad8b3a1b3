//! Finding the answers of a stored Why? chain again. It is done on a copy of the run, so the user
//! need not wait.

use std::time::Duration;

use bevy::prelude::*;
use web_time::Instant;

use super::Why;
use crate::{
    app::{
        document::Document,
        frame::{EachFrame, NextFrame, Phase},
        notice::Notice,
        platform::Settings,
    },
    history::{
        Timeline,
        why::{Rebuild, StoredChain},
    },
};

const SLICE: Duration = Duration::from_millis(10);
/// Activations between two looks at the clock.
const EFFORT: u64 = 1 << 13;

#[derive(Event, Clone)]
pub(crate) struct AskAgain(pub(crate) StoredChain);

pub(super) struct Asking {
    pub(super) stored: StoredChain,
    rebuild: Rebuild,
    run: Timeline,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(begin)
        .add_systems(EachFrame, work.in_set(Phase::Drive));
}

fn begin(
    request: On<AskAgain>,
    document: Res<Document>,
    settings: Res<Settings>,
    mut why: ResMut<Why>,
) {
    let Some(mut run) = document
        .run()
        .map(|run| run.to_saved().restore(settings.budget()))
    else {
        return;
    };
    // It comes back to where it was heading, and the start costs nothing.
    run.head_for(0);
    let rebuild = Rebuild::new(request.0.clone(), &mut run);
    why.asking = Some(Asking {
        stored: request.0.clone(),
        rebuild,
        run,
    });
}

fn work(mut why: ResMut<Why>, mut notice: ResMut<Notice>, mut next_frame: ResMut<NextFrame>) {
    let began = Instant::now();
    while let Some(Asking { rebuild, run, .. }) = &mut why.asking {
        match rebuild.work(run, EFFORT) {
            Some(Ok(chain)) => why.chain = chain,
            Some(Err(fault)) => notice.warn(fault),
            None if began.elapsed() < SLICE => continue,
            None => return next_frame.at_latest(NextFrame::Now),
        }
        why.asking = None;
    }
}
