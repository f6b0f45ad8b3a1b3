//! Links to moments.

use super::*;
use crate::{
    app::{
        canvas::Stage,
        command::{Heading, Mode},
        diagrams::Diagrams,
        platform::{Copied, Settings},
        session::{ChosenLook, Selection},
    },
    catalogue::common_direction::pictures::tournament,
    figure::Overlay,
    files::Link,
};

pub(super) fn copy_link(window: &mut Window) -> String {
    // As from the menu, since a question's field would take the shortcut for a letter.
    window.get::<Queue>().ask(Command::CopyLink);
    window.settle();
    window.press("Copy the link");
    window.get::<Copied>().0.clone().unwrap()
}

fn paste(window: &mut Window, link: &str) {
    window.world().resource_mut::<Copied>().0 = Some(link.into());
    window.shortcut(Command::Paste);
}

pub(super) fn pasted(link: &str) -> Window {
    let mut window = Window::on("triangle");
    paste(&mut window, link);
    window
}

#[test]
fn a_link_holds_the_run_with_its_interventions_and_the_view() {
    let mut window = Window::on("figure-1");
    window.click_cell(10, 4);
    for command in [
        Command::Activate,
        Command::Overlay(Overlay::PORTS),
        Command::Diagram(tournament::DIAGRAM),
    ] {
        window.shortcut(command);
    }
    window.shortcut(Command::Page(Heading::Forward));
    let height = |window: &Window| window.get::<Stage>().main.frame().size().y;
    let whole = height(&window);
    for _ in 0..3 {
        window.shortcut(Command::Zoom(Heading::Forward));
    }
    // Passed on by its first reader.
    let other = pasted(&copy_link(&mut pasted(&copy_link(&mut window))));
    assert!(other.step() > 1 && other.run().has_handiwork());
    assert_eq!(
        (other.step(), other.run().view().digest()),
        (window.step(), window.run().view().digest())
    );
    assert_eq!(other.get::<Selection>().focus(), Some(cell(10, 4)));
    assert_eq!(
        other.get::<Diagrams>().on_slide(),
        Some(tournament::DIAGRAM)
    );
    assert!(other.get::<ChosenLook>().look.overlays.has(Overlay::PORTS));
    assert!(
        !other.get::<Settings>().overlays.has(Overlay::PORTS),
        "the reader's own choice stays"
    );
    assert!(
        height(&other) < 0.8 * whole,
        "{} of {whole}",
        height(&other)
    );
}

#[test]
fn a_link_holds_both_halves() {
    let mut window = Window::on("figure-1");
    for command in [Command::PinBeside, Command::NextSeed] {
        window.shortcut(command);
    }
    window.type_in("Step", "500");
    let digests = |window: &Window| {
        [window.get::<Beside>().run().unwrap(), window.run()].map(|run| run.view().digest())
    };
    let [left, right] = digests(&window);
    assert!(left != right && digests(&pasted(&copy_link(&mut window))) == [left, right]);
    paste(&mut window, &copy_link(&mut Window::on("pair")));
    if window.has("Discard") {
        window.press("Discard");
    }
    assert!(window.cells().len() == 2 && window.get::<Beside>().run().is_none());
}

#[test]
fn a_link_holds_a_lesson_and_its_stop() {
    let mut window = Window::on("triangle");
    for command in [Command::FirstLesson, Command::Page(Heading::Forward)] {
        window.shortcut(command);
    }
    assert!(pasted(&copy_link(&mut window)).has("Programmable matter  ·  2 of"));
}

#[test]
fn a_link_holds_a_drawing_that_cannot_run() {
    let mut window = Window::on("triangle");
    window.shortcut(Command::New);
    window.click_cell(0, 0);
    window.click_cell(4, 0);
    let other = pasted(&copy_link(&mut window));
    assert!(*other.get::<Mode>() == Mode::Draw && other.cells() == [(0, 0), (4, 0)]);
}

#[test]
fn a_link_asks_before_it_replaces_a_drawing() {
    let link = copy_link(&mut Window::on("figure-1"));
    let mut window = Window::on("triangle");
    window.shortcut(Command::New);
    window.click_cell(0, 0);
    paste(&mut window, &link);
    assert!(window.has("Cancel") && window.cells() == [(0, 0)]);
}

#[test]
fn a_bad_link_is_refused_and_changes_nothing() {
    let link = copy_link(&mut Window::on("figure-1"));
    let lesson =
        Link::fragment(1, "(stop: 99)", &crate::lesson::Lesson::built_in()[0].text).unwrap();
    let half = Link::fragment(1, "(beside: Some(\"0,0\"))", "0,0").unwrap();
    for (link, words) in [
        (&link[..link.len() - 9], "is cut off"),
        (&lesson, "names a stop"),
        (&half, "left half"),
    ] {
        let window = pasted(link);
        assert!(window.has(words) && window.cells().len() == 3, "{words}");
    }
}

#[test]
fn a_view_far_off_the_grid_is_left_out() {
    let view = "(around: [(2147483647, 2147483647), (-2147483648, -2147483648)])";
    let window = pasted(&Link::fragment(1, view, "x,y\n0,0\n2,0").unwrap());
    assert!(window.cells().len() == 2 && window.get::<Stage>().main.frame().size().y < 20.0);
}

#[test]
fn the_sites_address_is_a_setting() {
    let mut window = Window::on("triangle");
    window.world().resource_mut::<Settings>().site = Some("example.org".into());
    window.shortcut(Command::CopyLink);
    assert!(!window.is_enabled("Copy the link"));
    window.press("Site");
    window.key(Modifiers::COMMAND, Key::A);
    window
        .0
        .event(egui::Event::Text("https://example.org/lab/".into()));
    window.key(Modifiers::NONE, Key::Enter);
    assert!(
        window
            .get::<Copied>()
            .0
            .as_ref()
            .unwrap()
            .starts_with("https://example.org/lab/#amoebot1.")
    );
    assert!(
        window
            .get::<Settings>()
            .to_ron()
            .contains("https://example.org/lab/")
    );
}

#[test]
fn the_first_link_format_opens_whole() {
    let window = pasted(include_str!("../../../tests/fixtures/link-1.txt"));
    let look = &window.get::<ChosenLook>().look;
    assert_eq!(
        (window.step(), window.run().departure().is_some()),
        (135, false)
    );
    assert!(look.overlays.has(Overlay::PORTS) && look.round == crate::grid::Chirality::Clockwise);
    assert!(look.field.is_some() && look.hidden_kinds.len() == 1);
    assert_eq!(window.get::<Selection>().focus(), Some(cell(0, 0)));
    assert_eq!(
        window.get::<Diagrams>().on_slide(),
        Some(tournament::DIAGRAM)
    );
}

#[test]
fn a_link_holds_the_whole_selection_and_the_why_chain() {
    let mut window = Window::on("figure-1");
    window.type_in("Step", "3600");
    window.click_cell(10, 4);
    assert!(
        copy_link(&mut window).contains("#amoebot1."),
        "an older release can follow this much"
    );
    for _ in 0..3 {
        window.shortcut(Command::Why);
    }
    window.get::<Queue>().ask(crate::app::session::Select {
        cells: vec![cell(15, 1), cell(13, 5)],
        adds: true,
    });
    window.shortcut(Command::OtherRing);
    let seen = |window: &Window| {
        let (selection, chain) = (
            window.get::<Selection>(),
            &window.get::<crate::app::debugging::Why>().chain,
        );
        let links: Vec<_> = chain.iter().map(|link| (link.cell, link.step)).collect();
        (
            selection.cells().clone(),
            selection.focus(),
            links,
            window.step(),
            window.get::<ChosenLook>().look.incoming,
        )
    };
    let expected = seen(&window);
    assert!(expected.0.len() > 1 && expected.2.len() > 2);
    assert_eq!(seen(&pasted(&copy_link(&mut window))), expected);
}

#[test]
fn a_link_shows_a_zoomed_view_at_its_own_size() {
    let mut window = Window::on("sponge");
    window.shortcut(Command::Zoom(Heading::Back));
    let ratio = pasted(&copy_link(&mut window)).get::<Stage>().main.scale
        / window.get::<Stage>().main.scale;
    assert!((0.94..1.06).contains(&ratio), "{ratio}");
}

#[test]
fn a_link_holds_the_place_in_a_lesson_and_what_was_done_there() {
    let mut window = Window::on("triangle");
    for command in [Command::FirstLesson, Command::Page(Heading::Forward)] {
        window.shortcut(command);
    }
    window.play_on();
    assert!(
        copy_link(&mut window).contains("#amoebot1."),
        "an older release can follow this much"
    );
    for command in [
        Command::Step(Heading::Back, None),
        Command::Bookmark,
        Command::Overlay(Overlay::PORTS),
    ] {
        window.shortcut(command);
    }
    let other = pasted(&copy_link(&mut window));
    assert!(other.has("Programmable matter  ·  2 of") && other.run().bookmarks().len() == 1);
    assert_eq!(
        (other.step(), &other.get::<ChosenLook>().look),
        (window.step(), &window.get::<ChosenLook>().look)
    );

    let mut window = Window::on("triangle");
    for command in [Command::Practise, Command::Page(Heading::Forward)] {
        window.shortcut(command);
    }
    let other = pasted(&copy_link(&mut window));
    assert!(other.has("Exercise 1  ·  0 of 1 right at once") && other.has("Answer: "));
}

#[test]
fn a_link_holds_a_lesson_with_the_scenes_that_lie_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let lesson = r#"(version: 1, title: "Mine", stops: [(run: (scene: "row.csv"), text: "A row."), (text: "")])"#;
    for (name, text) in [("mine.ron", lesson), ("row.csv", "0,0\n2,0\n4,0\n6,0")] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let link = copy_link(&mut Window::on(folder.path().join("mine.ron")));
    drop(folder);
    let other = pasted(&link);
    assert!(other.has("Mine  ·  1 of 2") && other.cells().len() == 4);
}

#[test]
fn a_link_to_a_drawing_holds_what_it_will_run() {
    let mut window = Window::on("triangle");
    window.choose_flaw("No draw");
    window.press("Draw");
    window.click_cell(6, 0);
    assert_eq!(
        pasted(&copy_link(&mut window))
            .document()
            .algorithm()
            .flaw(),
        Some(crate::protocol::Flaw::NoDraw)
    );
}

#[test]
fn the_dialog_says_what_a_link_leaves_out() {
    let mut window = Window::on("triangle");
    window.shortcut(Command::Bookmark);
    window.shortcut(Command::CopyLink);
    assert!(!window.has("It leaves out"));
    window.press("Close");
    window.shortcut(Command::Trials);
    window.click(
        window
            .0
            .get_by_label_contains("Open the slowest")
            .rect()
            .center(),
    );
    window.shortcut(Command::CopyLink);
    assert!(window.has(
        "It leaves out the results of trying schedules, and the branches and bookmarks of earlier"
    ));
}

#[test]
fn the_second_link_format_opens_whole() {
    let window = pasted(include_str!("../../../tests/fixtures/link-2.txt"));
    let chain = &window.get::<crate::app::debugging::Why>().chain;
    assert_eq!(
        (
            chain.len(),
            window.get::<Selection>().cells().len(),
            window.run().departure().is_some()
        ),
        (3, 2, false)
    );
    assert!(window.get::<Beside>().run().is_some() && window.has("Diagram: Tournament"));
}

#[test]
fn a_mail_whose_link_is_opened_beside_is_never_saved_over() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), Window::on("pair"));
    let path = folder.path().join("mail.txt");
    std::fs::write(
        &path,
        format!("Look: {}\n", copy_link(&mut Window::on("triangle"))),
    )
    .unwrap();
    window.shortcut(Command::OpenBeside);
    let mut dialog = window.world().resource_mut::<Dialog>();
    let choice = dialog
        .draft::<(
            crate::app::document::ChooseFile,
            egui_file_dialog::FileDialog,
        )>()
        .unwrap()
        .0
        .clone();
    dialog.close();
    window.get::<Queue>().ask_for((choice.then)(path));
    window.shortcut(Command::SwapSides);
    assert!(window.cells().len() == 3 && window.document().home().is_none());
}

#[test]
fn a_link_holds_what_was_done_after_a_stop_was_cut_short() {
    let mut window = super::lessons::open_stops(r#"(run: (scene: "pair"), moment: End, text: "")"#);
    for command in [
        Command::ReturnToStop,
        Command::Bookmark,
        Command::Step(Heading::Forward, None),
    ] {
        window.get::<Queue>().ask(command);
    }
    window.settle();
    assert!(window.has("The run was stopped on its way here"));
    let other = pasted(&copy_link(&mut window));
    assert_eq!((other.step(), other.run().bookmarks().len()), (1, 1));
}

#[test]
fn a_link_cuts_off_no_row_that_was_in_sight() {
    let ring = Cell::ORIGIN.ring(1);
    let mut window = Window::on("pair");
    window.get::<Queue>().ask(crate::app::document::Show::scene(
        crate::scene::Scene::from_cells(ring),
    ));
    let frame = crate::figure::Frame::around(Cell::ORIGIN.ring(1), 0.5);
    window
        .get::<Queue>()
        .ask(crate::app::canvas::Navigate::Follow(Some(frame)));
    window.settle();
    let size = pasted(&copy_link(&mut window))
        .get::<Stage>()
        .main
        .target
        .unwrap()
        .size();
    assert!(size.cmpge(frame.size()).all(), "{size}");
}
