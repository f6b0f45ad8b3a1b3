//! Ways in which work could be lost, one by one.

use std::{fs, path::PathBuf};

use super::{files::at_home, *};
use crate::{
    app::{availability::Availability, debugging::Intervene},
    history::DEFAULT_BUDGET,
    scene::{Scene, gallery},
};

const NEXT: Command = Command::Step(Heading::Forward, None);

impl Window {
    fn keys(&mut self, commands: &[Command]) {
        for &command in commands {
            self.shortcut(command);
        }
    }

    /// A bookmark, and a branch on which a particle is held.
    fn work(&mut self) {
        self.keys(&[NEXT, Command::Bookmark]);
        self.click_cell(10, 4);
        self.shortcut(Command::Hold);
    }

    fn save_run(&mut self, path: &Path) {
        self.shortcut(Command::SaveRun);
        self.save_as(path);
    }

    fn asks_at_quit(&mut self) -> bool {
        self.shortcut(Command::Quit);
        !self.has_quit() && self.get::<Dialog>().is_open()
    }

    fn handiwork(&self) -> (usize, usize) {
        (self.run().branches().len(), self.run().bookmarks().len())
    }
}

fn folder() -> (tempfile::TempDir, PathBuf, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let [scene, run] = ["s.ron", "r.ron"].map(|name| folder.path().join(name));
    gallery::find("figure-1").unwrap().save(&scene).unwrap();
    (folder, scene, run)
}

#[test]
fn everything_is_undone_in_order_and_a_rename_keeps_the_run() {
    let mut window = Window::on("figure-1");
    window.work();
    window.shortcut(Command::Bookmark);
    window.press("Draw");
    window.type_in("Name", "Mine");
    let mut seen = Vec::new();
    for _ in 0..5 {
        seen.push((
            window.document().name() == "Mine",
            window.document().run().map(|_| window.handiwork()),
        ));
        window.shortcut(Command::Undo);
    }
    let expected = [
        (true, (2, 0)),
        (false, (2, 0)),
        (false, (2, 1)),
        (false, (1, 1)),
        (false, (1, 0)),
    ];
    assert_eq!(
        seen,
        expected.map(|(is_renamed, handiwork)| (is_renamed, Some(handiwork)))
    );
    assert!(!window.document().has_changes());
}

#[test]
fn save_never_puts_another_run_in_a_runs_file() {
    let ((_folder, _, path), mut window) = (folder(), Window::on("figure-1"));
    window.keys(&[
        Command::NextSeed,
        Command::NextSeed,
        NEXT,
        Command::Bookmark,
    ]);
    window.save_run(&path);
    let saved = fs::read(&path).unwrap();
    window.keys(&[Command::Undo, Command::Undo, Command::Save]);
    assert!(window.has("File name") && fs::read(&path).unwrap() == saved);
}

#[test]
fn a_swap_keeps_the_earlier_run_and_closing_the_left_asks() {
    let mut window = Window::on("figure-1");
    window.work();
    window.choose_flaw("No draw");
    window.keys(&[Command::PinBeside, Command::SwapSides, Command::PinBeside]);
    assert!(window.has("The left side has work"));
    window.press("Cancel");
    window.keys(&[Command::SwapSides, Command::Undo]);
    assert_eq!(window.handiwork(), (2, 1));
}

#[test]
fn a_branch_that_undo_brings_back_is_unsaved_and_recovered() {
    let ((folder, _, path), delete) = (folder(), Intervene::DeleteBranch(1));
    let mut window = at_home(folder.path());
    window.work();
    window.save_run(&path);
    window.get::<Queue>().ask(delete);
    window.keys(&[Command::Save, Command::Undo]);
    assert!(window.document().title().starts_with("*r.ron") && window.asks_at_quit());
    drop(window);
    assert_eq!(at_home(folder.path()).handiwork(), (2, 1));
}

#[test]
fn work_in_a_lesson_outlasts_its_stop_and_is_asked_about() {
    let mut window = Window::on("figure-1");
    window.keys(&[
        Command::FirstLesson,
        NEXT,
        Command::Bookmark,
        Command::Page(Heading::Forward),
        Command::Page(Heading::Forward),
    ]);
    assert!(!window.get::<Dialog>().is_open());
    window.shortcut(Command::CloseLesson);
    assert!(window.asks_at_quit() && window.has("An earlier run"));
}

#[test]
fn outside_edits_and_comments_are_not_replaced_unasked() {
    for is_edited_first in [true, false] {
        let (_folder, path, _) = folder();
        let comment = || {
            fs::write(
                &path,
                format!("// Mine\n{}", fs::read_to_string(&path).unwrap()),
            )
            .unwrap()
        };
        let mut window = if is_edited_first {
            (comment(), Window::on(&path)).1
        } else {
            (Window::on(&path), comment()).0
        };
        window.shortcut(Command::Save);
        assert!(window.has(if is_edited_first {
            "has comments"
        } else {
            "Another program"
        }));
        assert!(fs::read_to_string(&path).unwrap().contains("Mine"));
        window.press("Replace");
        assert!(!fs::read_to_string(&path).unwrap().contains("Mine"));
    }
}

#[test]
fn a_file_that_has_gone_no_longer_counts_as_saved() {
    let (_folder, path, _) = folder();
    let mut window = Window::on(&path);
    fs::remove_file(path).unwrap();
    assert!(window.asks_at_quit());
}

#[test]
fn the_title_names_the_file_that_save_writes() {
    let (_folder, scene, run) = folder();
    let mut window = Window::on(&scene);
    window.keys(&[NEXT, Command::Bookmark]);
    window.save_run(&run);
    assert!(window.document().title().starts_with("r.ron"));
    window.press("Draw");
    window.click_cell(14, 4);
    assert!(window.document().title().starts_with("*s.ron"));
    window.shortcut(Command::Save);
    assert_eq!(Scene::open(&scene).unwrap().scene.particles.len(), 26);
    assert_eq!(
        Timeline::open(&run, DEFAULT_BUDGET)
            .unwrap()
            .bookmarks()
            .len(),
        1
    );
}

#[test]
fn a_bookmarks_name_stays_on_its_branch() {
    let mut window = Window::on("figure-1");
    window.work();
    window.press("Branches");
    window.press("Bookmark at 1");
    window.0.event(Event::Text("Held".into()));
    window.press("Switch to Original");
    let names: Vec<_> = window
        .run()
        .branches()
        .iter()
        .map(|branch| &branch.bookmarks[0].name)
        .collect();
    assert_eq!(
        (names, window.run().current_branch()),
        (vec![&"Bookmark 1".into(), &"Held".into()], 0)
    );
}

#[test]
fn numbered_frames_are_not_replaced_unasked() {
    let ((folder, ..), mut window) = (folder(), Window::on("pair"));
    let frame = folder.path().join("f-0002.svg");
    fs::write(&frame, "mine").unwrap();
    window.shortcut(Command::Export);
    window.press("A range of steps, as numbered files");
    window.press("Choose a file…");
    window.save_as(&folder.path().join("f.svg"));
    assert!(window.has("f-0002.svg") && fs::read_to_string(&frame).unwrap() == "mine");
    window.press("Replace");
    assert!(fs::read_to_string(&frame).unwrap().starts_with("<svg"));
}

#[test]
fn a_sweep_outlasts_escape_and_is_asked_about() {
    let mut window = Window::on("pair");
    window.shortcut(Command::Sweep);
    window.0.get_by_label("Measure").click();
    window.0.run_steps(2);
    window.world().resource_mut::<Dialog>().close();
    for command in [Command::Escape, Command::Escape, Command::Quit] {
        window.get::<Queue>().ask(command);
    }
    crate::app::queue::apply(window.world());
    assert!(window.get::<Job>().kind().is_some());
    window.settle();
    assert!(window.has("Measuring is still under way"));
    window.press("Cancel");
    assert!(window.asks_at_quit() && window.has("The last measurements"));
}

#[test]
fn saving_keeps_the_rotation_that_is_on_the_screen() {
    let (_folder, path, _) = folder();
    let mut window = Window::on(&path);
    window.keys(&[
        Command::Mode(Mode::Draw),
        Command::Rotate(Heading::Forward),
        Command::Save,
    ]);
    let saved = Scene::open(&path).unwrap().scene;
    assert!(saved == *window.document().scene() && saved != gallery::find("figure-1").unwrap());
}

#[test]
fn one_window_recovers_all_that_another_held_when_it_was_killed() {
    let home = tempfile::tempdir().unwrap();
    let [mut killed, mut other] = [(); 2].map(|()| at_home(home.path()));
    killed.work();
    killed.choose_flaw("No draw");
    killed.shortcut(Command::Bookmark);
    other.shortcut(Command::Fit);
    assert!(!other.get::<Availability>().can(Command::Recover));
    drop(killed);
    other.shortcut(Command::Recover);
    assert_eq!(other.handiwork(), (1, 1));
    other.shortcut(Command::Recover);
    other.press("Discard");
    assert_eq!(other.handiwork(), (2, 1));
}

#[test]
fn a_cancelled_quit_does_not_wait_for_the_next_save() {
    let ((_folder, _, path), mut window) = (folder(), Window::on("figure-1"));
    window.keys(&[Command::Bookmark, Command::Quit]);
    window.press("Save");
    window.get::<Queue>().ask(Command::Quit);
    window.settle();
    window.press("Cancel");
    window.shortcut(Command::Save);
    window.save_as(&path);
    assert!(!window.document().has_changes() && !window.has_quit());
}

#[test]
fn after_save_as_the_old_file_is_left_alone() {
    let (_folder, old, new) = folder();
    let mut window = Window::on(&old);
    window.press("Draw");
    window.click_cell(14, 4);
    window.shortcut(Command::SaveAs);
    window.save_as(&new);
    window.keys(&[Command::Mode(Mode::Run), Command::Bookmark, Command::Save]);
    assert!(window.has("File name") && Scene::open(&old).unwrap().scene.particles.len() == 25);
}

#[test]
fn a_file_that_is_saved_on_the_way_to_opening_it_opens_as_saved() {
    let (_folder, path, other) = folder();
    let mut window = Window::on(&path);
    window.press("Draw");
    window.click_cell(14, 4);
    window.drop_file(&path);
    gallery::find("pair").unwrap().save(&other).unwrap();
    window.drop_file(&other);
    window.press("Save");
    assert_eq!(
        (window.cells().len(), window.document().has_changes()),
        (26, false)
    );
}

#[test]
fn a_pinned_copy_is_asked_about_once_it_is_the_only_one() {
    let ((folder, _, path), mut window) = (folder(), Window::on("figure-1"));
    window
        .world()
        .insert_resource(Store::at(Some(folder.path().join("home"))));
    window.keys(&[Command::Bookmark, Command::PinBeside, Command::PinBeside]);
    assert!(window.get::<Beside>().document.is_none());
    window.keys(&[Command::PinBeside, Command::New]);
    window.press("Discard");
    assert!(window.asks_at_quit() && window.has("The left side"));
    window.press("Save");
    window.save_as(&path);
    assert!(
        window.has_quit()
            && fs::read_to_string(folder.path().join("home/settings.ron"))
                .unwrap()
                .contains("r.ron")
    );
}

#[test]
fn undo_into_an_earlier_stop_leaves_the_lesson() {
    let mut window = Window::on("figure-1");
    window.keys(&[
        Command::FirstLesson,
        Command::Bookmark,
        Command::ReturnToStop,
        Command::Undo,
    ]);
    assert!(window.handiwork() == (1, 1) && !window.has("Return to the stop"));
}

#[test]
fn a_half_written_lesson_comes_back_after_a_crash_and_the_run_with_it() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.work();
    let handiwork = window.handiwork();
    window.shortcut(Command::AddStop);
    window.type_in("Question", "How many {=");
    for _ in 0..2 {
        drop(window);
        window = at_home(home.path());
        assert!(window.0.query_all_by_value("How many {=").next().is_some());
        assert!(
            window.handiwork() == handiwork
                && window.has("1. figure-1")
                && !window.has("2. figure-1")
        );
    }
}

#[test]
fn a_recovered_lesson_joins_the_one_that_is_being_built() {
    let home = tempfile::tempdir().unwrap();
    let [mut killed, mut other] = [(); 2].map(|()| at_home(home.path()));
    killed.shortcut(Command::AddStop);
    other.shortcut(Command::AddStop);
    other.press("Close");
    drop(killed);
    other.keys(&[Command::Fit, Command::Recover]);
    assert!(other.has("2. figure-1"));
}
