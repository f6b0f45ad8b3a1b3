//! The choice of protocol and flaw.

use egui::{Align, Layout, Ui, vec2};

use crate::{
    app::{
        coding::Code,
        debugging::Intervene,
        document::ProtocolFiles,
        queue::Queue,
        ui::{
            form::is_handheld,
            widgets::{faint, list},
        },
    },
    language::shipped,
    observe::{Algorithm, groups::Group},
    protocol::{FlawKind, Variant},
    study::compare::WHOSE,
    words::title,
};

/// In points.
const COLUMN: f32 = 165.0;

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
    let mut as_files: Vec<_> = shipped::examples().collect();
    as_files.extend(
        files
            .all()
            .iter()
            .map(|file| file.name.as_str())
            .filter(|name| shipped::examples().all(|example| example != *name)),
    );
    let yours = own
        .iter()
        .map(|one| Choice::InRust(one.name()))
        .chain([Choice::New])
        .chain(as_files.into_iter().map(Choice::File));
    let columns = [
        Vec::from_iter(Group::STILL.map(built_in)),
        Vec::from_iter(Group::OTHERS.map(built_in)),
        vec![("Protocol files", yours.collect())],
    ];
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
    let mut choice = current;
    let mut column = |ui: &mut Ui, groups: Vec<(&str, Vec<_>)>| {
        for (heading, members) in groups {
            ui.add_space(5.0);
            ui.label(faint(heading));
            for one in members {
                ui.selectable_value(&mut choice, one, label(one));
            }
        }
    };
    list(ui, "Protocol", label(current), 60.0, |ui| {
        if is_handheld(ui.ctx()) {
            column(ui, columns.concat());
        } else {
            ui.horizontal_top(|ui| {
                for groups in columns {
                    let layout = Layout::top_down_justified(Align::Min);
                    ui.allocate_ui_with_layout(vec2(COLUMN, 0.0), layout, |ui| column(ui, groups));
                }
            });
        }
        ui.set_max_width(ui.min_rect().width());
        ui.separator();
        ui.add(egui::Label::new(faint(WHOSE)).wrap());
    });
    match Some(choice).filter(|&choice| choice != current) {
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

fn built_in<'a>(group: Group) -> (&'static str, Vec<Choice<'a>>) {
    (
        group.heading(),
        group.members().map(Choice::InRust).collect(),
    )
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
