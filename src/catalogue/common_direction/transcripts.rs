//! Whole elections in words, so that a change to the protocol shows what it changed.
//!
//! After a change that is meant, run the tests with `INSTA_UPDATE=always` and read the difference.

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    observe::{Execution, Limit, Log, Setup},
    scene::gallery,
};

fn transcript(scene: &str) -> String {
    let schedule = Schedule::new(SchedulerKind::RoundRobin, Seed(0));
    let setup = Setup {
        scene: gallery::find(scene).unwrap(),
        schedule,
        ..Setup::default()
    };
    let (mut execution, mut log, mut lines) = (
        Execution::new(setup).unwrap(),
        Log::new(usize::MAX),
        Vec::new(),
    );
    while !execution.is_silent() {
        let step = execution.step() + 1;
        execution
            .world
            .advance(Limit::step(step), &[], Some(&mut log));
        let (view, algorithm) = (execution.view(), &execution.setup().algorithm);
        let (shape, particle) = (&view.network().shape, view.activated().unwrap()[0]);
        let activation = view.activation(particle).unwrap();
        lines.push(format!("{step}. {}", shape.cell(particle)));
        for (mail, text) in activation.consumed {
            lines.push(format!("    takes “{text}” from {}", shape.cell(mail.from)));
        }
        for (field, _) in activation.changed {
            let value = view
                .field(particle, field)
                .unwrap_or("none".into())
                .replace('\n', "; ");
            lines.push(format!(
                "    {} is now {value}",
                algorithm.description.field_name(field)
            ));
        }
        for receiver in shape.particles() {
            for (place, _) in view
                .inbox(receiver)
                .iter()
                .enumerate()
                .filter(|(_, mail)| mail.sent == step)
            {
                lines.push(format!(
                    "    sends “{}” to {}",
                    view.message_text(receiver, place),
                    shape.cell(receiver)
                ));
            }
        }
        lines.extend(
            log.at(step)
                .iter()
                .map(|event| format!("  * {}", event.text)),
        );
    }
    lines.join("\n")
}

#[test]
fn small_elections_go_as_their_transcripts_say() {
    insta::with_settings!({ snapshot_path => "../../../tests/transcripts", prepend_module_to_snapshot => false, omit_expression => true }, {
        for scene in ["pair", "row-of-four", "triangle"] {
            insta::assert_snapshot!(scene, transcript(scene));
        }
    });
}
