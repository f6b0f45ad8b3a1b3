//! The top bar's choice of protocol, flaw, scheduler and seed.

use egui::{ComboBox, PopupCloseBehavior, Ui};

use crate::{
    Seed,
    app::{
        coding::Code,
        debugging::Intervene,
        document::ProtocolFiles,
        notice::News,
        queue::Queue,
        ui::{
            typing,
            widgets::{chevron, faint, picker, text_field},
        },
    },
    engine::{Schedule, SchedulerKind},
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

/// The seed is at the foot of the list. With `has_room`, the button names it too.
pub(super) fn scheduler(ui: &mut Ui, schedule: &Schedule, has_space: bool, queue: &Queue) {
    let (name, seed) = (title(schedule.scheduler.name()), schedule.seed.to_string());
    let names_seed = has_space && schedule.seed != Seed(0) && seed.len() <= 6;
    let list = ComboBox::from_id_salt("Scheduler")
        .selected_text(if names_seed {
            format!("{name}, seed {seed}")
        } else {
            name
        })
        .width(60.0)
        .icon(chevron)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let mut wanted = schedule.clone();
    let shown = list.show_ui(ui, |ui| {
        for &kind in SchedulerKind::ALL {
            if ui
                .selectable_value(&mut wanted.scheduler, kind, title(kind.name()))
                .clicked()
            {
                ui.close();
            }
        }
        ui.separator();
        let typed = ui.horizontal(|ui| {
            // The list is measured once, with nothing centred, and would cut the row off.
            ui.set_min_height(30.0);
            ui.label(faint("Seed"));
            text_field(ui, "Seed", &seed, |field| field.desired_width(90.0))
        });
        let Some(text) = typed.inner else { return };
        // A press on a scheduler also ends the typing, and must be let finish.
        if ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            ui.close();
        }
        match text.trim().parse() {
            Ok(seed) => wanted.seed = seed,
            Err(_) => queue.ask(News::warning(format!(
                "“{text}” is no seed. A seed is a whole number from 0 up."
            ))),
        }
    });
    if typing::waiting(ui.ctx()).is_some_and(|typing| typing.field == "Seed") {
        egui::Popup::open_id(ui.ctx(), shown.response.id.with("popup"));
        ui.ctx().request_repaint();
    }
    if wanted != *schedule {
        queue.ask(Intervene::Schedule(wanted));
    }
    shown
        .response
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, "Scheduler"));
}
