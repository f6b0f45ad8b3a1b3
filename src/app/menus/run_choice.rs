//! The choice of protocol and flaw.

use egui::Ui;

use crate::{
    app::{
        coding::Code, debugging::Intervene, document::ProtocolFiles, queue::Queue,
        ui::widgets::picker,
    },
    language::shipped,
    observe::Algorithm,
    protocol::{FlawKind, Variant},
    words::title,
};

#[derive(Clone, Copy, PartialEq)]
enum Choice<'a> {
    InRust(&'static str),
    New,
    File(&'a str),
}

pub(super) fn protocol(
    ui: &mut Ui,
    algorithm: &Algorithm,
    (own, files): (&[Algorithm], &ProtocolFiles),
    queue: &Queue,
) {
    let in_rust = Algorithm::ALL_NAMES
        .iter()
        .copied()
        .chain(own.iter().map(Algorithm::name));
    let mut as_files: Vec<_> = shipped::examples().collect();
    as_files.extend(
        files
            .all()
            .iter()
            .map(|file| file.name.as_str())
            .filter(|name| shipped::examples().all(|example| example != *name)),
    );
    let choices = in_rust
        .map(Choice::InRust)
        .chain([Choice::New])
        .chain(as_files.into_iter().map(Choice::File));
    let label = |choice| match choice {
        Choice::InRust(name) => title(name),
        Choice::New => "Write your own…".into(),
        Choice::File(name) => {
            let is_unsaved = files.unsaved().any(|file| file.name == name);
            format!(
                "{}.rhai{}",
                clipped(name),
                if is_unsaved { "*" } else { "" }
            )
        }
    };
    let current = match algorithm.description.file {
        Some(_) => Choice::File(algorithm.name()),
        None => Choice::InRust(algorithm.name()),
    };
    match picker(ui, "Protocol", (current, choices), 60.0, label) {
        Some(Choice::File(name)) => queue.ask(Code::Choose(name.into())),
        Some(Choice::New) => queue.ask(Code::New),
        Some(Choice::InRust(name)) => {
            if let Ok(algorithm) = Algorithm::among(own, name, &Variant::default()) {
                queue.ask(Intervene::Algorithm(algorithm));
            }
        }
        None => {}
    }
}

/// The top bar has little space.
fn clipped(name: &str) -> String {
    name.chars()
        .take(20)
        .chain(name.chars().nth(20).map(|_| '…'))
        .collect()
}

pub(super) fn flaw_name(flaw: Option<FlawKind>) -> String {
    flaw.map_or("No flaw".into(), |flaw| title(flaw.name))
}

/// As the entries of a menu.
pub(super) fn flaws(ui: &mut Ui, algorithm: &Algorithm, queue: &Queue) {
    for flaw in [None]
        .into_iter()
        .chain(algorithm.description.flaws.iter().copied().map(Some))
    {
        let is_on = flaw == algorithm.variant.flaw;
        if ui.selectable_label(is_on, flaw_name(flaw)).clicked()
            && !is_on
            && let Ok(flawed) = algorithm.clone().varied(&Variant {
                flaw,
                ..Variant::default()
            })
        {
            queue.ask(Intervene::Algorithm(flawed));
        }
    }
}
