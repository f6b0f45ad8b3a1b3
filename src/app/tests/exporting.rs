//! An export shows what the window shows.

use std::fs;

use super::*;
use crate::catalogue::common_direction::pictures::tournament;

impl Window {
    /// With the dialog open. Gives the file's bytes.
    fn export_as(&mut self, path: &Path) -> Vec<u8> {
        self.press("Choose a file…");
        self.save_as(path);
        fs::read(path).unwrap_or_default()
    }

    /// As the dialog would have it with no choice made.
    pub(super) fn exported(&mut self) -> String {
        let folder = tempfile::tempdir().unwrap();
        self.get::<Queue>().ask(Command::Export);
        self.settle();
        String::from_utf8(self.export_as(&folder.path().join("figure.svg"))).unwrap()
    }
}

#[test]
fn an_export_has_the_selection_the_chain_both_halves_and_the_diagram() {
    let mut window = Window::on("rhombus");
    window.type_in("Step", "60");
    let marks = |svg: &str| svg.matches("class=\"mark").count();
    let bare = window.exported();
    window.click_cell(0, 0);
    assert_eq!((marks(&bare), marks(&window.exported())), (0, 1));
    window.shortcut(Command::Why);
    let cause = window.get::<crate::app::debugging::Why>().chain[1].step;
    assert!(
        window.exported().contains(&format!(">{cause}<")) && !bare.contains(&format!(">{cause}<"))
    );
    for command in [
        Command::PinBeside,
        Command::NextSeed,
        Command::Diagram(tournament::DIAGRAM),
    ] {
        window.shortcut(command);
    }
    let all = window.exported();
    assert!(all.contains("Random, seed 0") && all.contains("Random, seed 1"));
    assert_eq!(
        all.matches("grey component<").count(),
        2,
        "each half has its tournament"
    );
}

#[test]
fn an_export_has_the_words_that_are_under_the_canvas() {
    let mut window = Window::on("pair");
    window.press("Draw");
    window.click_cell(1, 1);
    window.press("Watch");
    assert!(
        window
            .exported()
            .contains("Every particle is in the same state")
    );
    let stop = r#"(run: (scene: "pair"), text: "Mine.", board: List("Rules", ["One"]), question: (ask: "Who?", answer: FinalLeader))"#;
    let svg = super::lessons::open_stops(stop).exported();
    assert!(
        ["Mine.", "Who?", "Rules"]
            .iter()
            .all(|words| svg.contains(words))
    );
}

#[test]
fn the_dialog_remembers_how_and_gives_a_png_its_width() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on("pair"));
    window.shortcut(Command::Export);
    for label in ["Format", "PNG", "Width", "800 pixels wide", "With a legend"] {
        window.press(label);
    }
    let first = window.export_as(&folder.path().join("a.png"));
    assert_eq!(first[16..20], 800_u32.to_be_bytes());
    window.shortcut(Command::Export);
    assert!(window.has("Width") && window.export_as(&folder.path().join("b.png")) == first);
}

#[test]
fn the_dialog_says_how_many_frames_it_writes() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on("single"));
    window.shortcut(Command::Export);
    window.press("A range of steps, as numbered files");
    let promise = window.0.get_by_label_contains("It takes").value().unwrap();
    window.export_as(&folder.path().join("f.svg"));
    assert_eq!(
        promise,
        format!(
            "It takes {} frames.",
            fs::read_dir(&folder).unwrap().count()
        )
    );
}

#[test]
fn an_export_keeps_a_copy_of_what_a_person_has_changed() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on("pair"));
    let path = folder.path().join("a.svg");
    fs::write(&path, "<svg>mine</svg>").unwrap();
    for _ in 0..2 {
        window.shortcut(Command::Export);
        window.export_as(&path);
        window.press("Overwrite");
    }
    assert_eq!(
        fs::read_to_string(path.with_extension("svg.bak")).unwrap(),
        "<svg>mine</svg>"
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn a_sweep_keeps_a_copy_of_the_table_that_it_replaces() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on("pair"));
    let path = folder.path().join("costs.csv");
    fs::write(&path, "n,my column").unwrap();
    window.shortcut(Command::Sweep);
    window.press("Measure");
    window.press("Save the table…");
    window.save_as(&path);
    window.press("Overwrite");
    assert_eq!(
        fs::read_to_string(path.with_extension("csv.bak")).unwrap(),
        "n,my column"
    );
}

#[test]
fn an_export_has_the_twins_and_the_drawing_of_a_class() {
    let twins = r#"(run: (scene: "pair"), beside: (scene: "pair"), twins: true, text: "")"#;
    assert_eq!(
        super::lessons::open_stops(twins)
            .exported()
            .matches("class=\"twin")
            .count(),
        2
    );
    let question =
        r#"(ask: "Draw.", answer: Shape([("particles", "3")], [(0, 0), (2, 0), (1, 1)]))"#;
    let mut window = super::lessons::open_stops(&format!(
        r#"(run: (scene: "pair"), text: "", question: {question})"#
    ));
    window.click_cell(1, 1);
    assert_eq!(window.exported().matches("class=\"particle\"").count(), 3);
}

#[test]
fn the_preview_follows_the_choices_and_a_crop_leaves_out_what_is_out_of_sight() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on("figure-1");
    for _ in 0..4 {
        window.shortcut(Command::Zoom(Heading::Forward));
    }
    let mut export = |choice: &str, name: &str| {
        window.shortcut(Command::Export);
        window.press(choice);
        let preview = window
            .0
            .get_by_label_contains("Preview, ")
            .accesskit_node()
            .label()
            .unwrap();
        window.press(crate::app::platform::SAVING);
        let path = folder.path().join(name);
        window.save_as(&path);
        (
            preview,
            std::fs::read_to_string(path)
                .unwrap()
                .matches("<circle")
                .count(),
        )
    };
    let (whole, cropped) = (
        export("With a legend", "whole.svg"),
        export("Cropped to the view", "part.svg"),
    );
    assert!(
        whole.0 != cropped.0 && cropped.1 > 0 && cropped.1 < whole.1,
        "{whole:?} {cropped:?}"
    );
}
