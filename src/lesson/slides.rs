//! A lesson as a PDF, with a page for each stop.

use super::{Lesson, Rehearsal, rehearsal::Runs, twins};
use crate::{
    figure::{
        Look, Subject, Theme,
        export::{Deck, Scenery, Slide},
    },
    history::{DEFAULT_BUDGET, Timeline},
    study::Progress,
    words::excerpt,
};

impl Lesson {
    /// A passage is shown at its end. It gives what is wrong with the stops too.
    /// A handout has each stop's note and answer under its slide.
    pub(crate) async fn slides(
        &self,
        theme: Theme,
        is_handout: bool,
        progress: &Progress,
    ) -> Result<(Deck, Vec<String>), String> {
        let (mut deck, mut faults) = (Deck::new(&self.title), Vec::new());
        let mut rehearsal = Rehearsal::new(DEFAULT_BUDGET);
        for (number, stop) in (1..).zip(&self.stops) {
            if !progress.goes_on().await {
                return Err("The export was cancelled.".into());
            }
            progress.add(1);
            let (staged, Runs { run, left, .. }) = rehearsal.stage(stop);
            let answer = staged
                .exercise
                .as_ref()
                .filter(|_| is_handout)
                .map(|exercise| exercise.answer_in_words(run));
            let note = Some(staged.note.clone()).filter(|note| is_handout && !note.is_empty());
            let (run, left) = (&*run, &*left);
            let mut look = Look {
                weight: 1.3,
                ..stop.look()
            };
            staged.annotate(stop, staged.to, &mut look);
            look.mark(
                stop.viewpoint().selection(),
                &staged.chain,
                Subject::Run(run.execution()),
            );
            let scenery = |run, look, heading: &str| {
                let name = Timeline::setup(run).scene.name.as_str();
                Scenery {
                    run,
                    look,
                    frame: None,
                    heading: if stop.before { heading } else { name }.into(),
                    twins: Vec::new(),
                }
            };
            let twins = left
                .iter()
                .filter(|_| stop.twins)
                .flat_map(|left| twins(run.execution(), left.execution()));
            let slide = Slide {
                heading: format!("{}  ·  {number} of {}", self.title, self.stops.len()),
                text: &staged.text,
                question: staged
                    .exercise
                    .as_ref()
                    .map(|exercise| exercise.question.with_options())
                    .unwrap_or_default(),
                left: left.as_ref().map(|left| {
                    let is_same_protocol =
                        left.setup().algorithm.vocabulary() == run.setup().algorithm.vocabulary();
                    Scenery {
                        frame: stop.frame(run.execution()).filter(|_| stop.before),
                        ..scenery(left, look.for_other_run(is_same_protocol), "Before")
                    }
                }),
                main: Scenery {
                    frame: stop.frame(run.execution()),
                    twins: twins.map(|twin| twin.0).collect(),
                    ..scenery(run, look.clone(), "After")
                },
                board: staged.board.as_ref(),
                diagram: stop.view,
                lanes: &stop.lanes,
                asides: [("Note", note), ("Answer", answer)]
                    .into_iter()
                    .filter_map(|(name, text)| Some((name, text?)))
                    .collect(),
                theme,
            };
            slide
                .add_to(&mut deck)
                .map_err(|cause| format!("stop {number} cannot be drawn: {cause}"))?;
            let words = [&stop.title, slide.text, &slide.question]
                .into_iter()
                .find(|words| !words.trim().is_empty());
            deck.bookmark(format!(
                "{number}. {}",
                excerpt(words.unwrap_or_default().trim())
            ));
            faults.extend(
                staged
                    .faults
                    .iter()
                    .map(|fault| format!("Stop {number}: {fault}")),
            );
        }
        Ok((deck, faults))
    }
}
